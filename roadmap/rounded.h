/* A path as a line that can be run with bounded acceleration: shallow corners are rounded, and sharp ones
 * become stops. */
#pragma once

#include "roadmap/course.h"

typedef struct {
    const pp_robot *robot;
    /* Its "times" are distances along the path, in which a rigid robot's turning counts too. Two knots at one
     * distance are a stop. */
    pp_cubic line;
    pp_curve turning; /* a rigid robot's headings or rotations, by distance */
} pp_rounded_path;

/* The line begins and ends exactly as the path does, and is never further from it than `blend`. */
bool pp_rounded_build(const pp_robot *robot, double blend, pp_arena *arena, pp_rounded_path *rounded,
                      pp_fault *fault);

/* A rigid robot's pose, given the line's state at a distance. Its heading is unwound to be near `heading`. */
pp_pose pp_rounded_pose(const pp_rounded_path *rounded, double distance, const pp_kinetic_state *state,
                        double heading);
