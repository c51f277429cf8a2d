/* A conflict table as outlines in the plane of two robots' own times. */
#pragma once

#include "viz/itinerary.h"

#define PP_REGION_STYLE ((pp_style){.fill = PP_GREY(0.82), .line = PP_GREY(0.62), .width = 0.6})

/* The cells that a side of a panel is cut into. */
int pp_region_cells(double length);

/* Draws the cells that are 1, of those given column by column, and spoils them. The outermost must be 0. */
void pp_draw_cells(const pp_panel *panel, uint8_t *cells);

/* The first robot runs along x. An advance covers its step and a wait is a hairline, so two advances that
 * collide fill a cell even if its corners are free. */
bool pp_draw_regions(const pp_panel *panel, const pp_table *table, const pp_itinerary ways[2]);

/* The share of the two ways' slots that collide. */
double pp_colliding_share(const pp_table *table, const pp_itinerary ways[2]);
