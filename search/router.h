/* Routes one robot within its budget and its bans, at a low cost and with few clashes with the others'
 * routes. */
#pragma once

#include "core/heap.h"
#include "search/index.h"
#include "search/lookout.h"

typedef struct {
    int64_t cost;
    int32_t parent, rival; /* labels; the rival is an earlier one in the same state */
    int32_t move, position, step;
    int32_t clashes, moves_made;
    bool parks, is_beaten;
} pp_label;

/* Starts zeroed. */
typedef struct {
    pp_lookout lookout;
    PP_LIST(pp_label) labels;
    pp_index states;
    pp_heap open;
    bool spares_moves; /* it seeks the fewest moves instead */
} pp_router;

/* Replaces the member's route, or else leaves it and sets the ledger's blame. With `most_clashes`, routes
 * that have more do not count, it may give up early, and the blame means nothing. */
bool pp_route_member(pp_router *router, pp_ledger *ledger, int member, int32_t most_clashes, bool *found);

void pp_router_free(pp_router *router);
