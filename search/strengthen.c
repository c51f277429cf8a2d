#include "search/strengthen.h"

static const pp_term *find_term(const pp_terms *core, int member) {
    for (size_t k = 0; k < core->count; k++)
        if (core->items[k].member == member) return &core->items[k];
    return NULL;
}

/* The member's least cost in the plans so far that meet no other term. */
static int64_t known_to_be_enough(const pp_strengthening *job, int member) {
    int64_t enough = PP_ENDLESS;
    for (size_t row = 0; row < job->found->plans.count; row++) {
        const int64_t *costs = job->found->costs.items + row * job->found->members;
        bool counts = costs[member] < enough;
        for (const pp_term *term = job->core->items; counts && term < job->core->items + job->core->count;
             term++)
            counts = term->member == member || costs[term->member] < term->least;
        if (counts) enough = costs[member];
    }
    return enough;
}

/* Asks whether the core still holds if one member has a larger budget. If so it becomes the new proof's. */
static bool try_budget(pp_strengthening *job, int member, int64_t budget, pp_outcome *outcome) {
    pp_ledger *ledger = &job->attempt->ledger;
    pp_terms *core = job->core;
    int64_t *stalled = job->stalled && budget == PP_ENDLESS ? &job->stalled[member] : NULL;
    for (size_t k = 0; k < core->count; k++) {
        const pp_term *term = &core->items[k];
        job->budgets[job->present[k] = term->member] =
            term->member == member ? budget : term->least - (term->least != PP_ENDLESS);
    }
    int64_t began = ledger->work, work = job->work + (stalled ? *stalled / 2 : 0);
    const pp_question question = {job->present, (int)core->count, job->budgets,
                                  PP_MIN(work, job->work_limit - began)};
    if (!pp_attempt_run(job->attempt, question, ledger->task, outcome)) return false;
    if (stalled && *outcome == PP_UNDECIDED) *stalled += ledger->work - began;
    if (stalled && *outcome == PP_REFUTED) *stalled /= 2;
    if (*outcome != PP_REFUTED) return true;
    core->count = 0;
    return PP_APPEND(*core, ledger->blame.terms.items, ledger->blame.terms.count, ledger->task->fault);
}

/* A plan with no limit on the member shows what would be enough, and is often the best there is. */
static bool strengthen_term(pp_strengthening *job, int member) {
    const pp_term *term = find_term(job->core, member);
    int64_t enough = term ? known_to_be_enough(job, member) : 0;
    pp_outcome outcome = PP_ROUTED;
    for (bool halves = false; term && term->least < enough && outcome != PP_UNDECIDED;
         term = find_term(job->core, member)) {
        int64_t budget = enough == PP_ENDLESS ? PP_ENDLESS
                         : halves             ? term->least + (enough - 1 - term->least) / 2
                                              : enough - 1;
        halves = enough != PP_ENDLESS;
        if (!try_budget(job, member, budget, &outcome)) return false;
        if (outcome == PP_ROUTED) enough = job->attempt->ledger.routes[member].cost;
    }
    return true;
}

bool pp_strengthen(pp_strengthening *job) {
    for (int member = 0; member < job->found->members; member++)
        if (!strengthen_term(job, member)) return false;
    return true;
}
