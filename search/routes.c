#include "search/routes.h"

#include "search/prospects.h"
#include "search/thresholds.h"

#include <string.h>

struct pp_route_search {
    const pp_model *model;
    const pp_group *group;
    pp_search_terms terms;
    pp_council council;
    pp_prospects prospects;
    pp_threshold threshold;
    int64_t *best; /* the costs of the plan that one objective stands at */
    bool ran_out, gave_up_ties;
};

static double weight_of(const pp_route_search *search, int member) {
    return pp_aim_weight(&search->terms.aim, search->group->robots[member]);
}

static bool set_up(pp_route_search *search, pp_control *control, pp_fault *fault) {
    pp_arena *arena = &search->council.arena;
    pp_threshold *threshold = &search->threshold;
    int members = search->group->count;
    double *weights;
    if (!pp_council_init(&search->council, search->model, search->group, control, fault) ||
        !PP_NEW(arena, weights, members, fault) || !PP_NEW(arena, threshold->slope, members, fault) ||
        !PP_NEW(arena, threshold->origin, members, fault) || !PP_NEW(arena, threshold->cap, members, fault) ||
        !PP_NEW(arena, search->best, members, fault))
        return false;
    bool seeks_sum = pp_aim_is_sum(&search->terms.aim);
    for (int m = 0; m < members; m++) {
        weights[m] = seeks_sum ? weight_of(search, m) : 1;
        threshold->cap[m] = PP_ENDLESS;
    }
    search->prospects = (pp_prospects){.council = &search->council,
                                       .weights = weights,
                                       .seeks_sum = seeks_sum,
                                       .epsilon = search->terms.epsilon};
    return pp_prospects_begin(&search->prospects, fault);
}

pp_route_search *pp_routes_create(const pp_model *model, const pp_group *group, pp_search_terms terms,
                                  bool with_plans, int64_t work, pp_control *control, pp_fault *fault) {
    pp_route_search *search;
    if (!PP_ALLOC(search, 1, fault)) return NULL;
    *search = (pp_route_search){.model = model, .group = group, .terms = terms};
    bool ok = set_up(search, control, fault);
    search->council.work_limit = work;
    search->council.keeps_plans = with_plans;
    search->council.seeks_front = terms.aim.kind == PP_AIM_PARETO;
    if (!ok) pp_routes_destroy(search);
    return ok ? search : NULL;
}

void pp_routes_destroy(pp_route_search *search) {
    if (!search) return;
    pp_prospects_free(&search->prospects);
    pp_council_free(&search->council);
    free(search);
}

bool pp_routes_ran_out(const pp_route_search *search) { return search->ran_out; }

static bool may_go_on(pp_route_search *search) {
    search->ran_out |= pp_council_work_left(&search->council) <= 0;
    return !search->ran_out;
}

/* Without budgets a plan is usually easy to find. Where it is not, tight budgets keep the attempts small, so
 * the two take turns. */
bool pp_routes_find_any(pp_route_search *search, bool *has_plan, pp_fault *fault) {
    pp_council *council = &search->council;
    for (int64_t next_try = 0;
         council->found.plans.count == 0 && council->stuck.count == 0 && may_go_on(search);) {
        if (council->work < next_try) {
            if (!pp_prospects_advance(&search->prospects, fault)) return false;
            continue;
        }
        for (int m = 0; m < council->team.members; m++) council->inquiries->budgets[m] = PP_ENDLESS;
        council->inquiries->work = council->work + 10000 * (int64_t)council->team.members;
        if (!pp_council_sit(council, 1, fault)) return false;
        next_try = 2 * council->work;
    }
    *has_plan = council->found.plans.count > 0;
    return true;
}

static bool lower(pp_route_search *search, int64_t work, pp_fault *fault) {
    int64_t left = pp_council_work_left(&search->council);
    bool is_proved;
    search->threshold.work = PP_MIN(work, left);
    if (!pp_lower_threshold(&search->council, &search->threshold, search->best, &is_proved, fault))
        return false;
    *(work < left ? &search->gave_up_ties : &search->ran_out) |= !is_proved;
    return true;
}

static bool lower_member(pp_route_search *search, int member, int64_t work, pp_fault *fault) {
    for (int m = 0; m < search->group->count; m++)
        search->threshold.slope[m] = m == member, search->threshold.origin[m] = 0;
    return lower(search, work, fault);
}

/* Lowers one robot's cost after another, by falling weight, and never lets those before get worse. With
 * `capped` no robot may get worse at all, which makes any plan minimal. That is not worth much more than the
 * optimum was. */
static bool descend(pp_route_search *search, bool capped, pp_fault *fault) {
    const int64_t least_work = 20000000;
    int members = search->group->count;
    int64_t end = 2 * search->council.work + least_work;
    bool *done;
    if (!PP_NEW(&search->council.arena, done, members, fault)) return false;
    for (int rank = 0; rank < members; rank++) {
        int next = -1;
        for (int m = 0; m < members; m++) {
            if (capped || done[m]) search->threshold.cap[m] = search->best[m];
            if (!done[m] && (next < 0 || weight_of(search, m) > weight_of(search, next))) next = m;
        }
        if (!lower_member(search, next, capped ? PP_MAX(end - search->council.work, 0) / 3 : PP_ENDLESS,
                          fault))
            return false;
        done[next] = true;
    }
    return true;
}

static bool lower_greatest(pp_route_search *search, double *ideal, pp_fault *fault) {
    bool is_chebyshev = search->terms.aim.kind == PP_AIM_CHEBYSHEV;
    int members = search->group->count;
    int64_t *least;
    if (!PP_NEW(&search->council.arena, least, members, fault)) return false;
    for (int m = 0; is_chebyshev && m < members; m++) {
        if (!lower_member(search, m, PP_ENDLESS, fault)) return false;
        least[m] = search->best[m];
        if (!search->ran_out) ideal[search->group->robots[m]] = pp_loss_of_cost(least[m], search->model->dt);
    }
    for (int m = 0; m < members; m++)
        search->threshold.slope[m] = weight_of(search, m), search->threshold.origin[m] = least[m];
    search->threshold.epsilon = search->terms.epsilon;
    return lower(search, PP_ENDLESS, fault) && (search->terms.epsilon > 0 || descend(search, true, fault));
}

/* The least sum is minimal already, but for robots whose weight is lost in it. */
static bool break_sum_ties(pp_route_search *search, pp_fault *fault) {
    const pp_council *council = &search->council;
    double least = INFINITY, lightest = INFINITY;
    for (size_t row = 0; row < council->found.plans.count; row++) {
        const int64_t *costs = pp_council_costs(council, row);
        double sum = 0;
        for (int m = 0; m < council->team.members; m++) {
            sum += weight_of(search, m) * (double)costs[m];
            lightest = pp_least(lightest, weight_of(search, m) *
                                              (double)PP_MAX(council->team.tracks[m]->excess_unit, 1));
        }
        if (sum < least) memcpy(search->best, costs, (size_t)council->team.members * sizeof *costs);
        least = pp_least(least, sum);
    }
    return search->terms.epsilon > 0 || lightest > 1e-12 * least || descend(search, true, fault);
}

static void keep_best_only(pp_route_search *search) {
    size_t kept = (size_t)pp_council_find(&search->council, search->best);
    for (size_t row = search->council.found.plans.count; row-- > 0;)
        if (row != kept) pp_findings_remove(&search->council.found, row);
}

bool pp_routes_finish(pp_route_search *search, double *ideal, pp_fault *fault) {
    const pp_aim *aim = &search->terms.aim;
    bool ok = true, uses_boxes = aim->kind == PP_AIM_PARETO || pp_aim_is_sum(aim);
    if (search->council.found.plans.count == 0) return true;
    memcpy(search->best, pp_council_costs(&search->council, 0),
           (size_t)search->group->count * sizeof *search->best);
    while (ok && uses_boxes && !pp_prospects_are_over(&search->prospects) && may_go_on(search))
        ok = pp_prospects_advance(&search->prospects, fault);
    if (!ok || search->ran_out || aim->kind == PP_AIM_PARETO) return ok;
    ok = uses_boxes                          ? break_sum_ties(search, fault)
         : aim->kind == PP_AIM_LEXICOGRAPHIC ? descend(search, false, fault)
                                             : lower_greatest(search, ideal, fault);
    if (ok) keep_best_only(search);
    return ok;
}

void pp_routes_collect(pp_route_search *search, pp_findings *found) {
    *found = search->council.found;
    search->council.found = (pp_findings){.members = found->members};
}

void pp_routes_add_effort(const pp_route_search *search, pp_effort *effort) {
    effort->gave_up_ties |= search->gave_up_ties;
    effort->nodes += (double)search->council.nodes;
    effort->cores += (double)search->council.cores.ends.count;
}

void pp_routes_find_stuck(const pp_route_search *search, pp_group *robots) {
    const pp_terms *stuck = &search->council.stuck;
    robots->count = (int)stuck->count;
    for (size_t k = 0; k < stuck->count; k++)
        robots->robots[k] = search->group->robots[stuck->items[k].member];
}
