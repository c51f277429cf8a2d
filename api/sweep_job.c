#include "api/job.h"

#include "cluster/leader.h"
#include "core/module.h"
#include "dp/replay.h"
#include "dp/wavefront.h"

enum { NO_GROUP = -1 }; /* for some robots that are not one of the model's groups */

bool pp_all_on_paths(const pp_scene *scene, const pp_group *group) {
    bool all = true;
    for (int m = 0; m < group->count; m++) all &= !scene->robots[group->robots[m]].roadmap;
    return all;
}

static bool collect_rows(pp_job *job, const pp_convoy *convoy, const pp_wait_front *waits, bool with_plans,
                         pp_findings *found) {
    for (int row = 0; row < waits->size; row++) {
        int64_t costs[PP_MAX_AXES];
        bool ok = true;
        for (int m = 0; ok && m < convoy->count; m++)
            ok = pp_track_cost(convoy->tracks[m], 0, waits->waits[(size_t)row * convoy->count + m], &costs[m],
                               job->fault);
        if (!pp_findings_add(found, ok, costs, NULL, job->fault)) return false;
    }
    return !with_plans || pp_replay_plans(convoy, waits, &job->control, found->plans.items, job->fault);
}

/* A robot alone never waits. Sweeps that only look for whom to blame, or that stand in for a search, are
 * short. */
static bool sweep_convoy(pp_job *job, int index, const pp_convoy *convoy, pp_field *field, pp_arena *arena,
                         pp_wait_front *waits) {
    if (convoy->count == 1 && !field) {
        waits->size = 1;
        return PP_NEW(arena, waits->waits, 1, job->fault);
    }
    pp_long_sweep plan = {.group = index,
                          .tuning = pp_default_tuning(),
                          .threads = job->options.threads,
                          .memory_limit = job->options.memory_limit,
                          .checkpoints = job->checkpoints.folder ? &job->checkpoints : NULL};
    if (job->method != PP_METHOD_SWEEP || index == NO_GROUP)
        return pp_sweep(convoy, plan.tuning, &job->control, field, arena, waits, job->fault);
    bool ok = pp_lead_sweep(&plan, convoy, &job->control, field, arena, waits, job->fault);
    job->solution->effort.face_bytes += plan.face_bytes;
    job->solution->effort.resumed_states += plan.resumed_states;
    return ok;
}

static bool sweep(pp_job *job, const pp_group *group, int index, const uint64_t *weights, bool with_plans,
                  pp_field *field, pp_findings *found) {
    found->members = group->count;
    if (!pp_all_on_paths(job->model->scene, group))
        return pp_wavefront(job->model, group, weights, &job->control, field, found, job->fault);
    pp_arena scratch = {0};
    pp_convoy convoy;
    pp_wait_front waits;
    bool ok = pp_convoy_build(job->model, group, &scratch, &convoy, job->fault);
    convoy.weights = weights;
    ok = ok && sweep_convoy(job, index, &convoy, field, &scratch, &waits) &&
         collect_rows(job, &convoy, &waits, with_plans, found);
    pp_arena_free(&scratch);
    return ok;
}

bool pp_sweep_into_front(pp_job *job, int index) {
    pp_solution *solution = job->solution;
    const pp_group *group = &job->model->groups[index];
    double weights[PP_MAX_AXES];
    int64_t units[PP_MAX_AXES];
    uint64_t whole[PP_MAX_AXES];
    for (int m = 0; m < group->count; m++) {
        weights[m] = pp_aim_weight(&job->aim, group->robots[m]);
        units[m] = job->model->tracks[group->robots[m]].excess_unit;
    }
    pp_whole_weights(weights, units, group->count, whole);
    pp_findings found = {0};
    bool ok =
        sweep(job, group, index, pp_aim_is_sum(&job->aim) ? whole : NULL, job->options.keep != PP_KEEP_LOSSES,
              solution->fields ? &solution->fields[index] : NULL, &found) &&
        pp_findings_to_factor(&found, job->model->dt, &solution->front.arena, &solution->front.factors[index],
                              job->fault) &&
        (found.plans.count > 0 || solution->status == PP_STATUS_INFEASIBLE || pp_blame_group(job, group));
    pp_findings_free(&found);
    return ok;
}

static void load_hdf5_early(void) {
    pp_fault ignored; /* saving will report it */
    const pp_hdf5_functions *hdf5 = pp_module_load("hdf5", &ignored);
    if (hdf5) hdf5->warm_up();
}

bool pp_sweep_groups(pp_job *job) {
    pp_solution *solution = job->solution;
    if (job->keeps_field &&
        !PP_NEW(&solution->front.arena, solution->fields, job->model->group_count, job->fault))
        return false;
    if (job->keeps_field) job->control.errand = load_hdf5_early;
    for (int g = 0; g < job->model->group_count; g++)
        if (!pp_sweep_into_front(job, g)) return false;
    return true;
}

bool pp_sweep_has_plan(pp_job *job, const pp_group *robots, bool *has_plan) {
    uint64_t ones[PP_MAX_AXES];
    for (int m = 0; m < robots->count; m++) ones[m] = 1;
    pp_findings found = {0};
    bool ok = sweep(job, robots, NO_GROUP, ones, false, NULL, &found);
    *has_plan = found.plans.count > 0;
    pp_findings_free(&found);
    return ok;
}
