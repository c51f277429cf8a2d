/* A stand-in for a model with arms, so that their tools can be followed like any other robot. */
#pragma once

#include "collision/model.h"
#include "viz/canvas.h"

/* In the copy an arm's curve is the trace of its tool, not the place of its base. Own times, positions and
 * moves are the same, so the model's plans hold for it. */
const pp_model *pp_tool_model(pp_canvas *canvas, const pp_model *model);
