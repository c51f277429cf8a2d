/* The guiding corners of two robots on fixed paths, in their coordination diagram. */
#pragma once

#include "viz/itinerary.h"

#define PP_CORNER_MARK                                                                                       \
    ((pp_style){.line = PP_INK, .fill = PP_PAPER, .width = 0.6, .mark = PP_MARK_DISC, .radius = 1.7})

/* What the legend has to say. Starts zeroed. */
typedef struct {
    int found, drawn;
} pp_corner_tally;

/* Of corners whose marks would touch only some are drawn, but always both ends of a staircase. */
bool pp_draw_corners(const pp_panel *panel, const pp_table *table, const pp_itinerary ways[2],
                     pp_corner_tally *tally);
