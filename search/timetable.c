#include "search/timetable.h"

#include <string.h>

bool pp_timetable_init(pp_timetable *table, const pp_order_graph *graph, pp_arena *arena, pp_fault *fault) {
    int chains = 2 * graph->members;
    *table = (pp_timetable){.graph = graph, .fault = fault, .epoch = 1};
    if (!PP_NEW(arena, table->value, 2 * graph->event_count, fault) ||
        !PP_NEW(arena, table->side, graph->region_count, fault) ||
        !PP_NEW(arena, table->chosen, graph->region_count, fault) ||
        !PP_NEW(arena, table->active, chains, fault) || !PP_NEW(arena, table->active_count, chains, fault) ||
        !PP_NEW(arena, table->pending, chains, fault) || !PP_NEW(arena, table->changed_from, chains, fault) ||
        !PP_NEW(arena, table->saved_in, chains, fault))
        return false;
    memset(table->side, PP_NO_SIDE, (size_t)graph->region_count);
    for (int32_t e = graph->event_count; e < 2 * graph->event_count; e++) table->value[e] = -PP_NO_DEADLINE;
    for (int k = 0; k < 2 * graph->region_count; k++) {
        table->active_count[graph->orders[k].leader]++;
        table->active_count[pp_mirror_chain(graph, graph->orders[k].waiter)]++;
    }
    for (int chain = 0; chain < chains; chain++) {
        if (!(table->active[chain] =
                  pp_arena_alloc(arena, (size_t)table->active_count[chain], sizeof(pp_arc_bundle *), fault)))
            return false;
        table->active_count[chain] = 0;
        table->changed_from[chain] = INT32_MAX;
    }
    return true;
}

void pp_timetable_free(pp_timetable *table) { free(table->trail.items); }

pp_timetable_mark pp_timetable_save(pp_timetable *table) {
    if (++table->epoch == 0)
        memset(table->saved_in, 0, 2 * (size_t)table->graph->members * sizeof *table->saved_in),
            table->epoch = 1;
    return (pp_timetable_mark){table->trail.count, table->chosen_count};
}

void pp_timetable_restore(pp_timetable *table, pp_timetable_mark mark) {
    const pp_order_graph *graph = table->graph;
    while (table->trail.count > mark.trail) {
        int32_t chain = table->trail.items[--table->trail.count], first = graph->first_event[chain];
        size_t length = (size_t)(graph->first_event[chain + 1] - first);
        memcpy(table->value + first, table->trail.items + (table->trail.count -= length),
               length * sizeof *table->value);
    }
    while (table->chosen_count > mark.chosen) {
        int32_t order = table->chosen[--table->chosen_count];
        table->side[order / 2] = PP_NO_SIDE;
        table->active_count[graph->orders[order].forward.from_chain]--;
        table->active_count[graph->orders[order].mirrored.from_chain] -= table->windows;
    }
    while (table->pending_count > 0) table->changed_from[table->pending[--table->pending_count]] = INT32_MAX;
    pp_timetable_save(table);
}

/* Raises an event that is below the value, and the rest of its chain with it. */
static inline bool lift(pp_timetable *table, int chain, int32_t event, int32_t value) {
    const pp_order_graph *graph = table->graph;
    int32_t first = graph->first_event[chain], end = graph->first_event[chain + 1], *values = table->value;
    if (table->saved_in[chain] != table->epoch) {
        size_t length = (size_t)(end - first);
        if ((table->failed |= !PP_RESERVE(table->trail, length + 1, table->fault))) return false;
        memcpy(table->trail.items + table->trail.count, values + first, length * sizeof *values);
        table->trail.count += length;
        table->trail.items[table->trail.count++] = chain;
        table->saved_in[chain] = table->epoch;
    }
    if (table->changed_from[chain] == INT32_MAX) table->pending[table->pending_count++] = chain;
    table->changed_from[chain] = PP_MIN(table->changed_from[chain], event);
    for (int32_t e = event; e < end; e++) values[e] = PP_MAX(values[e], value);
    /* Windows widen along a chain, so if any has closed, this one has. */
    return value + values[pp_mirror_event(graph, event)] <= 0;
}

static inline bool enforce(pp_timetable *table, const pp_arc_bundle *bundle) {
    const int32_t *value = table->value;
    if (value[bundle->hull.from] + bundle->hull.offset <= value[bundle->hull.to]) return true;
    for (const pp_event_arc *arc = bundle->arcs; arc < bundle->arcs + bundle->count; arc++)
        if (value[arc->from] + arc->offset > value[arc->to] &&
            !lift(table, bundle->to_chain, arc->to, value[arc->from] + arc->offset))
            return false;
    return true;
}

static bool propagate(pp_timetable *table) {
    while (table->pending_count > 0) {
        /* Oldest first: taking the newest can pass the same change on many times. */
        int32_t chain = table->pending[0], from = table->changed_from[chain];
        for (int32_t k = 0, left = --table->pending_count; k < left; k++)
            table->pending[k] = table->pending[k + 1];
        table->changed_from[chain] = INT32_MAX;
        for (int32_t k = 0; k < table->active_count[chain]; k++)
            if (table->active[chain][k]->hull.from >= from && !enforce(table, table->active[chain][k]))
                return false;
    }
    return true;
}

bool pp_timetable_raise(pp_timetable *table, int chain, int32_t event, int32_t value) {
    return table->value[event] >= value || (lift(table, chain, event, value) && propagate(table));
}

/* Meets a bundle that is not active yet. The active ones have no deadlock, so passing a change through them
 * ends. If it comes back to the source of the first arc that was short, the robots wait for each other in a
 * circle. */
static bool introduce(pp_timetable *table, const pp_arc_bundle *bundle) {
    const int32_t *value = table->value;
    for (const pp_event_arc *arc = bundle->arcs; arc < bundle->arcs + bundle->count; arc++) {
        int32_t source = value[arc->from];
        if (source + arc->offset > value[arc->to] &&
            (!enforce(table, bundle) || !propagate(table) || value[arc->from] > source))
            return false;
    }
    return true;
}

bool pp_timetable_choose(pp_timetable *table, int order) {
    const pp_order *own = &table->graph->orders[order];
    if (table->side[order / 2] != PP_NO_SIDE) return table->side[order / 2] == order % 2;
    if (own->barred || !introduce(table, &own->forward) ||
        (table->windows && !introduce(table, &own->mirrored)))
        return false;
    table->side[order / 2] = (int8_t)(order % 2);
    table->chosen[table->chosen_count++] = order;
    table->active[own->forward.from_chain][table->active_count[own->forward.from_chain]++] = &own->forward;
    if (table->windows)
        table->active[own->mirrored.from_chain][table->active_count[own->mirrored.from_chain]++] =
            &own->mirrored;
    return true;
}
