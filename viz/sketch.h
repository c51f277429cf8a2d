/* A stand-in for a model whose roadmaps have no coordinates, so that it can be drawn like any other. */
#pragma once

#include "collision/model.h"
#include "viz/canvas.h"

static inline bool pp_robot_needs_sketch(const pp_robot *robot) {
    return robot->roadmap && !robot->roadmap->poses;
}

/* In the copy those robots have poses and no others do. Positions and moves keep their numbers, so the
 * model's plans hold for it. */
const pp_model *pp_sketch_model(pp_canvas *canvas, const pp_model *model);
