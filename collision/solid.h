/* Distances between 3-D cores. Bullet proposes a direction, and the gap is measured here along it, so a
 * failure inside Bullet can make a gap too small but never too large. */
#pragma once

#include "collision/body.h"

pp_gap pp_solid_gap(const pp_bullet_functions *bullet, const pp_core *a, const pp_pose *a_pose,
                    const pp_core *b, const pp_pose *b_pose);
