#include "search/router.h"

static bool beats(const pp_router *router, const pp_label *a, const pp_label *b) {
    return a->cost <= b->cost && a->clashes <= b->clashes &&
           (!router->spares_moves || a->moves_made <= b->moves_made);
}

/* Keeps the label unless one in the same state beats it. Once nothing changes any more, all steps are one. */
static bool is_new(pp_router *router, pp_label *label) {
    uint64_t state =
        (uint64_t)PP_MIN(label->step, router->lookout.last_change) << 32 | (uint64_t)label->position;
    int32_t *latest = pp_index_at(&router->states, state);
    for (int32_t k = *latest; k >= 0; k = router->labels.items[k].rival) {
        pp_label *rival = &router->labels.items[k];
        if (beats(router, rival, label)) return false;
        rival->is_beaten |= beats(router, label, rival);
    }
    label->rival = *latest;
    *latest = (int32_t)router->labels.count;
    return true;
}

/* Makes labels of the lookout's options. The one nearest the goal goes first among equals. */
static bool add_options(pp_router *router, int32_t parent, int32_t most_clashes, pp_fault *fault) {
    const pp_lookout *lookout = &router->lookout;
    /* To shun a clash at any price would mean trying every other state first. */
    const int64_t clash_cost = 2 * lookout->ledger->team->dearest_step[lookout->member] + 1;
    const pp_label from = parent < 0 ? (pp_label){.step = -1} : router->labels.items[parent];
    if (!PP_RESERVE(router->labels, lookout->options.count, fault) ||
        !pp_index_reserve(&router->states, lookout->options.count, fault))
        return false;
    for (const pp_option *option = lookout->options.items;
         option < lookout->options.items + lookout->options.count; option++) {
        pp_label label = {.cost = option->cost,
                          .parent = parent,
                          .move = option->move,
                          .position = option->to,
                          .step = from.step + 1,
                          .clashes = from.clashes + option->clashes,
                          .moves_made =
                              from.moves_made +
                              (parent >= 0 && option->move != lookout->track->first_move[from.position]),
                          .parks = option->parks};
        if (label.clashes > most_clashes || (!label.parks && !is_new(router, &label))) continue;
        int32_t moves_left = lookout->track->moves_left[label.position];
        int64_t rank = router->spares_moves ? label.moves_made + moves_left
                                            : option->estimate + PP_MIN(label.clashes, 100000) * clash_cost;
        uint64_t ahead =
            label.parks ? 0
                        : 1 + (uint64_t)PP_MAX(moves_left,
                                               PP_MAX(lookout->parks_from, lookout->quiet_from) - label.step);
        const pp_heap_entry entry = {rank, ahead << 32 | router->labels.count};
        router->labels.items[router->labels.count++] = label;
        if (!pp_heap_push(&router->open, entry, fault)) return false;
    }
    return true;
}

static bool take_route(const pp_router *router, const pp_label *last, pp_route *route, pp_fault *fault) {
    route->moves.count = 0;
    if (!PP_RESERVE(route->moves, (size_t)last->step, fault)) return false;
    route->moves.count = (size_t)last->step;
    route->cost = last->cost;
    route->exists = true;
    for (; last->parent >= 0; last = &router->labels.items[last->parent])
        route->moves.items[last->step - 1] = last->move;
    return true;
}

static size_t bytes_of(const pp_router *router) {
    return router->labels.room * sizeof(pp_label) + router->states.room * sizeof(pp_index_slot) +
           router->open.room * sizeof(pp_heap_entry) + pp_lookout_bytes(&router->lookout);
}

bool pp_route_member(pp_router *router, pp_ledger *ledger, int member, int32_t most_clashes, bool *found) {
    pp_fault *fault = ledger->task->fault;
    router->labels.count = router->open.count = 0;
    if (!pp_index_clear(&router->states, fault) ||
        !pp_lookout_open(&router->lookout, ledger, member, &member, 1) ||
        !pp_lookout_begin(&router->lookout) || !add_options(router, -1, most_clashes, fault))
        return false;
    /* To find no way round a clash proves nothing, so it is not worth much. */
    size_t most_labels = most_clashes == INT32_MAX || router->spares_moves
                             ? SIZE_MAX
                             : 2000 + 20 * ledger->routes[member].moves.count;
    while (router->open.count > 0 && router->labels.count <= most_labels) {
        int32_t index = (int32_t)(pp_heap_pop(&router->open).item & UINT32_MAX);
        const pp_label *label = &router->labels.items[index];
        if ((*found = label->parks)) return take_route(router, label, &ledger->routes[member], fault);
        if (label->is_beaten) continue;
        if (!pp_ledger_tick(ledger, PP_ROUTER, bytes_of(router)) ||
            !pp_lookout_list(&router->lookout, label->position, label->step, label->cost) ||
            !add_options(router, index, most_clashes, fault))
            return false;
    }
    *found = false;
    pp_blame_clear(&ledger->blame);
    return pp_lookout_blame(&router->lookout);
}

void pp_router_free(pp_router *router) {
    pp_lookout_free(&router->lookout);
    free(router->labels.items);
    free(router->states.slots);
    free(router->open.items);
}
