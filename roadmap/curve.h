/* A robot's motion along one path or edge in its own time, and the stretches of it that steps cover. */
#pragma once

#include "core/scene.h"

typedef struct {
    double time;
    pp_pose pose; /* headings are unwound, so they interpolate */
    double bend;  /* the angle of the arc whose chord leads to the next knot, or 0 */
} pp_knot;

/* Linear between knots. Times rise strictly from 0. */
typedef struct {
    pp_knot *knots;
    int count;

    /* On a roadmap: the positions at its ends, and a number that edges along the same line share. A node's
     * own curve has one knot and no lane. */
    int32_t ends[2], lane;
} pp_curve;

enum { PP_NO_LANE = -1 };

/* Times the waypoints for a robot. With none, the curve stays at the origin for the robot's duration. */
bool pp_curve_build(const pp_waypoints *waypoints, const pp_robot *robot, pp_arena *arena, pp_curve *curve,
                    pp_fault *fault);

static inline double pp_curve_duration(const pp_curve *curve) { return curve->knots[curve->count - 1].time; }

/* The seconds that a robot's path, trajectory or duration takes. */
bool pp_path_duration(const pp_robot *robot, double *duration, pp_fault *fault);

/* The last knot at or before an own time, or the first. */
const pp_knot *pp_curve_knot_before(const pp_curve *curve, double time);

pp_pose pp_curve_pose(const pp_curve *curve, double time);

/* On the arcs themselves, and not on their chords. */
pp_pose pp_curve_true_pose(const pp_curve *curve, double time);

/* The whole steps of at most dt that a duration takes. */
double pp_step_count(double duration, double dt);

/* The own time after some of those steps. */
static inline double pp_step_time(double duration, int32_t steps, int32_t done) {
    return done == steps ? duration : duration * done / steps;
}

/* A curve followed at a constant rate from one own time to another: forwards, backwards or not at all. */
typedef struct {
    const pp_curve *curve;
    double from, to;
} pp_motion;

static inline double pp_motion_time(const pp_motion *motion, double fraction) {
    return fraction >= 1 ? motion->to : motion->from + (motion->to - motion->from) * fraction;
}

static inline pp_pose pp_motion_pose(const pp_motion *motion, double fraction) {
    return pp_curve_pose(motion->curve, pp_motion_time(motion, fraction));
}

/* The least fraction above the given one at which the motion passes a knot, or 1. */
double pp_motion_next_knot(const pp_motion *motion, double fraction);

/* A stretch in which each of two simultaneous motions moves and turns at a constant rate. */
typedef struct {
    double begin, end; /* fractions of the motions */
    pp_pose from[2], to[2];
} pp_piece;

/* Walks two motions piece by piece: `for (pp_piece piece = {0}; pp_next_piece(a, b, &piece);)`. */
bool pp_next_piece(const pp_motion *a, const pp_motion *b, pp_piece *piece);
