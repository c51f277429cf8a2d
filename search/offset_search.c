#include "search/offset_search.h"

#include "search/rounds.h"

#include <math.h>
#include <string.h>

/* Decision 2b puts the offset below ban b, and 2b + 1 above it. */
typedef struct {
    pp_decision decision;
    size_t mark;
    int32_t span; /* that the net was limited to at the mark */
} offset_fork;

typedef struct {
    _Alignas(128) pp_offset_net net;
    PP_LIST(offset_fork) forks;
    int32_t span;
    size_t charged; /* bytes of the trail */
    pp_arena arena;
} offset_explorer;

typedef struct {
    const pp_offset_problem *problem;
    pp_offset_answer *best;
    pp_offset_answer *slots;
    offset_explorer *explorers; /* by worker, made on first use */
} offset_search;

enum { IS_SCHEDULE = -1 };

static bool decide(pp_offset_net *net, int32_t decision) {
    const pp_gap_ban *ban = &net->problem->bans[decision / 2];
    return decision % 2 ? pp_net_limit(net, ban->to, ban->from, -ban->high)
                        : pp_net_limit(net, ban->from, ban->to, ban->low);
}

/* The ban that covers the largest share of what is left of its offset. The earliest starts need not
 * break it. */
static int32_t pick_ban(const pp_offset_net *net) {
    const pp_offset_problem *problem = net->problem;
    int n = problem->robots;
    int32_t best = IS_SCHEDULE;
    float most = -1;
    bool clashes = false;
    for (int from = 0; from < n; from++)
        for (int to = from + 1; to < n; to++) {
            const int32_t *first = problem->first_ban + from * n + to;
            int32_t begin = first[1] - pp_net_bans_below(net, to, from),
                    end = first[0] + pp_net_bans_below(net, from, to);
            int32_t low = -pp_net_row(net, to)[from], high = pp_net_row(net, from)[to],
                    offset = net->heads[to] - net->heads[from];
            for (int32_t b = begin; b < end; b++) {
                const pp_gap_ban *ban = &problem->bans[b];
                bool clash = ban->low < offset && offset < ban->high;
                clashes |= clash;
                int32_t below = ban->low - low, above = high - ban->high;
                float score = (float)(ban->high - ban->low) / (float)(high - low);
                if (score > most) most = score, best = 2 * b + (above > below);
            }
        }
    return clashes ? best : IS_SCHEDULE;
}

static bool back_up(offset_explorer *own) {
    while (own->forks.count > 0) {
        offset_fork *fork = &own->forks.items[own->forks.count - 1];
        if (!fork->decision.has_sibling) {
            own->forks.count--;
            continue;
        }
        pp_net_restore(&own->net, fork->mark);
        own->span = fork->span;
        fork->decision.has_sibling = false;
        if (decide(&own->net, fork->decision.taken ^= 1)) return true;
    }
    return false;
}

/* Returns the decision to try first, or IS_SCHEDULE if there is nothing to fork on. */
static int32_t judge(offset_explorer *own, pp_offset_answer *found) {
    pp_offset_net *net = &own->net;
    found->nodes++;
    if (own->span >= found->makespan && !pp_net_limit_span(net, own->span = found->makespan - 1))
        return IS_SCHEDULE;
    int32_t makespan = pp_net_earliest(net), decision = pick_ban(net);
    if (decision != IS_SCHEDULE) return decision;
    found->makespan = makespan;
    found->improved = true;
    memcpy(found->starts, net->heads, (size_t)net->problem->robots * sizeof *net->heads);
    return IS_SCHEDULE;
}

static bool within_limits(offset_explorer *own, const pp_task *task) {
    size_t bytes =
        (own->net.trail.room + 3 * own->net.width * (size_t)own->net.problem->robots) * sizeof(int32_t);
    return pp_control_charge_up_to(task->control, &own->charged, bytes, task->fault) &&
           pp_task_may_continue(task);
}

static bool explore(void *solver, const pp_branch *branch, size_t nodes, pp_branches *left,
                    const pp_task *task) {
    const size_t nodes_per_unit = 4; /* these nodes are cheap */
    const offset_search *search = solver;
    offset_explorer *own = &search->explorers[task->worker];
    pp_offset_answer *found = &search->slots[task->index];
    if (!own->net.tails && !pp_net_init(&own->net, search->problem, &own->arena, task->fault)) return false;
    own->net.fault = task->fault;
    own->forks.count = 0;
    found->makespan = search->best->makespan;
    pp_net_restore(&own->net, 0);
    bool alive = pp_net_limit_span(&own->net, own->span = found->makespan - 1);
    const size_t per_check = search->problem->robots > 32 ? 1 : 256;
    for (size_t k = 0; alive && k < branch->length; k++) {
        if (k % per_check == per_check - 1 && !within_limits(own, task)) return false;
        alive = decide(&own->net, branch->decisions[k]);
    }
    for (nodes = nodes * nodes_per_unit + 2 * branch->length; alive && nodes > 0; nodes--) {
        if (nodes % per_check == 0 && !within_limits(own, task)) return false;
        int32_t decision = judge(own, found);
        if (decision >= 0 &&
            !PP_PUSH(own->forks, ((offset_fork){{decision, true}, pp_net_save(&own->net), own->span}),
                     task->fault))
            return false;
        alive = (decision >= 0 && decide(&own->net, decision)) || back_up(own);
    }
    return !own->net.failed && (!alive || pp_hand_back(branch, own->forks.items, own->forks.count,
                                                       sizeof(offset_fork), left, task));
}

static bool merge(void *solver, size_t slot, pp_control *control, pp_fault *fault) {
    (void)control, (void)fault;
    const offset_search *search = solver;
    pp_offset_answer *best = search->best, *found = &search->slots[slot];
    if (found->improved && found->makespan < best->makespan) {
        best->makespan = found->makespan;
        best->improved = true;
        memcpy(best->starts, found->starts, (size_t)search->problem->robots * sizeof *best->starts);
    }
    best->nodes += found->nodes;
    *found = (pp_offset_answer){.starts = found->starts};
    return true;
}

bool pp_search_offsets(const pp_offset_problem *problem, int32_t enough, pp_control *control,
                       pp_offset_answer *answer, pp_fault *fault) {
    pp_arena arena = {0};
    size_t explorer_bytes = (size_t)control->threads * sizeof(offset_explorer);
    offset_search search = {
        .problem = problem, .best = answer, .explorers = pp_alloc_pages(explorer_bytes, fault)};
    pp_rounds rounds = {.explore = explore, .merge = merge, .solver = &search};
    bool ok = search.explorers && PP_NEW(&arena, search.slots, PP_MOST_SLOTS, fault) &&
              pp_rounds_begin(&rounds, fault);
    for (size_t slot = 0; ok && slot < PP_MOST_SLOTS; slot++)
        ok = PP_NEW(&arena, search.slots[slot].starts, problem->robots, fault);
    while (ok && !pp_rounds_are_over(&rounds) && answer->makespan > enough)
        ok = pp_rounds_play(&rounds, control, fault);
    for (int k = 0; search.explorers && k < control->threads; k++) {
        pp_control_refund(control, search.explorers[k].charged);
        free(search.explorers[k].net.trail.items);
        free(search.explorers[k].forks.items);
        pp_arena_free(&search.explorers[k].arena);
    }
    pp_free_pages(search.explorers, explorer_bytes);
    pp_rounds_free(&rounds);
    pp_arena_free(&arena);
    return ok;
}
