/* One robot's world as a graph: positions, and moves that take one step each. */
#pragma once

#include "roadmap/curve.h"

/* Move costs count millionths of a unit of loss per second. */
enum { PP_COST_SCALE = PP_RATE_SCALE * PP_RATE_SCALE };

typedef struct {
    int32_t from, to;
    int64_t cost;
    pp_motion motion;
} pp_move;

typedef struct {
    int32_t position_count, move_count;
    int32_t start, goal;

    /* The moves from position p are first_move[p] up to first_move[p + 1]; the first of them waits.
     * So on a fixed path move 2p waits at p, and move 2p + 1 advances. */
    int32_t *first_move;
    pp_move *moves;

    int64_t *unhindered; /* by position: the least cost of reaching the goal alone */
    int64_t excess_unit; /* any cost from a position is its unhindered cost plus a multiple of this */

    pp_curve *curves;
    int curve_count;
} pp_track;

/* How many positions the robot would have, without building them. */
bool pp_track_measure(const pp_robot *robot, double dt, double *positions, pp_fault *fault);

bool pp_track_build(const pp_robot *robot, double dt, pp_arena *arena, pp_track *track, pp_fault *fault);

static inline const pp_move *pp_track_wait(const pp_track *track, int32_t position) {
    return &track->moves[track->first_move[position]];
}

static inline pp_pose pp_track_pose(const pp_track *track, int32_t position) {
    return pp_motion_pose(&pp_track_wait(track, position)->motion, 0);
}

/* Where the position's nth move leads. A move that does not exist, such as advancing from a goal, waits. */
static inline int32_t pp_track_successor(const pp_track *track, int32_t position, uint32_t nth) {
    const int32_t *first = track->first_move + position;
    return nth < (uint32_t)(first[1] - first[0]) ? track->moves[first[0] + (int32_t)nth].to : position;
}

/* The loss for a cost: the double nearest to the decimal product wherever that can be had. */
double pp_loss_of_cost(int64_t cost, double dt);

/* The loss from a position with some excess. Fails rather than overflow. */
bool pp_track_loss(const pp_track *track, int32_t position, int64_t excess, double dt, double *loss,
                   pp_fault *fault);

/* A step that suits the robots' sizes and speeds, for a scene that gives none. */
bool pp_choose_dt(const pp_scene *scene, double *dt, pp_fault *fault);
