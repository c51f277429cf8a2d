/* `timing: optimal`: a path, run from rest to rest as fast as the robot's limits allow. */
#pragma once

#include "core/scene.h"

/* Replaces the robot's path by timed waypoints with rates, which live in `arena`. Corners are rounded by up
 * to `blend`. A rigid robot gets enough waypoints to stray by about `stray` at most. `slowest` becomes the
 * greatest factor on the duration that gravity allows, which is seldom finite. */
bool pp_time_optimally(pp_robot *robot, double blend, double stray, pp_arena *arena, double *slowest,
                       pp_fault *fault);
