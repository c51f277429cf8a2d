/* Routes a few robots together, by A* over their joint states. It is complete whatever the budgets, and needs
 * no knowledge of rectangles or corridors to see that one cannot be passed. */
#pragma once

#include "core/heap.h"
#include "search/viable.h"

typedef struct {
    int32_t parent, rival; /* the rival is an earlier node in the same state */
    int32_t step, clashes;
    bool is_beaten;
} pp_joint_node;

/* One member's part in a node. */
typedef struct {
    int64_t cost;
    int32_t move, position; /* the position is -1 once it is parked */
} pp_joint_share;

/* Starts zeroed. */
typedef struct {
    PP_LIST(pp_lookout) lookouts;
    PP_LIST(pp_viable) viable; /* for those that have bans; without any, every state within a budget is */
    PP_LIST(pp_option) chosen;
    PP_LIST(pp_joint_node) nodes;
    PP_LIST(pp_joint_share) shares; /* [node][member] */
    pp_index states;
    pp_heap open;
} pp_joint_search;

/* Replaces the members' routes, or sets the ledger's blame, or gives up after so much work. */
bool pp_route_jointly(pp_joint_search *joint, pp_ledger *ledger, const int *members, int count, int64_t work,
                      pp_outcome *outcome);

void pp_joint_search_free(pp_joint_search *joint);
