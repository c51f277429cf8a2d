/* The places and steps from which one robot could still reach its goal, by itself. A joint search multiplies
 * the robots' states, so it pays to drop the others first. */
#pragma once

#include "search/index.h"
#include "search/lookout.h"

typedef struct {
    int64_t cost; /* the least to get here */
    int32_t position, step;
    int32_t last_arrival; /* an edge, or -1 */
    bool is_viable;
} pp_place_in_time;

typedef struct {
    int32_t from;    /* a state */
    int32_t earlier; /* the edge before it into the same state, or -1 */
} pp_edge_in_time;

/* Starts zeroed. */
typedef struct {
    pp_index index;
    PP_LIST(pp_place_in_time) states;
    PP_LIST(pp_edge_in_time) edges;
    PP_LIST(int32_t) queue;
} pp_viable;

/* For an open lookout, whose blame then covers all that was dropped. Stops early at the limit on the ledger's
 * work. */
bool pp_viable_survey(pp_viable *viable, pp_lookout *lookout, int64_t work_limit);

/* Drops the lookout's options that lead nowhere. `step` is the one that follows them. */
void pp_viable_filter(pp_viable *viable, pp_lookout *lookout, int32_t step);

void pp_viable_free(pp_viable *viable);
