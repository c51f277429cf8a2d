/* The earliest schedule under the orders chosen so far, kept up to date as they are chosen and taken back.
 * With windows it also keeps the latest schedule that still meets the deadlines. */
#pragma once

#include "search/order_graph.h"

enum { PP_NO_DEADLINE = 1 << 29, PP_NO_SIDE = -1 };

typedef struct {
    const pp_order_graph *graph;
    bool windows;
    int32_t *value; /* by event and mirror */
    int8_t *side;   /* by region: the member of it that goes second, or PP_NO_SIDE */
    bool failed;    /* out of memory */
    pp_fault *fault;

    const pp_arc_bundle ***active; /* by chain: the chosen bundles that leave it */
    int32_t *active_count;
    int32_t *chosen, chosen_count; /* orders */

    /* The chains to pass on changes from, each with its first changed event. */
    int32_t *pending, pending_count, *changed_from;

    /* A chain is saved whole when it first changes after a mark. */
    PP_LIST(int32_t) trail;
    uint32_t *saved_in, epoch;
} pp_timetable;

bool pp_timetable_init(pp_timetable *table, const pp_order_graph *graph, pp_arena *arena, pp_fault *fault);
void pp_timetable_free(pp_timetable *table);

typedef struct {
    size_t trail;
    int32_t chosen;
} pp_timetable_mark;

pp_timetable_mark pp_timetable_save(pp_timetable *table);
void pp_timetable_restore(pp_timetable *table, pp_timetable_mark mark);

/* These return false if no schedule is left: a deadlock, or a missed deadline. Restore a mark after that. */
bool pp_timetable_choose(pp_timetable *table, int order);
bool pp_timetable_raise(pp_timetable *table, int chain, int32_t event, int32_t value);

static inline int32_t pp_timetable_waits(const pp_timetable *table, int member) {
    return table->value[pp_goal_event(table->graph, member)];
}

/* By how much the schedule falls short of an order; 0 or less if it keeps it. */
static inline int32_t pp_shortfall(const pp_timetable *table, const pp_order *order) {
    const pp_arc_bundle *bundle = &order->forward;
    const int32_t *value = table->value;
    if (order->barred) return PP_NO_DEADLINE;
    int32_t most = value[bundle->hull.from] + bundle->hull.offset - value[bundle->hull.to];
    if (most <= 0 || bundle->count == 1) return most;
    most = INT32_MIN;
    for (const pp_event_arc *arc = bundle->arcs; arc < bundle->arcs + bundle->count; arc++)
        most = PP_MAX(most, value[arc->from] + arc->offset - value[arc->to]);
    return most;
}

/* The steps that would be left to spare if the order were chosen; negative if it misses a deadline. */
static inline int32_t pp_order_slack(const pp_timetable *table, const pp_order *order) {
    int32_t least = order->barred ? -1 : INT32_MAX;
    for (const pp_event_arc *arc = order->forward.arcs;
         arc && arc < order->forward.arcs + order->forward.count; arc++)
        least = PP_MIN(least, -table->value[pp_mirror_event(table->graph, arc->to)] -
                                  table->value[arc->from] - arc->offset);
    return least;
}
