/* Simple polygons: checking them, and cutting them into convex parts. */
#pragma once

#include "core/geometry.h"
#include "core/memory.h"

typedef struct {
    pp_vec2 *corners;
    int count;
} pp_polygon;

/* Drops repeated corners and those inside a straight edge, and turns the outline anticlockwise. */
void pp_polygon_tidy(pp_polygon *polygon);

/* True if two edges that are not neighbours meet; `where` is then near the place. */
bool pp_polygon_crosses_itself(const pp_polygon *polygon, pp_vec2 *where);

/* Cuts a tidy, simple polygon into convex parts that cover it exactly. */
bool pp_polygon_split(const pp_polygon *polygon, pp_arena *arena, pp_polygon **parts, int *part_count,
                      pp_fault *fault);
