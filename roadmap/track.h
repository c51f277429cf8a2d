/* One robot's world as a graph: positions, and moves that take one step each. */
#pragma once

#include "core/findings.h"
#include "roadmap/curve.h"

enum { PP_UNREACHABLE = -1 };
_Static_assert(PP_COST_SCALE == PP_RATE_SCALE * PP_RATE_SCALE, "a cost is a rate times an edge's cost");

typedef struct {
    int32_t from, to;
    int64_t cost;
    pp_motion motion;
} pp_move;

typedef struct {
    int32_t position_count, move_count;
    int32_t start, goal;
    bool is_path;
    bool goal_wait_free;
    int twin; /* the first robot with the same moves and the same shape, perhaps this one */

    /* The moves from position p are first_move[p] up to first_move[p + 1]; the first of them waits.
     * So on a fixed path move 2p waits at p, and move 2p + 1 advances. */
    int32_t *first_move;
    pp_move *moves;

    /* By position: the least cost of reaching the goal alone, or PP_UNREACHABLE, and the fewest moves at that
     * cost. */
    int64_t *unhindered;
    int32_t *moves_left;

    int64_t excess_unit; /* any cost from a position is its unhindered cost plus a multiple of this */

    pp_curve *curves;
    int curve_count;
} pp_track;

/* What a position of a path takes in its track. */
#define PP_PATH_POSITION_BYTES (2 * sizeof(pp_move) + 2 * sizeof(int32_t) + sizeof(int64_t))

/* How many positions the robot would have, without building them. */
bool pp_track_measure(const pp_robot *robot, double dt, double *positions, pp_fault *fault);

/* One for each robot. Equal robots on one roadmap share their moves. */
bool pp_tracks_build(const pp_scene *scene, double dt, pp_arena *arena, pp_track *tracks, pp_fault *fault);

static inline const pp_move *pp_track_wait(const pp_track *track, int32_t position) {
    return &track->moves[track->first_move[position]];
}

static inline bool pp_move_waits(const pp_track *track, const pp_move *move) {
    return move == pp_track_wait(track, move->from);
}

/* What a move costs while the robot has yet to arrive for good. */
static inline int64_t pp_move_cost(const pp_track *track, const pp_move *move) {
    return track->goal_wait_free && move->to == track->goal && pp_move_waits(track, move) ? 0 : move->cost;
}

/* Which of the moves between the same two positions this is. */
int32_t pp_move_choice(const pp_track *track, const pp_move *move);

/* The reverse; NULL if there is no such move. */
const pp_move *pp_track_find_move(const pp_track *track, int32_t from, int32_t to, int32_t choice);

static inline pp_pose pp_track_pose(const pp_track *track, int32_t position) {
    return pp_motion_pose(&pp_track_wait(track, position)->motion, 0);
}

/* Where the position's nth move leads. A move that does not exist, such as advancing from a goal, waits. */
static inline int32_t pp_track_successor(const pp_track *track, int32_t position, uint32_t nth) {
    const int32_t *first = track->first_move + position;
    return nth < (uint32_t)(first[1] - first[0]) ? track->moves[first[0] + (int32_t)nth].to : position;
}

#define pp_fail_overflow(fault)                                                                              \
    pp_fail((fault), PP_FAULT_INPUT,                                                                         \
            "a loss is too large to count exactly; use smaller or rounder rates and costs, or a larger dt")

/* The cost from a position with some excess. Fails rather than overflow. */
bool pp_track_cost(const pp_track *track, int32_t position, int64_t excess, int64_t *cost, pp_fault *fault);
