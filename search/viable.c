#include "search/viable.h"

static int32_t *slot_of(pp_viable *viable, const pp_lookout *lookout, int32_t position, int32_t step) {
    return pp_index_at(&viable->index, (uint64_t)PP_MIN(step, lookout->last_ban) << 32 | (uint64_t)position);
}

/* Follows the lookout's options from a state, or from nowhere. */
static bool follow(pp_viable *viable, const pp_lookout *lookout, int32_t from, int32_t step,
                   pp_fault *fault) {
    size_t count = lookout->options.count;
    if (!pp_index_reserve(&viable->index, count, fault) || !PP_RESERVE(viable->states, count, fault) ||
        !PP_RESERVE(viable->edges, count, fault) || !PP_RESERVE(viable->queue, count, fault))
        return false;
    for (const pp_option *option = lookout->options.items; option < lookout->options.items + count;
         option++) {
        if (option->parks && from >= 0) viable->states.items[from].is_viable = true;
        if (option->parks) continue;
        int32_t *slot = slot_of(viable, lookout, option->to, step);
        if (*slot < 0) {
            *slot = (int32_t)viable->states.count;
            viable->states.items[viable->states.count++] =
                (pp_place_in_time){PP_ENDLESS, option->to, PP_MIN(step, lookout->last_ban), -1, false};
        }
        pp_place_in_time *state = &viable->states.items[*slot];
        int64_t cost = lookout->budget == PP_ENDLESS ? 0 : option->cost;
        if (cost < state->cost) viable->queue.items[viable->queue.count++] = *slot, state->cost = cost;
        if (from < 0) continue;
        viable->edges.items[viable->edges.count] = (pp_edge_in_time){from, state->last_arrival};
        state->last_arrival = (int32_t)viable->edges.count++;
    }
    return true;
}

/* The queue has held every state, so it has room. */
static void spread_back(pp_viable *viable) {
    pp_place_in_time *states = viable->states.items;
    viable->queue.count = 0;
    for (size_t k = 0; k < viable->states.count; k++)
        if (states[k].is_viable) viable->queue.items[viable->queue.count++] = (int32_t)k;
    for (size_t next = 0; next < viable->queue.count; next++)
        for (int32_t edge = states[viable->queue.items[next]].last_arrival; edge >= 0;
             edge = viable->edges.items[edge].earlier) {
            int32_t from = viable->edges.items[edge].from;
            if (!states[from].is_viable) viable->queue.items[viable->queue.count++] = from;
            states[from].is_viable = true;
        }
}

bool pp_viable_survey(pp_viable *viable, pp_lookout *lookout, int64_t work_limit) {
    pp_ledger *ledger = lookout->ledger;
    pp_fault *fault = ledger->task->fault;
    viable->states.count = viable->edges.count = viable->queue.count = 0;
    if (!pp_index_clear(&viable->index, fault) || !pp_lookout_begin(lookout) ||
        !follow(viable, lookout, -1, 0, fault))
        return false;
    for (size_t next = 0; next < viable->queue.count && ledger->work <= work_limit; next++) {
        int32_t from = viable->queue.items[next];
        const pp_place_in_time state = viable->states.items[from];
        if (!pp_ledger_tick(ledger, PP_JOINT_SEARCH,
                            viable->states.room * (sizeof state + 2 * sizeof(pp_index_slot)) +
                                viable->edges.room * sizeof *viable->edges.items) ||
            !pp_lookout_list(lookout, state.position, state.step, state.cost) ||
            !follow(viable, lookout, from, state.step + 1, fault))
            return false;
    }
    spread_back(viable);
    return true;
}

void pp_viable_filter(pp_viable *viable, pp_lookout *lookout, int32_t step) {
    size_t kept = 0;
    for (size_t k = 0; k < lookout->options.count; k++) {
        const pp_option option = lookout->options.items[kept] = lookout->options.items[k];
        kept += option.parks || viable->states.items[*slot_of(viable, lookout, option.to, step)].is_viable;
    }
    lookout->options.count = kept;
}

void pp_viable_free(pp_viable *viable) {
    void *owned[] = {viable->index.slots, viable->states.items, viable->edges.items, viable->queue.items};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
}
