#include "search/order_search.h"

static bool explore(void *solver, const pp_branch *branch, size_t nodes, pp_branches *left,
                    const pp_task *task) {
    pp_order_search *search = solver;
    pp_explorer *explorer = &search->explorers[task->worker];
    if (!explorer->graph && !pp_explorer_init(explorer, &search->graph, &search->quest, task->fault))
        return false;
    explorer->known = &search->harvest;
    explorer->found = &search->slots.items[task->index];
    return pp_explore(explorer, branch, nodes, left, task);
}

static bool merge(void *solver, size_t slot, pp_control *control, pp_fault *fault) {
    pp_order_search *search = solver;
    pp_harvest *all = &search->harvest, *found = &search->slots.items[slot];
    pp_archive *archive = &all->archive, *fresh = &found->archive;
    bool ok = true, wanted = search->quest.kind == PP_QUEST_FRONT;
    if (!wanted && fresh->count > 0 && pp_score_beats(found->best, all->best)) {
        wanted = true;
        all->best = found->best;
        pp_archive_clear(archive);
    }
    /* The later ones may cover the earlier, and never the other way round. */
    for (size_t k = fresh->count; ok && wanted && k-- > 0;)
        ok = pp_archive_add(archive, fresh->vectors.items + k * fresh->length,
                            fresh->notes.items + k * fresh->note_size, fault);
    all->nodes += found->nodes;
    found->nodes = 0;
    pp_archive_clear(fresh);
    if (ok && archive->count > 2 * archive->count_when_tidied + 256) ok = pp_archive_tidy(archive, fault);
    return ok && pp_control_charge_up_to(control, &search->charged, pp_archive_bytes(archive), fault);
}

/* Starts on the quest as it now stands. The schedule found so far, if any, is the one to beat. */
static bool begin_quest(pp_order_search *search, pp_fault *fault) {
    pp_harvest *all = &search->harvest;
    all->best = all->archive.count > 0
                    ? pp_quest_score(&search->quest, search->graph.members, all->archive.vectors.items)
                    : PP_NO_SCORE;
    return pp_rounds_begin(&search->rounds, fault);
}

static bool play(pp_order_search *search, bool until_first_plan, pp_fault *fault) {
    while (!pp_rounds_are_over(&search->rounds) && search->harvest.nodes < search->node_limit &&
           !(until_first_plan && search->harvest.archive.count > 0)) {
        size_t slots = pp_rounds_slots(&search->rounds);
        const pp_harvest empty = {.archive = {.length = search->harvest.archive.length,
                                              .note_size = search->harvest.archive.note_size}};
        while (search->slots.count < slots)
            if (!PP_PUSH(search->slots, empty, fault)) return false;
        if (!pp_rounds_play(&search->rounds, search->control, fault)) return false;
    }
    return true;
}

static void aim_at_sum(pp_order_search *search, double *weights, int64_t *units, uint64_t *whole) {
    const pp_order_graph *graph = &search->graph;
    for (int m = 0; m < graph->members; m++) {
        weights[m] = pp_aim_weight(&search->terms.aim, search->group->robots[m]);
        units[m] = graph->tracks[m]->excess_unit;
    }
    pp_whole_weights(weights, units, graph->members, whole);
    search->quest.kind = PP_QUEST_SUM;
    for (int m = 0; m < graph->members; m++) {
        search->quest.slope[m] = (double)whole[m];
        search->quest.rounds |= whole[m] >> 24 != 0;
        /* Only epsilon cares for the part of a loss that no waiting changes. */
        search->quest.base[m] =
            search->terms.epsilon > 0 && units[m] > 0
                ? floor((double)whole[m] * (double)graph->tracks[m]->unhindered[0] / (double)units[m])
                : 0;
    }
}

static void aim_at_makespan(pp_order_search *search) {
    search->quest.kind = PP_QUEST_GREATEST;
    for (int m = 0; m < search->graph.members; m++) {
        search->quest.base[m] = (double)search->graph.tracks[m]->unhindered[0];
        search->quest.slope[m] = (double)search->graph.tracks[m]->excess_unit;
    }
}

static void aim_at_member(pp_order_search *search, int member) {
    search->quest.kind = PP_QUEST_GREATEST;
    for (int m = 0; m < search->graph.members; m++)
        search->quest.base[m] = 0, search->quest.slope[m] = m == member;
}

static bool set_up(pp_order_search *search, pp_fault *fault) {
    pp_arena *arena = &search->arena;
    pp_quest *quest = &search->quest;
    int members = search->group->count;
    double *weights;
    int64_t *units;
    uint64_t *whole;
    if (!pp_order_graph_build(search->model, search->group, arena, &search->graph, fault) ||
        !PP_NEW(arena, search->explorers, search->control->threads, fault) ||
        !PP_NEW(arena, quest->base, members, fault) || !PP_NEW(arena, quest->slope, members, fault) ||
        !PP_NEW(arena, quest->cap, members, fault) || !PP_NEW(arena, weights, members, fault) ||
        !PP_NEW(arena, units, members, fault) || !PP_NEW(arena, whole, members, fault))
        return false;
    search->harvest.archive = (pp_archive){.length = pp_padded_length(members),
                                           .note_size = (size_t)search->graph.region_count / 8 + 1};
    search->rounds = (pp_rounds){.explore = explore, .merge = merge, .solver = search};
    quest->epsilon = search->terms.epsilon;
    quest->priorities = search->terms.priorities;
    for (int m = 0; m < members; m++) quest->cap[m] = PP_NO_DEADLINE;
    if (search->terms.aim.kind == PP_AIM_PARETO) return begin_quest(search, fault);
    if (pp_aim_is_sum(&search->terms.aim))
        aim_at_sum(search, weights, units, whole);
    else
        aim_at_makespan(search); /* for the other aims, a way to a first plan */
    return pp_find_cliques(&search->graph, arena, fault) && begin_quest(search, fault);
}

pp_order_search *pp_orders_create(const pp_model *model, const pp_group *group, pp_search_terms terms,
                                  pp_control *control, pp_fault *fault) {
    pp_order_search *search;
    if (!PP_ALLOC(search, 1, fault)) return NULL;
    *search = (pp_order_search){
        .model = model, .group = group, .terms = terms, .control = control, .node_limit = SIZE_MAX};
    if (set_up(search, fault)) return search;
    pp_orders_free(search);
    return NULL;
}

void pp_orders_free(pp_order_search *search) {
    if (!search) return;
    for (int k = 0; search->explorers && k < search->control->threads; k++)
        pp_explorer_free(&search->explorers[k]);
    for (size_t k = 0; k < search->slots.count; k++) pp_archive_free(&search->slots.items[k].archive);
    free(search->slots.items);
    pp_rounds_free(&search->rounds);
    pp_archive_free(&search->harvest.archive);
    pp_control_refund(search->control, search->charged);
    pp_arena_free(&search->arena);
    free(search);
}

bool pp_orders_find_any(pp_order_search *search, bool *has_plan, pp_fault *fault) {
    bool ok = play(search, true, fault);
    *has_plan = search->harvest.archive.count > 0;
    return ok;
}

static int32_t best_waits(const pp_order_search *search, int member) {
    return search->harvest.archive.vectors.items[member];
}

static bool least_for_member(pp_order_search *search, int member, pp_fault *fault) {
    aim_at_member(search, member);
    return best_waits(search, member) == 0 || (begin_quest(search, fault) && play(search, false, fault));
}

/* Lowers one robot's waits after another, by falling weight, and never lets those before get worse. With
 * `capped`, no robot may get worse at all, which turns any schedule into a minimal one that is as good. On a
 * crowded job shop that can be far harder than the optimum itself, so it gets a budget of nodes. */
static bool descend(pp_order_search *search, bool capped, pp_fault *fault) {
    const pp_aim *aim = &search->terms.aim;
    const size_t least_budget = 100000;
    size_t budget_end = 2 * search->harvest.nodes + least_budget;
    int members = search->graph.members;
    bool *done;
    if (!PP_NEW(&search->arena, done, members, fault)) return false;
    for (int rank = 0; rank < members; rank++) {
        int next = -1;
        for (int m = 0; m < members; m++) {
            if (capped || done[m]) search->quest.cap[m] = best_waits(search, m);
            if (!done[m] && (next < 0 || pp_aim_weight(aim, search->group->robots[m]) >
                                             pp_aim_weight(aim, search->group->robots[next])))
                next = m;
        }
        size_t nodes = search->harvest.nodes;
        if (capped) search->node_limit = nodes + (budget_end - PP_MIN(nodes, budget_end)) / 3;
        if (!least_for_member(search, next, fault)) return false;
        search->gave_up_ties |= best_waits(search, next) > 0 && !pp_rounds_are_over(&search->rounds);
        done[next] = true;
    }
    return true;
}

static bool aim_at_chebyshev(pp_order_search *search, double *ideal, pp_fault *fault) {
    int members = search->graph.members;
    int32_t *least;
    if (!PP_NEW(&search->arena, least, members, fault)) return false;
    for (int m = 0; m < members; m++) {
        int64_t cost;
        if (!least_for_member(search, m, fault) ||
            !pp_track_cost(search->graph.tracks[m], 0, least[m] = best_waits(search, m), &cost, fault))
            return false;
        ideal[search->group->robots[m]] = pp_loss_of_cost(cost, search->model->dt);
    }
    for (int m = 0; m < members; m++) {
        search->quest.slope[m] = pp_aim_weight(&search->terms.aim, search->group->robots[m]) *
                                 (double)search->graph.tracks[m]->excess_unit;
        search->quest.base[m] = -search->quest.slope[m] * least[m];
    }
    return begin_quest(search, fault);
}

bool pp_orders_finish(pp_order_search *search, double *ideal, pp_fault *fault) {
    pp_aim_kind kind = search->terms.aim.kind;
    if (search->harvest.archive.count == 0) return true;
    if (kind == PP_AIM_LEXICOGRAPHIC) return descend(search, false, fault);
    if ((kind == PP_AIM_CHEBYSHEV && !aim_at_chebyshev(search, ideal, fault)) || !play(search, false, fault))
        return false;
    return search->quest.kind != PP_QUEST_GREATEST || search->terms.epsilon > 0 ||
           descend(search, true, fault);
}

void pp_orders_add_effort(const pp_order_search *search, pp_effort *effort) {
    effort->gave_up_ties |= search->gave_up_ties;
    effort->regions += search->graph.region_count;
    effort->colliding_moves += (double)search->graph.colliding_moves;
    effort->corners += (double)search->graph.corners;
    effort->events += search->graph.event_count;
    effort->nodes += (double)search->harvest.nodes;
}
