/* A robot's way along its path in its own time, with velocities and accelerations. */
#pragma once

#include "roadmap/cubic.h"
#include "roadmap/curve.h"

/* The coordinates are an arm's own, or a rigid robot's x, y and z. */
typedef struct {
    const pp_robot *robot;
    pp_cubic cubic; /* one cycle: the path's own if it has rates, or else a spline */
    pp_curve curve; /* a rigid robot's poses */
} pp_course;

/* Only the times and values of the waypoints; any rates are the path's. */
bool pp_course_of_waypoints(const pp_robot *robot, pp_arena *arena, pp_course *course, pp_fault *fault);

bool pp_course_build(const pp_robot *robot, pp_arena *arena, pp_course *course, pp_fault *fault);

/* A fraction of the way through a piece of the cubic. The position is the one that collisions were checked
 * for, so a spline gives only the derivatives. */
void pp_course_state(const pp_course *course, int piece, double fraction, pp_kinetic_state *state);

/* At an own time in any cycle, when that passes at `pace` seconds per second. */
void pp_course_at(const pp_course *course, double time, double pace, pp_kinetic_state *state);

/* Turns derivatives by own time into derivatives by the clock. */
void pp_course_apply_pace(const pp_course *course, double pace, pp_kinetic_state *state);

/* Where a rigid robot, or an arm's tip, is at the beginning of a motion. */
pp_pose pp_robot_pose(const pp_robot *robot, const pp_motion *motion);
