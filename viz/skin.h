/* The surface of a 3-D shape as triangles that can be lit. */
#pragma once

#include "core/shape.h"
#include "viz/canvas.h"

typedef struct {
    pp_surface surface;
    pp_vec3 (*normals)[3]; /* at each triangle's corners; they blend across all edges but sharp ones */
} pp_skin;

static inline int pp_skin_count(const pp_shape *shape) {
    return shape->kind == PP_SHAPE_MESH ? shape->mesh->part_count : shape->kind != PP_SHAPE_NONE;
}

/* A primitive has one skin, and a mesh one for each part: its hull, unless `is_exact`. */
bool pp_skin_of(pp_canvas *canvas, const pp_shape *shape, int part, bool is_exact, pp_skin *skin);
