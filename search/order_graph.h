/* The disjunctive graph of a group on fixed paths.
 *
 * Its nodes are events: the steps that some guiding corner names. What is tracked for an event is its delay,
 * the steps that its robot has waited before it, and that never falls along a robot's chain of events. Each
 * region offers two orders, and an order is a few arcs from one robot's events to the other's.
 *
 * Latest times obey the same kind of rule backwards. So every event has a mirror, whose value is minus the
 * most that the event may be delayed, and one piece of code propagates both. */
#pragma once

#include "collision/model.h"

/* value[to] >= value[from] + offset */
typedef struct {
    int32_t from, to, offset;
} pp_event_arc;

typedef struct {
    const pp_event_arc *arcs; /* with both ends ascending */
    int32_t count;
    int32_t from_chain, to_chain;
    pp_event_arc hull; /* last from, first to, greatest offset: if this holds, all do */
} pp_arc_bundle;

/* Order 2r + k of region r has its member k go second. */
typedef struct {
    pp_arc_bundle forward, mirrored;
    int waiter, leader; /* members */
    bool barred;
} pp_order;

/* A stretch of one robot's path, from the beginning of one event's step to the end of another's. */
typedef struct {
    int32_t first, last; /* events */
    int32_t member;
} pp_operation;

/* Operations of which no two can overlap, like those of one machine. */
typedef struct {
    pp_operation *operations;
    int count;
} pp_clique;

typedef struct {
    int members;
    const pp_track **tracks;
    int *priorities;

    int32_t event_count;  /* without the mirrors, which follow in reverse */
    int32_t *first_event; /* by chain: the members', then their mirrors' in reverse */
    int32_t *step_of;     /* by event; each chain ends with one at the goal */
    pp_order *orders;
    int region_count;
    pp_clique *cliques;
    int clique_count;

    size_t colliding_moves, corners;
} pp_order_graph;

static inline int32_t pp_mirror_event(const pp_order_graph *graph, int32_t event) {
    return 2 * graph->event_count - 1 - event;
}
static inline int pp_mirror_chain(const pp_order_graph *graph, int chain) {
    return 2 * graph->members - 1 - chain;
}
static inline int32_t pp_goal_event(const pp_order_graph *graph, int member) {
    return graph->first_event[member + 1] - 1;
}

/* `group` may be any ascending list of robots on paths. */
bool pp_order_graph_build(const pp_model *model, const pp_group *group, pp_arena *arena,
                          pp_order_graph *graph, pp_fault *fault);

/* Fills in the cliques, from the regions that are plain rectangles. */
bool pp_find_cliques(pp_order_graph *graph, pp_arena *arena, pp_fault *fault);
