/* Where an arm's links are. */
#pragma once

#include "core/scene.h"

/* Every link's frame in the world. */
void pp_arm_frames(const pp_arm *arm, const double *coordinates, pp_frame *frames);

/* One link's, at the cost of its own chain. */
pp_frame pp_link_frame(const pp_arm *arm, int link, const double *coordinates);

/* The last of the timed waypoints at or before an own time, or the first. */
int pp_waypoint_before(const pp_waypoints *path, double time);

/* An arm's coordinates at an own time; it rests before its first waypoint and after its last. */
void pp_arm_coordinates(const pp_robot *robot, double time, double *coordinates);

/* The furthest that a joint puts its link's origin from the parent's, anywhere on the robot's path. */
double pp_link_length(const pp_robot *robot, int link);

/* No point of the link's shapes is further from its origin. */
double pp_link_reach(const pp_link *link);

/* No point of any link's shapes is further from the base, anywhere on the robot's path. */
double pp_arm_reach(const pp_robot *robot);

/* The cubic from `from` to `to` whose slopes at the ends are given per whole interval. */
static inline double pp_hermite(double from, double from_slope, double to, double to_slope, double fraction) {
    double change = to - from, rest = 1 - fraction;
    return from +
           fraction * (change + rest * (rest * (from_slope - change) - fraction * (to_slope - change)));
}
