/* From a scene to a solution: the stages in order. */
#include "api/free_job.h"

#include "api/callback.h"
#include "core/format.h"
#include "roadmap/step.h"

static bool accept_aim(pp_job *job, const pp_scene *scene) {
    pp_aim *aim = &job->aim;
    aim->kind = (pp_aim_kind)job->options.objective;
    const char *name = pp_aim_names[aim->kind];
    if (!pp_accept_weights(&job->options, scene, &job->solution->front.arena, &aim->weights, job->fault))
        return false;
    if (aim->weights && aim->kind < PP_AIM_WEIGHTED)
        return pp_fail(
            job->fault, PP_FAULT_INPUT,
            "the objective %s takes no weights; use --objective weighted, chebyshev or lexicographic", name);
    if (!aim->weights && aim->kind == PP_AIM_WEIGHTED)
        return pp_fail(job->fault, PP_FAULT_INPUT,
                       "the objective weighted needs --weights, one for each of the %d robots",
                       scene->robot_count);
    if (job->options.epsilon > 0 && aim->kind > PP_AIM_WEIGHTED)
        return pp_fail(job->fault, PP_FAULT_INPUT,
                       "the objective %s takes no --epsilon; use pareto, sum, weighted or makespan", name);
    job->solution->aim = *aim;
    job->keeps_field = job->options.keep == PP_KEEP_FIELD && !pp_aim_is_sum(aim);
    return true;
}

static bool accept_method(pp_job *job, const pp_scene *scene) {
    const pp_options *options = &job->options;
    if (options->grid != 0 || options->directions != 0 || options->weight_vector_count > 1)
        return pp_fail(
            job->fault, PP_FAULT_INPUT,
            "--grid, --directions and several vectors of --weights are for --method free-space; remove them");

    if (options->priorities && job->method == PP_METHOD_SWEEP)
        return pp_fail(job->fault, PP_FAULT_INPUT,
                       "--priorities needs --method search: whom a robot waits for is not part of a state");
    if (!pp_accept_scheduling(job, scene)) return false;
    if (job->method == PP_METHOD_BOXES) return pp_accept_boxes(job, scene);
    if (options->priorities) job->method = PP_METHOD_SEARCH;
    for (const pp_robot *robot = scene->robots;
         (pp_job_schedules(job) || options->priorities) && robot < scene->robots + scene->robot_count;
         robot++)
        if (robot->roadmap)
            return pp_fail_at(job->fault, robot->place,
                              "robot '%s' is on a roadmap, and %s%s is for fixed paths; use %s", robot->name,
                              options->priorities ? "--priorities" : "--method ",
                              options->priorities ? "" : pp_method_name(job->method),
                              options->priorities ? "--objective lexicographic" : "--method sweep or search");
    return true;
}

static bool leaves_robots_free(const pp_options *options, const pp_scene *scene) {
    pp_fault unsuited;
    return options->on == PP_ON_AUTO && !options->collide && options->epsilon == 0 && !options->priorities &&
           (options->objective == PP_OBJECTIVE_PARETO || options->objective == PP_OBJECTIVE_SUM ||
            options->objective == PP_OBJECTIVE_WEIGHTED) &&
           pp_suits_free_space(scene, &unsuited);
}

static bool accept_options(pp_job *job, const pp_scene *scene) {
    job->method = job->options.method;
    if (job->options.collide && job->method > PP_METHOD_SEARCH)
        return pp_fail(
            job->fault, PP_FAULT_INPUT,
            "a collision callback judges steps, and the method %s has none; use the sweep or the search",
            pp_method_name(job->method));
    if (job->method == PP_METHOD_AUTO && leaves_robots_free(&job->options, scene))
        job->method = PP_METHOD_FREE_SPACE;
    return job->method == PP_METHOD_FREE_SPACE
               ? pp_accept_scheduling(job, scene) && pp_accept_free_space(job, scene)
               : accept_aim(job, scene) && accept_method(job, scene);
}

/* The sweep gives more, the whole field, so it is chosen while it fits and takes no more than about
 * a second. */
static bool choose_method(pp_job *job) {
    const double most_work = 1e8;
    const pp_model *model = job->model;
    bool sweeps = job->options.epsilon == 0;
    for (const pp_group *group = model->groups; sweeps && group < model->groups + model->group_count;
         group++) {
        double work =
            pp_all_on_paths(model->scene, group) ? pow(3, PP_MAX(group->count - 4, 0)) : pow(2, group->count);
        for (int m = 0; m < group->count; m++) work *= model->tracks[group->robots[m]].position_count;
        sweeps = work <= most_work;
    }
    if (sweeps && !pp_sweeps_fit(job, &sweeps)) return false;
    job->method = sweeps ? PP_METHOD_SWEEP : PP_METHOD_SEARCH;
    return true;
}

bool pp_start_front(pp_job *job) {
    job->solution->states = 0;
    const pp_model *model = job->model;
    pp_front *front = &job->solution->front;
    front->robot_count = model->scene->robot_count;
    front->factor_count = PP_MAX(model->group_count, 1);
    if (!PP_NEW(&front->arena, front->factors, front->factor_count, job->fault)) return false;
    for (int g = 0; g < front->factor_count; g++) {
        pp_factor *factor = &front->factors[g];
        factor->robot_count = model->group_count > 0 ? model->groups[g].count : front->robot_count;
        if (!PP_NEW(&front->arena, factor->robots, factor->robot_count, job->fault)) return false;
        double states = 1;
        for (int m = 0; m < factor->robot_count; m++) {
            factor->robots[m] = model->group_count > 0 ? model->groups[g].robots[m] : m;
            states *= model->tracks[factor->robots[m]].position_count;
        }
        job->solution->states += states;
    }
    return true;
}

static bool run_method(pp_job *job) {
    const double quick_states = 4e6;
    pp_solution *solution = job->solution;
    if (job->method == PP_METHOD_BOXES) return pp_plan_by_boxes(job);
    if (job->method == PP_METHOD_FREE_SPACE) return pp_plan_in_free_space(job);
    /* A schedule needs no tables, but its pictures do. */
    if (pp_job_schedules(job))
        return (job->options.keep == PP_KEEP_LOSSES ||
                pp_model_find_conflicts(job->model, &job->control, job->fault)) &&
               pp_schedule_robots(job);
    if (job->method == PP_METHOD_AUTO && !choose_method(job)) return false;
    job->keeps_field &= job->method == PP_METHOD_SWEEP;
    /* Other states may have plans, so a field is still worth a short wait. */
    pp_blame_obvious(job);
    if (solution->status == PP_STATUS_INFEASIBLE && !(job->keeps_field && solution->states <= quick_states))
        return true;
    if (job->method == PP_METHOD_SWEEP && !pp_admit_sweeps(job)) return false;
    if (solution->status == PP_STATUS_INFEASIBLE && !job->keeps_field) return true;
    if (!(job->method == PP_METHOD_SWEEP ? pp_sweep_groups(job) : pp_search_groups(job))) return false;
    solution->epsilon = job->method == PP_METHOD_SEARCH ? job->options.epsilon : 0;
    if (solution->status != PP_STATUS_INFEASIBLE)
        solution->status = solution->epsilon > 0 ? PP_STATUS_FEASIBLE : PP_STATUS_OPTIMAL;
    return true;
}

static void record_stop(pp_job *job) {
    pp_solution *solution = job->solution;
    bool has_plans = true;
    pp_solution_drop_fields(solution);
    if (solution->status == PP_STATUS_INFEASIBLE) return;
    for (int g = 0; g < solution->front.factor_count; g++) has_plans &= solution->front.factors[g].size > 0;
    for (int g = 0; !has_plans && g < solution->front.factor_count; g++) solution->front.factors[g].size = 0;
    solution->stopped = true;
    solution->status = has_plans ? PP_STATUS_FEASIBLE : PP_STATUS_UNKNOWN;
    pp_format(solution->reason, sizeof solution->reason, "%s", job->fault->message);
}

/* For one objective, leaves just the strategy that it picks. */
static bool apply_aim(pp_job *job) {
    pp_front *front = &job->solution->front;
    int *rows;
    return job->aim.kind == PP_AIM_PARETO || front->size == 0 ||
           (PP_NEW(&front->arena, rows, front->factor_count, job->fault) &&
            pp_aim_pick(&job->aim, front, rows, &job->solution->value, job->fault) &&
            pp_front_keep(front, rows, job->fault));
}

/* The scene may be exchanged for one in which the free robots have ways. */
static bool solve(pp_job *job, pp_scene **scene) {
    pp_solution *solution = job->solution;
    double began = pp_clock(), dt = job->options.dt > 0 ? job->options.dt : (*scene)->dt;
    *solution = (pp_solution){.status = PP_STATUS_UNKNOWN,
                              .value = NAN,
                              .priorities = job->options.priorities,
                              .used_callback = job->options.collide != NULL,
                              .program_version = pp_version(),
                              .threads = job->control.threads,
                              .time_limit = job->options.time_limit,
                              .memory_limit = (double)job->options.memory_limit};
    if (!accept_options(job, *scene) || !pp_accept_ways(job, *scene) || !pp_accept_checkpoints(job, *scene))
        return false;
    bool going = !(*scene)->site || pp_prepare_workspace(job, scene, &dt);
    if ((!going && job->fault->kind != PP_FAULT_STOPPED) ||
        (dt == 0 && !pp_choose_dt(*scene, &dt, job->fault)))
        return false;
    const bool is_settled = solution->status == PP_STATUS_INFEASIBLE;

    going = going && pp_admit_early(job, *scene, dt);
    if (!going && job->fault->kind != PP_FAULT_STOPPED) return false;
    going = pp_model_init(job->model, *scene, dt, &job->control, job->fault) && going;
    if (!going && job->fault->kind != PP_FAULT_STOPPED) return false;
    pp_callback callback = {&job->options, job->model};
    job->model->test = pp_callback_test(&callback);
    going = going && (is_settled || pp_job_schedules(job) || job->method == PP_METHOD_BOXES ||
                      job->method == PP_METHOD_FREE_SPACE ||
                      pp_model_find_conflicts(job->model, &job->control, job->fault));
    job->model->test = (pp_move_test){0};
    if (!pp_start_front(job)) return false;
    if (!going || (!is_settled && !run_method(job))) {
        if (job->fault->kind != PP_FAULT_STOPPED) return false;
        record_stop(job);
    }
    pp_qualify_blame(job);
    pp_format(solution->method, sizeof solution->method, "%s", pp_method_name(job->method));
    solution->seconds = pp_clock() - began;
    return pp_front_index(&solution->front, job->fault) && apply_aim(job);
}

pp_code pp_solve(const pp_scene *scene, const pp_options *options, pp_result **result, pp_error *error) {
    pp_fault fault;
    pp_job job = {.fault = &fault};
    pp_result *made = NULL;
    bool ok = PP_GIVEN(scene, &fault) && PP_GIVEN(result, &fault) &&
              pp_accept_options(options, &job.options, &job.control, &fault) && PP_ALLOC(made, 1, &fault);
    if (ok) {
        made->scene = pp_scene_share(scene->original ? scene->original : scene);
        job.model = &made->model;
        job.solution = &made->solution;
        ok = solve(&job, &made->scene);
    }
    return pp_deliver(ok, made, result, &fault, error);
}
