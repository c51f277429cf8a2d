/* From a scene to a solution: the stages in order. */
#include "api/job.h"

#include "core/format.h"
#include "core/module.h"
#include "roadmap/step.h"

static bool choose_dt(pp_job *job, const pp_scene *scene, double *dt) {
    *dt = job->options.dt > 0 ? job->options.dt : scene->dt;
    return *dt > 0 || pp_choose_dt(scene, dt, job->fault);
}

/* With a very fine dt even the tables are costly, so the groups are first found with a coarse one. */
static bool refuse_early(pp_job *job, const pp_scene *scene, double dt) {
    const double many_steps = 20000, probe_steps = 250;
    double longest = 0, positions;
    for (int i = 0; i < scene->robot_count; i++) {
        const pp_robot *robot = &scene->robots[i];
        if (!pp_track_measure(robot, dt, &positions, job->fault)) return false;
        if (!robot->roadmap || positions > 8.0 * robot->roadmap->node_count)
            longest = pp_most(longest, positions);
    }
    if (longest < many_steps) return true;
    pp_model coarse;
    bool fits;
    bool ok = pp_model_init(&coarse, scene, dt * longest / probe_steps, job->fault) &&
              pp_model_find_conflicts(&coarse, &job->control, job->fault) &&
              pp_sweep_fits(job, scene, coarse.groups, coarse.group_count, dt, &fits) &&
              (fits || pp_refuse_sweep(job, scene, coarse.groups, coarse.group_count, dt));
    pp_model_free(&coarse);
    return ok;
}

/* One empty factor for each group. If the run stopped before there were groups, all robots form one. */
static bool start_front(pp_job *job) {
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

static void load_hdf5_early(void) {
    pp_fault ignored; /* saving will report it */
    const pp_hdf5_functions *hdf5 = pp_module_load("hdf5", &ignored);
    if (hdf5) hdf5->warm_up();
}

static bool sweep_group(pp_job *job, int group) {
    pp_solution *solution = job->solution;
    pp_findings found = {0};
    bool ok = pp_sweep_group(job, group, &found) &&
              pp_findings_to_factor(&found, job->model->dt, &solution->front.arena,
                                    &solution->front.factors[group], job->fault) &&
              (found.plans.count > 0 || solution->status == PP_STATUS_INFEASIBLE ||
               pp_blame_group(job, &job->model->groups[group]));
    pp_findings_free(&found);
    return ok;
}

static bool sweep_groups(pp_job *job) {
    const double quick_states = 4e6;
    const pp_model *model = job->model;
    pp_solution *solution = job->solution;
    bool fits;
    if (!pp_sweep_fits(job, model->scene, model->groups, model->group_count, model->dt, &fits)) return false;
    /* Other states may have plans, so a field is still worth a short wait. */
    pp_blame_obvious(job);
    if (solution->status == PP_STATUS_INFEASIBLE &&
        !(fits && job->keeps_field && solution->states <= quick_states))
        return true;
    /* A hopeless pair is a better answer than a refusal. */
    for (int g = 0; !fits && g < model->group_count; g++) {
        if (model->groups[g].count > 2 && !pp_blame_pair(job, &model->groups[g])) return false;
        if (solution->status == PP_STATUS_INFEASIBLE) return true;
    }
    if (!fits) return pp_refuse_sweep(job, model->scene, model->groups, model->group_count, model->dt);

    if (job->keeps_field && !PP_NEW(&solution->front.arena, solution->fields, model->group_count, job->fault))
        return false;
    if (job->keeps_field) job->control.errand = load_hdf5_early;
    for (int g = 0; g < model->group_count; g++)
        if (!sweep_group(job, g)) return false;
    if (solution->status != PP_STATUS_INFEASIBLE) solution->status = PP_STATUS_OPTIMAL;
    return true;
}

static bool accept_aim(pp_job *job, const pp_scene *scene) {
    pp_aim *aim = &job->aim;
    aim->kind = (pp_aim_kind)job->options.objective;
    if (!pp_accept_weights(&job->options, scene, &job->solution->front.arena, &aim->weights, job->fault))
        return false;
    if (aim->weights && aim->kind < PP_AIM_WEIGHTED)
        return pp_fail(
            job->fault, PP_FAULT_INPUT,
            "the objective %s takes no weights; use --objective weighted, chebyshev or lexicographic",
            pp_aim_names[aim->kind]);
    if (!aim->weights && aim->kind == PP_AIM_WEIGHTED)
        return pp_fail(job->fault, PP_FAULT_INPUT,
                       "the objective weighted needs --weights, one for each of the %d robots",
                       scene->robot_count);
    job->solution->aim = *aim;
    job->keeps_field = job->options.keep == PP_KEEP_FIELD && !pp_aim_is_sum(aim);
    return true;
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

/* A sweep has nothing to show until it is done. */
static void record_stop(pp_job *job) {
    pp_solution *solution = job->solution;
    solution->stopped = true;
    solution->status = PP_STATUS_UNKNOWN;
    pp_format(solution->reason, sizeof solution->reason, "%s", job->fault->message);
    pp_solution_drop_fields(solution);
    for (int g = 0; g < solution->front.factor_count; g++) solution->front.factors[g].size = 0;
}

static bool solve(pp_job *job, const pp_scene *scene) {
    pp_solution *solution = job->solution;
    double began = pp_clock(), dt;
    *solution = (pp_solution){.status = PP_STATUS_UNKNOWN,
                              .value = NAN,
                              .threads = job->control.threads,
                              .time_limit = job->options.time_limit,
                              .memory_limit = (double)job->options.memory_limit};
    pp_format(solution->method, sizeof solution->method, "%s", pp_method_name(PP_METHOD_SWEEP));
    if (!accept_aim(job, scene) || !choose_dt(job, scene, &dt)) return false;

    bool going = refuse_early(job, scene, dt);
    if ((!going && job->fault->kind != PP_FAULT_STOPPED) || !pp_model_init(job->model, scene, dt, job->fault))
        return false;
    going = going && pp_model_find_conflicts(job->model, &job->control, job->fault);
    if (!start_front(job)) return false;
    if (!going || !sweep_groups(job)) {
        if (job->fault->kind != PP_FAULT_STOPPED) return false;
        record_stop(job);
    }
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
        made->scene = pp_scene_share(scene);
        job.model = &made->model;
        job.solution = &made->solution;
        ok = solve(&job, scene);
    }
    return pp_deliver(ok, made, result, &fault, error);
}
