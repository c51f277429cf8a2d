/* The two scheduling methods: from zones, through one of the solvers, to a verified schedule. */
#include "api/job.h"

#include "collision/verify.h"
#include "core/format.h"
#include "io/output.h"
#include "io/solvers.h"
#include "milp/greedy.h"
#include "search/offsets.h"

#include <string.h>

/* Solvers work to about this share of the makespan. */
#define SOLVER_PRECISION 1e-5

typedef struct {
    pp_job *job;
    pp_timing_problem problem;
    pp_schedule best, trial;
    double bound;
    bool is_infeasible, is_optimal;
    int *robots; /* scratch */
    pp_arena arena;
} scheduler;

static void adopt_trial(scheduler *run) {
    pp_schedule best = run->best;
    run->best = run->trial;
    run->trial = best;
}

static bool solve_builtin(scheduler *run) {
    pp_job *job = run->job;
    pp_offset_outcome outcome = {.leaders = run->trial.leaders, .bound = run->bound};
    pp_fault stop = {0};
    /* Rounding can admit a schedule that is none. That is rare, and is then ruled out by rounding the other
     * way. */
    int cautious = 0;
    for (; cautious < 2; cautious++) {
        outcome.has_schedule = isfinite(run->best.makespan);
        memcpy(outcome.leaders, run->best.leaders, (size_t)run->problem.count);
        bool ended =
            pp_solve_offsets(&run->problem, run->best.starts, cautious, &job->control, &outcome, job->fault);
        if (!ended) stop = *job->fault;
        if ((!ended && stop.kind != PP_FAULT_STOPPED) ||
            (outcome.has_schedule && !pp_schedule_from_leaders(&run->trial, &run->problem, job->fault)))
            return false;
        run->is_infeasible = ended && !outcome.has_schedule && !cautious;
        if (!ended || !outcome.has_schedule || isfinite(run->trial.makespan)) break;
    }
    if (run->trial.makespan <= run->best.makespan) adopt_trial(run);
    job->solution->effort.nodes = outcome.nodes;
    run->bound = outcome.bound;
    /* Caution may lose a schedule that just fits, so it proves no more than the first bound does. */
    run->is_optimal = stop.kind == PP_FAULT_NONE &&
                      (!cautious || run->best.makespan <= run->bound * (1 + SOLVER_PRECISION));
    if (!run->is_optimal)
        pp_format(job->solution->reason, sizeof job->solution->reason,
                  "some zones so nearly touch that rounding prevents a proof");
    *job->fault = stop;
    return stop.kind == PP_FAULT_NONE;
}

/* A claim is believed only as far as nothing that we can check speaks against it. */
static bool take_answer(scheduler *run, const pp_linear_model *model, const pp_lp_answer *answer,
                        const char *who, bool from_file) {
    pp_job *job = run->job;
    char *reason = job->solution->reason;
    size_t size = sizeof job->solution->reason;
    double known = run->best.makespan;
    if (!answer->has_values) {
        run->is_infeasible = answer->claim == PP_CLAIMS_INFEASIBLE && isinf(known) &&
                             pp_find_deadlocked(&run->problem, run->robots) > 0;
        if (!run->is_infeasible)
            pp_format(reason, size, "%s %s", who,
                      answer->claim == PP_CLAIMS_INFEASIBLE ? "wrongly says that there is no schedule"
                                                            : "gives no schedule");
        return run->is_infeasible || !from_file || pp_fail(job->fault, PP_FAULT_INPUT, "%s", reason);
    }
    int fractional = pp_linear_leaders(model, answer->values, run->trial.leaders);
    if (fractional < 0 && !pp_schedule_from_leaders(&run->trial, &run->problem, job->fault)) return false;
    double found = run->trial.makespan, claimed = answer->values[0];
    if (fractional >= 0 || isinf(found)) {
        if (fractional >= 0)
            pp_format(reason, size, "%s gives %s the value %g, and a binary must be 0 or 1", who,
                      model->columns.items[fractional].name, answer->values[fractional]);
        else
            pp_format(reason, size, "the orders that %s gives contradict each other", who);
        return !from_file ||
               pp_fail(job->fault, PP_FAULT_INPUT,
                       "%s; solve the file that --write-lp writes for this scene and these options", reason);
    }
    bool agrees =
        fabs(found - claimed) <= SOLVER_PRECISION * found && found <= known * (1 + SOLVER_PRECISION);
    run->is_optimal = answer->claim == PP_CLAIMS_OPTIMAL && agrees;
    if (answer->claim == PP_CLAIMS_OPTIMAL && !agrees)
        pp_format(
            reason, size,
            "%s claims an optimum of %.9g s, but its orders take %.9g s, and a schedule of %.9g s is known",
            who, claimed, found, pp_least(found, known));
    if (found <= known || from_file) adopt_trial(run);
    return true;
}

static bool solve_externally(scheduler *run, const pp_linear_model *model, pp_lp_answer answer) {
    pp_job *job = run->job;
    double *start = NULL;
    if (isfinite(run->best.makespan) && !PP_NEW(&run->arena, start, model->columns.count, job->fault))
        return false;
    if (start) pp_linear_values(model, &run->best, start);
    pp_solver_run external = {.solver = (pp_external_solver)(job->solver - PP_SOLVER_CBC),
                              .warm_start = start,
                              .memory_limit = job->options.memory_limit,
                              .answer = answer};
    if (!pp_run_solver(model, job->model->scene, &job->control, &external, job->fault) ||
        !take_answer(run, model, &external.answer, pp_solver_name(job->solver), false))
        return false;
    /* A log may narrow the gap, but only an answer that we have checked can close it. */
    if (external.bound < run->best.makespan * (1 - SOLVER_PRECISION) &&
        (external.stopped || !*job->solution->reason))
        run->bound = pp_most(run->bound, external.bound);
    if (external.stopped && !run->is_optimal && !run->is_infeasible)
        return pp_fail(job->fault, PP_FAULT_STOPPED, "%s", external.stop.message);
    return isfinite(run->best.makespan) || run->is_infeasible ||
           pp_fail(job->fault, PP_FAULT_SYSTEM, "%s; try another --solver", job->solution->reason);
}

static bool write_model(const scheduler *run, const pp_linear_model *model) {
    const pp_job *job = run->job;
    pp_output output;
    if (!pp_output_open(&output, job->options.write_lp, job->fault)) return false;
    pp_write_lp(model, job->model->scene, output.stream);
    pp_format(job->solution->reason, sizeof job->solution->reason,
              "not solved; wrote %zu variables and %zu rows to %s", model->columns.count, model->rows.count,
              job->options.write_lp);
    return pp_output_close(&output, true, job->fault);
}

static bool solve_linear(scheduler *run) {
    pp_job *job = run->job;
    const char *file = job->options.read_solution;
    pp_linear_model model;
    pp_lp_answer answer = {0};
    pp_source source;
    bool ok = pp_linear_model_build(&run->problem, run->best.makespan, &model, job->fault) &&
              PP_NEW(&run->arena, answer.values, model.columns.count, job->fault);
    if (ok && job->options.write_lp)
        ok = write_model(run, &model);
    else if (ok && file)
        ok = pp_text_load(file, NULL, &run->arena, &source, job->fault) &&
             pp_read_lp_answer(&source, &model, &answer, job->fault) &&
             take_answer(run, &model, &answer, file, true);
    else
        ok = ok && solve_externally(run, &model, answer);
    pp_linear_model_free(&model);
    return ok;
}

static void blame_deadlock(const scheduler *run) {
    int *robots = run->robots;
    pp_solution *solution = run->job->solution;
    int count = pp_find_deadlocked(&run->problem, robots);
    solution->status = PP_STATUS_INFEASIBLE;
    solution->reason[0] = '\0';
    pp_scene_append_names(run->job->model->scene, robots, count, solution->reason, sizeof solution->reason);
    pp_append(solution->reason, sizeof solution->reason,
              " must each go before %s, because of where they park or of sequence rules, and no start times "
              "allow that",
              count > 2 ? "another" : "the other");
}

/* Fills in the one strategy, and replays it against the scene before anyone sees it. */
static bool publish(const scheduler *run) {
    pp_job *job = run->job;
    pp_solution *solution = job->solution;
    pp_front *front = &solution->front;
    const pp_schedule *best = &run->best;
    int robots = run->problem.robots;
    if (!PP_NEW(&front->arena, front->starts, robots, job->fault) ||
        !PP_COPY(&front->arena, front->scales, best->scales, robots, job->fault) ||
        !PP_NEW(&front->arena, front->factors->losses, robots, job->fault))
        return false;
    double makespan = 0; /* as printed, so that an optimum shows no gap */
    for (int i = 0; i < robots; i++) {
        front->starts[i] = pp_tidy_sum(best->starts[i]);
        front->factors->losses[i] =
            pp_tidy_sum(front->starts[i] + best->scales[i] * run->problem.duration[i]);
        makespan = pp_most(makespan, front->factors->losses[i]);
    }
    front->factors->size = 1;
    bool is_optimal = run->is_optimal || best->makespan <= run->bound + pp_timing_slack(&run->problem);
    solution->status = is_optimal ? PP_STATUS_OPTIMAL : PP_STATUS_FEASIBLE;
    solution->bound = is_optimal ? makespan : pp_tidy_sum(run->bound);
    if (is_optimal) solution->reason[0] = '\0';

    pp_control unlimited;
    pp_audit audit;
    pp_control_init(&unlimited, job->control.threads, 0, SIZE_MAX);
    return pp_front_index(front, job->fault) &&
           pp_verify_front(job->model->scene, job->model->tracks, job->model->dt, front, &unlimited, &audit,
                           job->fault) &&
           (audit.valid || pp_fail(job->fault, PP_FAULT_SYSTEM,
                                   "internal error: the schedule fails verification: %s", audit.problem));
}

static bool keep_zones(const pp_zones *zones, pp_solution *solution, pp_fault *fault) {
    pp_arena *arena = &solution->front.arena;
    if (!PP_COPY(arena, solution->zones.items, zones->items, zones->count, fault)) return false;
    for (int k = 0; k < zones->count; k++)
        if (!PP_COPY(arena, solution->zones.items[k].links, zones->items[k].links, zones->items[k].link_count,
                     fault))
            return false;
    solution->zones.count = zones->count;
    return true;
}

static bool schedule(scheduler *run) {
    pp_job *job = run->job;
    pp_solution *solution = job->solution;
    pp_timing_problem *problem = &run->problem;
    if (!pp_timing_problem_build(job->model, job->options.model == PP_MODEL_FOLLOW,
                                 job->method == PP_METHOD_TIME_SCALING, &job->control, &run->arena, problem,
                                 job->fault) ||
        !keep_zones(&problem->zones, solution, job->fault) ||
        !PP_NEW(&run->arena, run->robots, problem->robots, job->fault) ||
        !pp_schedule_init(&run->best, problem, &run->arena, job->fault) ||
        !pp_schedule_init(&run->trial, problem, &run->arena, job->fault))
        return false;

    run->is_infeasible = isinf(run->bound = pp_makespan_bound(problem));
    bool is_linear = job->solver != PP_SOLVER_BUILTIN;
    bool ok = run->is_infeasible || (pp_greedy_schedule(problem, &run->best, job->fault) &&
                                     (is_linear ? solve_linear(run) : solve_builtin(run)));
    if (run->is_infeasible) blame_deadlock(run);
    if (run->is_infeasible || job->options.write_lp || isinf(run->best.makespan) ||
        (!ok && job->fault->kind != PP_FAULT_STOPPED))
        return ok;
    const pp_fault stop = *job->fault;
    if (!publish(run)) return false;
    *job->fault = stop;
    return ok || solution->status == PP_STATUS_OPTIMAL;
}

bool pp_schedule_robots(pp_job *job) {
    scheduler run = {.job = job};
    bool ok = schedule(&run);
    pp_arena_free(&run.arena);
    return ok;
}

static bool check_unscaled(const pp_scene *scene, pp_fault *fault) {
    for (const pp_robot *robot = scene->robots; robot < scene->robots + scene->robot_count; robot++)
        if (robot->keeps_limits && (robot->time_scale[0] > 1 || robot->time_scale[1] < 1))
            return pp_fail_at(fault, robot->place,
                              "robot '%s' needs a time scale between %.6g and %.6g, but --method start-times "
                              "runs it at 1; use --method time-scaling",
                              robot->name, robot->time_scale[0], robot->time_scale[1]);
    return true;
}

bool pp_accept_scheduling(pp_job *job, const pp_scene *scene) {
    const pp_options *options = &job->options;
    const char *method = pp_method_name(job->method);
    bool uses_files = options->write_lp || options->read_solution, scalable = false;
    if (!pp_job_schedules(job))
        return (!uses_files && options->solver == PP_SOLVER_AUTO && options->model == PP_MODEL_FOLLOW) ||
               pp_fail(job->fault, PP_FAULT_INPUT,
                       "--solver, --model, --write-lp and --read-solution need --method start-times or "
                       "time-scaling");
    if ((job->aim.kind != PP_AIM_PARETO && job->aim.kind != PP_AIM_MAKESPAN) || options->epsilon > 0 ||
        options->priorities)
        return pp_fail(job->fault, PP_FAULT_INPUT,
                       "--method %s minimises the makespan; it takes no other --objective, and no --epsilon "
                       "or --priorities",
                       method);
    if (options->write_lp && options->read_solution)
        return pp_fail(job->fault, PP_FAULT_INPUT,
                       "give --write-lp first, and --read-solution in a second run");
    if (job->method == PP_METHOD_START_TIMES && !check_unscaled(scene, job->fault)) return false;
    for (int i = 0; i < scene->robot_count; i++)
        scalable |= job->method == PP_METHOD_TIME_SCALING &&
                    scene->robots[i].time_scale[0] < scene->robots[i].time_scale[1];
    if (options->solver == PP_SOLVER_BUILTIN && scalable && !uses_files)
        return pp_fail(job->fault, PP_FAULT_INPUT,
                       "the builtin solver cannot choose time scales; use --solver cbc, glpk or highs");
    job->solution->aim.kind = job->aim.kind = PP_AIM_MAKESPAN;
    job->solver = uses_files ? PP_SOLVER_AUTO
                  : options->solver == PP_SOLVER_AUTO && job->method == PP_METHOD_START_TIMES
                      ? PP_SOLVER_BUILTIN
                      : options->solver;
    if (!uses_files && job->solver != PP_SOLVER_BUILTIN) {
        pp_external_solver external =
            job->solver == PP_SOLVER_AUTO ? PP_ANY_SOLVER : (pp_external_solver)(job->solver - PP_SOLVER_CBC);
        if (!pp_find_solver(&external, job->fault)) return false;
        job->solver = (pp_solver)(PP_SOLVER_CBC + external);
    }
    pp_format(job->solution->solver, sizeof job->solution->solver, "%s",
              uses_files ? "file" : pp_solver_name(job->solver));
    pp_format(job->solution->model, sizeof job->solution->model, "%s", pp_zone_model_name(options->model));
    return true;
}
