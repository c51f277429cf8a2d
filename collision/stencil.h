/* On a grid whose edges take one step, a conflict table looks the same from every cell. So the geometry is
 * consulted once, for the moves around one cell. */
#pragma once

#include "collision/body.h"
#include "collision/model.h"

/* Is it so for robots a and b, and are they small enough for it to pay? */
bool pp_fits_stencil(const pp_scene *scene, const pp_track *tracks, int a, int b);

/* Robots of many sizes cut only a few different stencils, and equal ones share a table. Start it zeroed but
 * for the first four, and end with free(stamped.items). */
typedef struct {
    const pp_model *model;
    const pp_world *world;
    pp_control *control;
    pp_arena *arena; /* for the tables */
    PP_LIST(struct pp_stamped_table) stamped;
} pp_stencils;

/* Fills the pair's table, or leaves its runs NULL if the robots never collide. */
bool pp_stencil_table(pp_stencils *stencils, pp_pair *pair, pp_fault *fault);
