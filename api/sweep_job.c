#include "api/job.h"

#include "dp/replay.h"

static bool trace_plans(pp_job *job, const pp_convoy *convoy, const pp_wait_front *waits, pp_factor *factor) {
    pp_keyframes *rows;
    if (!PP_ALLOC(rows, waits->size, job->fault)) return false;
    bool ok = pp_replay_plans(convoy, waits, &job->control, rows, job->fault) &&
              pp_factor_set_plans(factor, rows, &job->solution->front.arena, job->fault);
    for (int row = 0; row < waits->size; row++) free(rows[row].items);
    free(rows);
    return ok;
}

static bool fill_losses(pp_job *job, const pp_convoy *convoy, const pp_wait_front *waits, pp_factor *factor) {
    size_t cells = (size_t)waits->size * convoy->count;
    if (!PP_NEW(&job->solution->front.arena, factor->losses, cells, job->fault)) return false;
    for (size_t k = 0; k < cells; k++)
        if (!pp_track_loss(convoy->tracks[k % convoy->count], 0, waits->waits[k], job->model->dt,
                           &factor->losses[k], job->fault))
            return false;
    factor->size = waits->size;
    return true;
}

bool pp_sweep_group(pp_job *job, int group) {
    pp_factor *factor = &job->solution->front.factors[group];
    pp_field *field = job->solution->fields ? &job->solution->fields[group] : NULL;
    pp_arena scratch = {0};
    pp_convoy convoy;
    pp_wait_front waits;
    bool ok = pp_convoy_build(job->model, &job->model->groups[group], &scratch, &convoy, job->fault) &&
              pp_sweep(&convoy, pp_default_tuning(), &job->control, field, &scratch, &waits, job->fault) &&
              fill_losses(job, &convoy, &waits, factor) &&
              (job->options.keep == PP_KEEP_LOSSES || trace_plans(job, &convoy, &waits, factor));
    pp_arena_free(&scratch);
    return ok;
}

bool pp_sweep_has_plan(pp_job *job, const pp_group *robots, bool *has_plan) {
    pp_arena scratch = {0};
    pp_convoy convoy;
    pp_wait_front waits = {0};
    bool ok = pp_convoy_build(job->model, robots, &scratch, &convoy, job->fault) &&
              pp_sweep(&convoy, pp_default_tuning(), &job->control, NULL, &scratch, &waits, job->fault);
    *has_plan = waits.size > 0;
    pp_arena_free(&scratch);
    return ok;
}
