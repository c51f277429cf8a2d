/* The roadmaps, drawn quietly under the robots. */
#pragma once

#include "viz/legend.h"
#include "viz/workspace.h"

/* `weight` thins the lines, for a small panel. */
void pp_draw_roadmaps(pp_workspace *space, double weight);

/* Names nodes and gives edges' costs where there is clear room, so call it after all other labels. */
void pp_label_roadmaps(pp_workspace *space);

void pp_explain_roadmaps(const pp_scene *scene, pp_legend *legend);
