/* The ruled floor of a stage, and the axes along its edges. */
#pragma once

#include "viz/stage.h"

/* The room that the axes take beside and below the stage. */
enum { PP_FLOOR_AXIS_BESIDE = 46, PP_FLOOR_AXIS_BELOW = 20 };

/* `weight` thins the lines, for a small panel. */
void pp_draw_floor(pp_workspace *space, const pp_stage *stage, double weight);

void pp_draw_floor_axes(pp_workspace *space, const pp_stage *stage);
