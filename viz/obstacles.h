/* Where two planar robots on paths collide, sampled from their shapes for want of a conflict table. */
#pragma once

#include "collision/body.h"
#include "viz/regions.h"

/* The first robot runs along x. Beyond the ends of its own time a robot is parked. */
bool pp_draw_obstacles(const pp_panel *panel, const pp_world *world, const pp_track *tracks,
                       const int robots[2]);
