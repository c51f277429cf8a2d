/* Values on a lattice of the page, traced into areas. A vector file thus holds no bitmap, and its size
 * follows the areas' outlines. */
#pragma once

#include "viz/ticks.h"

typedef struct {
    int columns, rows;
    float *values; /* [column][row]; negative ones are marks, such as PP_COLLIDES */
    pp_vec2 origin,
        pitch; /* where the first value lies on the page, and the way to the next column and row */

    /* If set, the values sample this function of a column and a row, and outlines are smooth. Otherwise each
     * fills a cell. */
    double (*between)(const void *user, pp_vec2 at);
    const void *user;
} pp_raster;

/* Adds to the current path the area whose values are in a range, with its ends. */
bool pp_trace_raster(pp_canvas *canvas, const pp_raster *raster, pp_range range);

bool pp_raster_holds(const pp_raster *raster, double value);

/* Of the values that are not marks. */
pp_range pp_raster_range(const pp_raster *raster);
