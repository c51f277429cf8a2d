/* Where two robots on paths collide whatever their timing, as rectangles of their own times.
 *
 * A conflict table takes robots to begin their steps together. With real-valued start times they do not, so
 * here a pair of steps counts as soon as any point of one collides with any point of the other. */
#pragma once

#include "collision/model.h"

typedef PP_LIST(pp_zone) pp_zone_list;

/* Two links that meet in a region; PP_NO_LINK for a rigid robot. */
typedef struct {
    size_t region;
    int32_t links[2];
} pp_meeting;

typedef struct {
    pp_zone_list
        strips; /* one step of the first robot wide, by pair and region. Being parked is an open end */
    PP_LIST(size_t) region_ends;  /* a connected region's strips end here */
    PP_LIST(pp_meeting) meetings; /* by region, where there is an arm */
} pp_cells;

/* Needs only the model's tracks. Free the cells even if this fails. */
bool pp_find_cells(const pp_model *model, pp_control *control, pp_cells *cells, pp_fault *fault);
void pp_cells_free(pp_cells *cells);
