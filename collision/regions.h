/* The connected collision regions of two robots on fixed paths. A plan passes each region on one side: one
 * robot goes first. All that a side asks of a schedule is said by the corners of its staircase, the guiding
 * corners. */
#pragma once

#include "collision/table.h"

/* The second robot's step from position `step` begins at least `lag` steps, 0 or 1, after the first robot's
 * step from `other_step` begins. */
typedef struct {
    int32_t step, other_step, lag;
} pp_corner;

typedef struct {
    pp_corner *corners; /* with both steps ascending */
    int count;
    bool barred; /* the region reaches a start or goal, so that this order is impossible */
} pp_side;

typedef struct {
    pp_side sides[2]; /* sides[k]: the table's robot k goes second */
    size_t moves;     /* the pairs of moves in it */
} pp_region;

/* The table must be closed. Regions come in the order of their first rows. */
bool pp_find_regions(const pp_table *table, pp_arena *arena, pp_region **regions, int *count,
                     pp_fault *fault);
