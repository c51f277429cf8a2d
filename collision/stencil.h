/* On a grid whose edges take one step, a conflict table looks the same from every cell. So the geometry is
 * consulted once, for the moves around one cell. */
#pragma once

#include "collision/body.h"
#include "collision/table.h"
#include "core/control.h"
#include "roadmap/track.h"

/* Is it so for robots a and b, and are they small enough for it to pay? */
bool pp_fits_stencil(const pp_scene *scene, const pp_track *tracks, int a, int b);

/* Fills the table's runs, or leaves them NULL if the robots never collide. */
bool pp_stencil_table(const pp_scene *scene, const pp_world *world, const pp_track *tracks,
                      const int robots[2], pp_control *control, pp_arena *arena, pp_table *table,
                      pp_fault *fault);
