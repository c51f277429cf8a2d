#include "search/council.h"

#include "roadmap/timeline.h"
#include "search/strengthen.h"

bool pp_council_init(pp_council *council, const pp_model *model, const pp_group *group, pp_control *control,
                     pp_fault *fault) {
    pp_arena *arena = &council->arena;
    size_t members = (size_t)group->count;
    *council = (pp_council){.control = control, .found.members = group->count};
    if (!pp_council_charge(council, 0, fault) ||
        !pp_team_build(model, group, control, arena, &council->team, fault) ||
        !PP_NEW(arena, council->clerks, control->threads, fault) ||
        !PP_NEW(arena, council->seed, members, fault) || !PP_NEW(arena, council->everyone, members, fault) ||
        !PP_NEW(arena, council->costs, members, fault) || !PP_NEW(arena, council->stalled, members, fault))
        return false;
    for (int m = 0; m < group->count; m++) council->everyone[m] = m;
    for (pp_inquiry *inquiry = council->inquiries; inquiry < council->inquiries + PP_MOST_INQUIRIES;
         inquiry++)
        if (!PP_NEW(arena, inquiry->budgets, members, fault) ||
            !PP_NEW(arena, inquiry->routes, members, fault) ||
            !PP_NEW(arena, inquiry->stalled, members, fault))
            return false;
    return true;
}

void pp_council_free(pp_council *council) {
    if (!council->control) return;
    for (pp_inquiry *inquiry = council->inquiries; inquiry < council->inquiries + PP_MOST_INQUIRIES;
         inquiry++) {
        pp_free_routes(inquiry->routes, council->team.members);
        pp_lessons_free(&inquiry->lessons);
        free(inquiry->core.items);
        free(inquiry->keys.items);
    }
    for (int k = 0; council->clerks && k < council->control->threads; k++)
        pp_attempt_free(&council->clerks[k].attempt, council->control);
    pp_free_routes(council->seed, council->team.members);
    pp_cores_free(&council->cores);
    pp_lessons_free(&council->lessons);
    pp_findings_free(&council->found);
    free(council->stuck.items);
    pp_control_refund(council->control, council->charged + council->team.charged);
    pp_arena_free(&council->arena);
}

bool pp_council_charge(pp_council *council, size_t bytes, pp_fault *fault) {
    const pp_findings *found = &council->found;
    size_t members = (size_t)found->members, rows = found->plans.count;
    bytes += members * members * (sizeof(pp_table *) + sizeof(pp_rivalry)) +
             found->costs.room * sizeof(int64_t) +
             (rows > 0 ? rows * found->plans.items[rows - 1].room * sizeof(pp_keyframe) : 0) +
             council->cores.terms.room * sizeof(pp_term) + pp_lessons_bytes(&council->lessons);
    for (int k = 0; k < PP_MOST_INQUIRIES; k++) bytes += pp_lessons_bytes(&council->inquiries[k].lessons);
    return pp_control_charge_up_to(council->control, &council->charged, bytes, fault);
}

static bool hire(const pp_council *council, pp_clerk *clerk, pp_fault *fault) {
    return clerk->present || (pp_attempt_init(&clerk->attempt, &council->team, fault) &&
                              PP_NEW(&clerk->attempt.arena, clerk->budgets, council->team.members, fault) &&
                              PP_NEW(&clerk->attempt.arena, clerk->present, council->team.members, fault));
}

static bool write_plan(const pp_council *council, const pp_route *routes, pp_keyframes *keys,
                       pp_fault *fault) {
    for (int m = 0; council->keeps_plans && m < council->team.members; m++) {
        int64_t cost;
        if (!pp_plan_from_moves(council->team.tracks[m], routes[m].moves.items, routes[m].moves.count, 1,
                                keys, &cost, fault))
            return false;
    }
    return true;
}

static bool covers(const int64_t *a, const int64_t *b, int members) {
    for (int m = 0; m < members; m++)
        if (a[m] > b[m]) return false;
    return true;
}

static bool settles(const pp_inquiry *answered, const int64_t *budgets, int members) {
    bool holds = answered->outcome != PP_UNDECIDED;
    for (int m = 0; answered->outcome == PP_ROUTED && m < members; m++)
        holds &= answered->routes[m].cost <= budgets[m];
    return holds &&
           (answered->outcome == PP_ROUTED ||
            pp_core_refutes((pp_cost_core){answered->core.items, answered->core.items + answered->core.count},
                            budgets));
}

/* Judges by the answers that are in, from the first on. Once it is true, it stays so. */
static bool is_moot(const pp_council *council, size_t index) {
    bool moot[PP_MOST_INQUIRIES] = {false};
    for (size_t k = 0; k < index && (moot[k] || atomic_load(&council->inquiries[k].is_answered)); k++)
        for (size_t later = k + 1; !moot[k] && later <= index; later++)
            moot[later] |=
                settles(&council->inquiries[k], council->inquiries[later].budgets, council->team.members);
    return moot[index];
}

static bool strengthen(const pp_council *council, pp_clerk *clerk, pp_inquiry *inquiry) {
    const pp_ledger *ledger = &clerk->attempt.ledger;
    pp_strengthening job = {
        .attempt = &clerk->attempt,
        .found = &council->found,
        .core = &inquiry->core,
        .budgets = clerk->budgets,
        .present = clerk->present,
        .work = (council->seeks_front ? 500000 : 20000) + ledger->work,
        .work_limit = pp_council_work_left(council),
        .stalled = council->seeks_front || council->found.plans.count == 0 ? inquiry->stalled : NULL};
    inquiry->core.count = 0;
    return PP_APPEND(inquiry->core, ledger->blame.terms.items, ledger->blame.terms.count,
                     ledger->task->fault) &&
           pp_strengthen(&job);
}

static bool answer(void *data, const pp_task *task) {
    pp_council *council = data;
    pp_inquiry *inquiry = &council->inquiries[task->index];
    pp_clerk *clerk = &council->clerks[task->worker];
    pp_attempt *attempt = &clerk->attempt;
    pp_ledger *ledger = &attempt->ledger;
    int members = council->team.members;
    if (council->asked == 0 || is_moot(council, task->index)) return true;
    if (!hire(council, clerk, task->fault) ||
        !pp_copy_routes(ledger->routes, council->seed, members, task->fault) ||
        (council->asked > 1 && !pp_lessons_copy(&inquiry->lessons, &council->lessons, task->fault)))
        return false;
    attempt->trail.lessons = council->asked > 1 ? &inquiry->lessons : &council->lessons;
    ledger->work = attempt->nodes = 0;
    const pp_question question = {council->everyone, members, inquiry->budgets,
                                  PP_MIN(inquiry->work, pp_council_work_left(council))};
    if (!pp_attempt_run(attempt, question, task, &inquiry->outcome) ||
        (inquiry->outcome == PP_ROUTED &&
         (!pp_attempt_polish(attempt, clerk->budgets) ||
          !write_plan(council, ledger->routes, &inquiry->keys, task->fault))) ||
        !pp_copy_routes(inquiry->routes, ledger->routes, members, task->fault))
        return false;
    if (inquiry->outcome == PP_REFUTED && !is_moot(council, task->index) &&
        !strengthen(council, clerk, inquiry))
        return false;
    for (int m = 0; m < members; m++) inquiry->stalled[m] -= council->stalled[m];
    inquiry->work_done = ledger->work;
    inquiry->nodes = attempt->nodes;
    atomic_store(&inquiry->is_answered, true);
    return true;
}

int64_t pp_council_find(const pp_council *council, const int64_t *budgets) {
    for (size_t row = council->found.plans.count; row-- > 0;)
        if (covers(pp_council_costs(council, row), budgets, council->team.members)) return (int64_t)row;
    return -1;
}

static bool keep_plan(pp_council *council, pp_inquiry *inquiry, pp_fault *fault) {
    pp_findings *found = &council->found;
    int64_t *costs = council->costs;
    for (int m = 0; m < found->members; m++)
        if ((costs[m] = inquiry->routes[m].cost) == PP_TOO_DEAR) return pp_fail_overflow(fault);
    if (pp_council_find(council, costs) >= 0) return true;
    for (size_t row = found->plans.count; row-- > 0;)
        if (covers(costs, pp_council_costs(council, row), found->members)) pp_findings_remove(found, row);
    pp_keyframes keys = inquiry->keys;
    inquiry->keys = (pp_keyframes){0};
    return pp_findings_add(found, true, costs, &keys, fault);
}

static bool keep_core(pp_council *council, const pp_terms *core, pp_fault *fault) {
    bool can_be_met = false;
    for (size_t k = 0; k < core->count; k++) can_be_met |= core->items[k].least != PP_ENDLESS;
    return (can_be_met || PP_APPEND(council->stuck, core->items, core->count, fault)) &&
           pp_cores_add(&council->cores, core, fault);
}

static bool take_answer(pp_council *council, pp_inquiry *inquiry, uint32_t failures_before, pp_fault *fault) {
    council->work += inquiry->work_done;
    for (int m = 0; m < council->team.members; m++)
        council->stalled[m] = PP_MAX(council->stalled[m] + inquiry->stalled[m], 0);
    council->nodes += inquiry->nodes;
    return (inquiry->outcome != PP_ROUTED || keep_plan(council, inquiry, fault)) &&
           (inquiry->outcome != PP_REFUTED || keep_core(council, &inquiry->core, fault)) &&
           (council->asked == 1 ||
            pp_lessons_merge(&council->lessons, &inquiry->lessons, failures_before, fault)) &&
           pp_copy_routes(council->seed, inquiry->routes, council->team.members, fault);
}

bool pp_council_sit(pp_council *council, size_t count, pp_fault *fault) {
    council->asked = count;
    for (pp_inquiry *inquiry = council->inquiries; inquiry < council->inquiries + count; inquiry++) {
        atomic_store(&inquiry->is_answered, false);
        inquiry->keys.count = 0;
        memcpy(inquiry->stalled, council->stalled, (size_t)council->team.members * sizeof *council->stalled);
    }
    pp_lessons_prune(&council->lessons);
    uint32_t failures = council->lessons.failures;
    /* A round without inquiries still looks at the limits. */
    bool finished = pp_parallel_for(council->control, "searching", PP_MAX(count, 1), answer, council, fault),
         kept = true;
    for (size_t k = 0; kept && k < count; k++) {
        pp_inquiry *inquiry = &council->inquiries[k];
        inquiry->is_taken = atomic_load(&inquiry->is_answered) && !is_moot(council, k);
        kept = !inquiry->is_taken || take_answer(council, inquiry, failures, fault);
    }
    return finished && kept;
}
