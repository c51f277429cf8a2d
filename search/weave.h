/* Weaves plans of one robot at a time into one, by A* over the cells. Each plan is an axis, along which the
 * search moves a cell at a time. With each robot alone for an axis, that is the complete search. */
#pragma once

#include "search/cuts.h"

/* One robot moves to an own time, while all others rest. */
typedef struct {
    int robot;
    double to;
} pp_shift;

/* A plan in which one robot moves at a time. */
typedef PP_LIST(pp_shift) pp_shifts;

/* Some robots, and a plan that takes them to their goals if they are alone. */
typedef struct {
    PP_LIST(int) robots;
    pp_shifts plan;
} pp_strand;

static inline void pp_strand_free(pp_strand *strand) {
    free(strand->robots.items);
    free(strand->plan.items);
}

typedef struct {
    pp_fleet *fleet; /* its boxes get refined */
    const pp_task *task;
    int *team;                /* by robot; -1 between calls */
    pp_cells_of_robot *cells; /* by robot; scratch, as is the next */
    int *column_of;
    int64_t
        *obstructions; /* by robot: how often it has been in the way of a search, for the caller to clear */
    int64_t nodes;
} pp_loom;

/* Appends to `plan` one for the robots of all the strands, if there is one at the tolerance. The axis of a
 * single robot runs both ways. A trial leaves boxes of the robots' size as they are, keeps its searches
 * short, and so may give up. */
bool pp_weave(pp_loom *loom, const pp_strand *const *strands, int count, bool is_trial, pp_shifts *plan,
              bool *found);
