/* The module that calls Qhull. Any number of threads may use it. */
#pragma once

#include "core/shape.h"

typedef struct {
    /* `points` has 2 or 3 coordinates each, of about 1 at most, and spans its space. Gives the hull's facets
     * as indices of points: edges, or triangles that are anticlockwise from outside. `facets` has room for 2
     * * count of them. Returns how many there are, or 0 if Qhull gave up. */
    int (*hull)(int dimensions, double *points, int count, int32_t (*facets)[3]);
} pp_qhull_functions;
