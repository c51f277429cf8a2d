#include "api/job.h"

#include "search/orders.h"

static pp_search_terms terms_of(const pp_job *job) {
    return (pp_search_terms){job->aim, job->options.epsilon, job->options.priorities};
}

/* Leaves the search, if it could be made, for the caller to free. */
static bool find_any(pp_job *job, const pp_group *robots, pp_order_search **search, bool *has_plan) {
    *search = pp_orders_create(job->model, robots, (pp_search_terms){0}, &job->control, job->fault);
    return *search && pp_orders_find_any(*search, has_plan, job->fault);
}

bool pp_search_has_plan(pp_job *job, const pp_group *robots, bool *has_plan) {
    pp_order_search *search;
    bool ok = find_any(job, robots, &search, has_plan);
    pp_orders_free(search);
    return ok;
}

static bool explain_failure(pp_job *job, const pp_group *group) {
    pp_order_search *search = NULL;
    bool has_plan = false;
    int robots[2] = {group->robots[0], group->robots[1]};
    bool ok =
        !job->options.priorities || (find_any(job, group, &search, &has_plan) &&
                                     (!has_plan || pp_orders_find_outranked(search, robots, job->fault)));
    pp_orders_free(search);
    if (ok && has_plan) pp_blame_priorities(job, robots[0], robots[1]);
    return ok && (has_plan || pp_blame_group(job, group));
}

static bool keep_findings(pp_job *job, int group, pp_order_search *search) {
    pp_front *front = &job->solution->front;
    pp_findings found = {0};
    bool ok =
        pp_orders_collect(search, job->options.keep != PP_KEEP_LOSSES, &found, job->fault) &&
        pp_findings_to_factor(&found, job->model->dt, &front->arena, &front->factors[group], job->fault);
    pp_orders_add_effort(search, &job->solution->effort);
    pp_findings_free(&found);
    return ok;
}

static int by_size(const void *a, const void *b, void *groups) {
    const pp_group *x = (const pp_group *)groups + *(const int *)a,
                   *y = (const pp_group *)groups + *(const int *)b;
    return x->count != y->count ? x->count - y->count : (int)(x - y);
}

/* Every group gets a plan before any is finished, and the small ones are finished first. So a stop leaves as
 * much as it can. */
static bool search_groups(pp_job *job, pp_order_search **searches, int *order, double *ideal) {
    const pp_model *model = job->model;
    for (int g = 0; g < model->group_count; g++) order[g] = g;
    qsort_r(order, (size_t)model->group_count, sizeof *order, by_size, model->groups);
    for (int k = 0; k < model->group_count && job->solution->status != PP_STATUS_INFEASIBLE; k++) {
        const pp_group *group = &model->groups[order[k]];
        bool has_plan = true;
        if (!pp_all_on_paths(model->scene, group)) {
            if (!pp_sweep_into_front(job, order[k])) return false;
            continue;
        }
        pp_order_search *search = searches[order[k]] =
            pp_orders_create(model, group, terms_of(job), &job->control, job->fault);
        if (!search || !pp_orders_find_any(search, &has_plan, job->fault) ||
            (!has_plan && !explain_failure(job, group)))
            return false;
    }
    for (int k = 0; k < model->group_count && job->solution->status != PP_STATUS_INFEASIBLE; k++)
        if (searches[order[k]] && !pp_orders_finish(searches[order[k]], ideal, job->fault)) return false;
    return true;
}

bool pp_search_groups(pp_job *job) {
    pp_solution *solution = job->solution;
    int groups = job->model->group_count, robots = job->model->scene->robot_count, *order;
    pp_order_search **searches =
        pp_arena_alloc(&solution->front.arena, (size_t)groups, sizeof(pp_order_search *), job->fault);
    double *ideal;
    if (!searches || !PP_NEW(&solution->front.arena, order, groups, job->fault) ||
        !PP_NEW(&solution->front.arena, ideal, robots, job->fault))
        return false;
    for (int i = 0; i < robots; i++) ideal[i] = INFINITY;
    job->aim.ideal = ideal;

    bool finished = search_groups(job, searches, order, ideal),
         kept = finished || job->fault->kind == PP_FAULT_STOPPED;
    for (int g = 0; g < groups; g++) {
        if (kept && searches[g] && solution->status != PP_STATUS_INFEASIBLE)
            kept = keep_findings(job, g, searches[g]);
        pp_orders_free(searches[g]);
    }
    return finished && kept;
}
