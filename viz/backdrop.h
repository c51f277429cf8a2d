/* The roadmaps, drawn quietly under the robots. */
#pragma once

#include "viz/legend.h"
#include "viz/workspace.h"

/* `weight` thins the lines, for a small panel. */
void pp_draw_grids(pp_workspace *space, double weight);
void pp_draw_graphs(pp_workspace *space, double weight);

/* Grids go first, lest their walls hide another roadmap. */
static inline void pp_draw_roadmaps(pp_workspace *space, double weight) {
    pp_draw_grids(space, weight);
    pp_draw_graphs(space, weight);
}

/* Names nodes and gives edges' costs where there is clear room, so call it after all other labels. */
void pp_label_roadmaps(pp_workspace *space);

void pp_explain_roadmaps(const pp_scene *scene, pp_legend *legend);
