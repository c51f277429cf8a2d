/* Which run a checkpoint is of. */
#include "api/job.h"

#include <libdeflate.h>

/* The scene's files, but not their names, and the options that change what a sweep holds. */
static uint32_t checksum_run(const pp_job *job, const pp_scene *scene) {
    const pp_options *options = &job->options;
    const double settings[] = {options->dt > 0 ? options->dt : scene->dt, options->on, options->objective,
                               job->keeps_field};
    uint32_t sum = libdeflate_crc32(0, settings, sizeof settings);
    if (job->aim.weights)
        sum = libdeflate_crc32(sum, job->aim.weights, (size_t)scene->robot_count * sizeof(double));
    return pp_scene_checksum(scene, sum);
}

bool pp_accept_checkpoints(pp_job *job, const pp_scene *scene) {
    const double default_interval = 60;
    const pp_options *options = &job->options;
    if (!(options->checkpoint_every >= 0))
        return pp_fail(job->fault, PP_FAULT_INPUT,
                       "the time between checkpoints is %g; expected seconds above 0",
                       options->checkpoint_every);
    if (!options->checkpoint)
        return (!options->resume && options->checkpoint_every == 0) ||
               pp_fail(job->fault, PP_FAULT_INPUT,
                       "there is no place for checkpoints; give -o or --checkpoint");
    job->checkpoints = (pp_checkpoints){
        options->checkpoint, options->checkpoint_every > 0 ? options->checkpoint_every : default_interval,
        options->resume, checksum_run(job, scene)};
    return !options->resume || pp_checkpoints_match(&job->checkpoints, job->fault);
}

bool pp_checkpoint_exists(const char *folder) { return folder && pp_checkpoints_exist(folder); }

void pp_checkpoint_remove(const char *folder) {
    if (folder) pp_checkpoints_remove(folder);
}
