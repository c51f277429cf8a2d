#include "api/job.h"

#include "dp/wavefront.h"
#include "search/orders.h"
#include "search/routes.h"

#include <stdlib.h>

/* One group's search: by passing orders if all of it is on paths, and otherwise by routes. */
typedef struct {
    const pp_group *group;
    pp_order_search *orders;
    pp_route_search *routes;
    bool was_swept;
} group_search;

/* A small, tight puzzle is best solved with all of its robots merged, which is what the sweep does. So where
 * that fits, the search gets only about as much work as it would take. */
static int64_t work_before_sweeping(const pp_job *job, const pp_group *group) {
    const double least_work = 200000;
    double states = 1;
    for (int m = 0; m < group->count; m++) states *= job->model->tracks[group->robots[m]].position_count;
    if (pp_wavefront_bytes(group->count, states, false) > (double)job->control.memory_limit / 2)
        return INT64_MAX;
    return (int64_t)pp_least(least_work + states * pow(2, group->count - 2), 0x1p62);
}

static bool begin(pp_job *job, pp_search_terms terms, bool with_plans, group_search *search, bool *has_plan) {
    if (pp_all_on_paths(job->model->scene, search->group))
        return (search->orders =
                    pp_orders_create(job->model, search->group, terms, &job->control, job->fault)) &&
               pp_orders_find_any(search->orders, has_plan, job->fault);
    search->routes = pp_routes_create(job->model, search->group, terms, with_plans,
                                      work_before_sweeping(job, search->group), &job->control, job->fault);
    return search->routes && pp_routes_find_any(search->routes, has_plan, job->fault);
}

static bool ran_out(const group_search *search) {
    return search->routes && pp_routes_ran_out(search->routes);
}

static void end(group_search *search) {
    pp_orders_free(search->orders);
    pp_routes_destroy(search->routes);
}

bool pp_search_has_plan(pp_job *job, const pp_group *robots, bool *has_plan) {
    group_search search = {.group = robots};
    bool ok = begin(job, (pp_search_terms){0}, false, &search, has_plan) &&
              (!ran_out(&search) || pp_sweep_has_plan(job, robots, has_plan));
    end(&search);
    return ok;
}

static bool explain_priorities(pp_job *job, const pp_group *group) {
    group_search search = {.group = group};
    bool has_plan = false;
    int robots[2] = {group->robots[0], group->robots[1]};
    bool ok = begin(job, (pp_search_terms){0}, false, &search, &has_plan) &&
              (!has_plan || pp_orders_find_outranked(search.orders, robots, job->fault));
    end(&search);
    if (ok && has_plan) pp_blame_priorities(job, robots[0], robots[1]);
    return ok && (has_plan || pp_blame_group(job, group));
}

static bool explain_failure(pp_job *job, const group_search *search) {
    if (job->options.priorities) return explain_priorities(job, search->group);
    pp_group stuck = *search->group;
    if (search->routes) {
        if (!PP_NEW(&job->solution->front.arena, stuck.robots, stuck.count, job->fault)) return false;
        pp_routes_find_stuck(search->routes, &stuck);
    }
    return pp_blame_group(job, &stuck);
}

static bool keep_findings(pp_job *job, const group_search *search) {
    pp_front *front = &job->solution->front;
    pp_findings found = {0};
    if (search->orders) pp_orders_add_effort(search->orders, &job->solution->effort);
    if (search->routes) pp_routes_add_effort(search->routes, &job->solution->effort);
    if (search->was_swept || (!search->orders && !search->routes)) return true;
    if (search->routes) pp_routes_collect(search->routes, &found);
    bool ok = (search->routes ||
               pp_orders_collect(search->orders, job->options.keep != PP_KEEP_LOSSES, &found, job->fault)) &&
              pp_findings_to_factor(&found, job->model->dt, &front->arena,
                                    &front->factors[search->group - job->model->groups], job->fault);
    pp_findings_free(&found);
    return ok;
}

static bool sweep_instead(pp_job *job, group_search *search) {
    return search->was_swept = pp_sweep_into_front(job, (int)(search->group - job->model->groups));
}

static int by_size(const void *a, const void *b) {
    const pp_group *x = ((const group_search *)a)->group, *y = ((const group_search *)b)->group;
    return x->count != y->count ? x->count - y->count : (int)(x - y);
}

/* Every group gets a plan before any is finished, and the small ones are finished first. So a stop leaves as
 * much as it can. */
static bool search_groups(pp_job *job, group_search *searches, double *ideal) {
    const pp_search_terms terms = {job->aim, job->options.epsilon, job->options.priorities};
    const pp_solution_status *status = &job->solution->status;
    group_search *last = searches + job->model->group_count;
    qsort(searches, (size_t)job->model->group_count, sizeof *searches, by_size);
    for (group_search *search = searches; search < last && *status != PP_STATUS_INFEASIBLE; search++) {
        bool has_plan;
        if (!begin(job, terms, job->options.keep != PP_KEEP_LOSSES, search, &has_plan) ||
            (ran_out(search) ? !sweep_instead(job, search) : !has_plan && !explain_failure(job, search)))
            return false;
    }
    for (group_search *search = searches; search < last && *status != PP_STATUS_INFEASIBLE; search++) {
        if (search->was_swept) continue;
        if (search->orders ? !pp_orders_finish(search->orders, ideal, job->fault)
                           : !pp_routes_finish(search->routes, ideal, job->fault))
            return false;
        if (ran_out(search) && !sweep_instead(job, search)) return false;
    }
    return true;
}

bool pp_search_groups(pp_job *job) {
    pp_solution *solution = job->solution;
    int groups = job->model->group_count, robots = job->model->scene->robot_count;
    group_search *searches;
    double *ideal;
    if (!PP_NEW(&solution->front.arena, searches, groups, job->fault) ||
        !PP_NEW(&solution->front.arena, ideal, robots, job->fault))
        return false;
    for (int g = 0; g < groups; g++) searches[g].group = &job->model->groups[g];
    for (int i = 0; i < robots; i++) ideal[i] = INFINITY;
    job->aim.ideal = ideal;

    bool finished = search_groups(job, searches, ideal),
         kept = finished || job->fault->kind == PP_FAULT_STOPPED;
    for (int g = 0; g < groups; g++) {
        kept = kept && (solution->status == PP_STATUS_INFEASIBLE || keep_findings(job, &searches[g]));
        end(&searches[g]);
    }
    return finished && kept;
}
