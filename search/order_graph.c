#include "search/order_graph.h"

#include "collision/regions.h"

typedef struct {
    const pp_side *side;
    int waiter, leader;
} raw_order;

typedef PP_LIST(raw_order) raw_orders;

static bool gather_orders(const pp_model *model, const pp_group *group, pp_arena *scratch,
                          pp_order_graph *graph, raw_orders *orders, pp_fault *fault) {
    for (int a = 0; a < group->count; a++)
        for (int b = a + 1; b < group->count; b++) {
            const pp_table *table = pp_model_table(model, group->robots[a], group->robots[b]);
            pp_region *regions;
            int count = 0;
            if (table && !pp_find_regions(table, scratch, &regions, &count, fault)) return false;
            for (int r = 0; r < count; r++) {
                if (!PP_PUSH(*orders, ((raw_order){&regions[r].sides[0], a, b}), fault) ||
                    !PP_PUSH(*orders, ((raw_order){&regions[r].sides[1], b, a}), fault))
                    return false;
                graph->colliding_moves += regions[r].moves;
                graph->corners += (size_t)(regions[r].sides[0].count + regions[r].sides[1].count);
            }
        }
    graph->region_count = (int)(orders->count / 2);
    return true;
}

/* `event_at` is by member and position. */
static bool number_events(pp_order_graph *graph, const raw_orders *orders, int32_t **event_at,
                          pp_arena *scratch, pp_arena *arena, pp_fault *fault) {
    for (int m = 0; m < graph->members; m++) {
        if (!PP_NEW(scratch, event_at[m], graph->tracks[m]->position_count, fault)) return false;
        event_at[m][graph->tracks[m]->goal] = 1;
    }
    for (size_t k = 0; k < orders->count; k++) {
        const raw_order *order = &orders->items[k];
        for (const pp_corner *corner = order->side->corners;
             corner < order->side->corners + order->side->count; corner++)
            event_at[order->waiter][corner->step] = event_at[order->leader][corner->other_step] = 1;
    }
    if (!PP_NEW(arena, graph->step_of, 2 * graph->corners + (size_t)graph->members, fault) ||
        !PP_NEW(arena, graph->first_event, 2 * graph->members + 1, fault))
        return false;
    for (int m = 0; m < graph->members; graph->first_event[++m] = graph->event_count)
        for (int32_t p = 0; p < graph->tracks[m]->position_count; p++)
            if (event_at[m][p]) graph->step_of[event_at[m][p] = graph->event_count++] = p;
    for (int m = 0; m < graph->members; m++)
        graph->first_event[2 * graph->members - m] = 2 * graph->event_count - graph->first_event[m];
    return true;
}

static pp_arc_bundle bundle(const pp_event_arc *arcs, int count, int from_chain, int to_chain) {
    pp_arc_bundle made = {arcs, count, from_chain, to_chain, {arcs[count - 1].from, arcs->to, INT32_MIN}};
    for (int k = 0; k < count; k++) made.hull.offset = PP_MAX(made.hull.offset, arcs[k].offset);
    return made;
}

static bool make_order(const pp_order_graph *graph, const raw_order *raw, int32_t *const *event_at,
                       pp_arena *arena, pp_order *order, pp_fault *fault) {
    int count = raw->side->count;
    pp_event_arc *arcs;
    *order = (pp_order){.waiter = raw->waiter, .leader = raw->leader, .barred = raw->side->barred};
    if (order->barred) return true;
    if (!PP_NEW(arena, arcs, 2 * count, fault)) return false;
    for (int k = 0; k < count; k++) {
        pp_corner corner = raw->side->corners[k];
        pp_event_arc arc = arcs[k] =
            (pp_event_arc){event_at[raw->leader][corner.other_step], event_at[raw->waiter][corner.step],
                           corner.other_step + corner.lag - corner.step};
        arcs[2 * count - 1 - k] =
            (pp_event_arc){pp_mirror_event(graph, arc.to), pp_mirror_event(graph, arc.from), arc.offset};
    }
    order->forward = bundle(arcs, count, raw->leader, raw->waiter);
    order->mirrored =
        bundle(arcs + count, count, pp_mirror_chain(graph, raw->waiter), pp_mirror_chain(graph, raw->leader));
    return true;
}

static bool list_members(const pp_model *model, const pp_group *group, pp_arena *arena, pp_order_graph *graph,
                         pp_fault *fault) {
    double steps = 0;
    *graph = (pp_order_graph){.members = group->count};
    if (!(graph->tracks = pp_arena_alloc(arena, (size_t)group->count, sizeof(pp_track *), fault)) ||
        !PP_NEW(arena, graph->priorities, group->count, fault))
        return false;
    for (int m = 0; m < group->count; m++) {
        steps += (graph->tracks[m] = &model->tracks[group->robots[m]])->goal;
        graph->priorities[m] = model->scene->robots[group->robots[m]].priority;
    }
    /* No delay exceeds that, and sums of a few must fit 32 bits. */
    return steps < 0x1p27 ||
           pp_fail(
               fault, PP_FAULT_TOO_LARGE,
               "the paths of one group have %.3g steps together, and the limit is 2^27; use a larger --dt",
               steps);
}

bool pp_order_graph_build(const pp_model *model, const pp_group *group, pp_arena *arena,
                          pp_order_graph *graph, pp_fault *fault) {
    pp_arena scratch = {0};
    raw_orders orders = {0};
    int32_t **event_at;
    bool ok = list_members(model, group, arena, graph, fault) &&
              gather_orders(model, group, &scratch, graph, &orders, fault) &&
              PP_NEW(&scratch, event_at, group->count, fault) &&
              number_events(graph, &orders, event_at, &scratch, arena, fault) &&
              PP_NEW(arena, graph->orders, orders.count, fault);
    for (size_t k = 0; ok && k < orders.count; k++)
        ok = make_order(graph, &orders.items[k], event_at, arena, &graph->orders[k], fault);
    free(orders.items);
    pp_arena_free(&scratch);
    return ok;
}
