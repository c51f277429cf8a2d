#include "api/study.h"

#include "core/format.h"
#include "io/output.h"

#include <errno.h>
#include <libdeflate.h>
#include <sys/stat.h>
#include <unistd.h>

static bool make_folder(const char *path, const char *folder, pp_study *study, pp_fault *fault) {
    char name[PATH_MAX];
    const char *dot = strrchr(path, '.');
    if (folder)
        pp_format(name, sizeof name, "%s", folder);
    else
        pp_format(name, sizeof name, "%.*s.results",
                  (int)(dot && !strchr(dot, '/') ? (size_t)(dot - path) : strlen(path)), path);
    if (mkdir(name, 0777) != 0 && errno != EEXIST)
        return pp_fail(fault, errno == ENOENT || errno == ENOTDIR ? PP_FAULT_INPUT : PP_FAULT_SYSTEM,
                       "cannot make the folder '%s': %s", name, strerror(errno));
    if (!(study->folder = pp_arena_text(&study->arena, name, strlen(name), fault))) return false;
    pp_append(name, sizeof name, "/summary.csv");
    return (study->summary_path = pp_arena_text(&study->arena, name, strlen(name), fault)) &&
           pp_output_check(name, fault);
}

pp_code pp_study_load(const char *path, const char *folder, pp_study **study, pp_error *error) {
    pp_fault fault;
    pp_study *made = NULL;
    bool ok = PP_GIVEN(path, &fault) && PP_GIVEN(study, &fault) && PP_ALLOC(made, 1, &fault) &&
              pp_read_study(path, made, &fault) && make_folder(path, folder, made, &fault);
    if (!ok) pp_study_free(made);
    if (study) *study = ok ? made : NULL;
    return pp_conclude(ok, &fault, error);
}

void pp_study_free(pp_study *study) {
    if (!study) return;
    free(study->runs.items);
    pp_arena_free(&study->arena);
    free(study);
}

const char *pp_study_run_name(const pp_study *study, int run) {
    return (size_t)run < study->runs.count ? study->runs.items[run].name : NULL;
}

static bool has_run(const pp_study *study, int run, pp_fault *fault) {
    return PP_GIVEN(study, fault) &&
           (pp_study_run_name(study, run) || pp_fail(fault, PP_FAULT_INPUT, "the study has no run %d", run));
}

static uint32_t stamp_of(const pp_options *common, const pp_scene *scene) {
    const double settings[] = {common->time_limit, common->epsilon,    common->grid,
                               common->directions, common->priorities, common->keep,
                               common->solver,     common->model,      common->on};
    return pp_scene_checksum(scene, libdeflate_crc32(0, settings, sizeof settings));
}

/* A run that was stopped may get further with more memory. */
static uint32_t stamp_if_stopped(uint32_t stamp, const pp_options *options) {
    const double limit = (double)options->memory_limit;
    return libdeflate_crc32(stamp, &limit, sizeof limit);
}

/* A limit ends a run for good, but after the caller's stop it is still to be done. */
typedef struct {
    pp_progress *progress;
    void *user;
    bool was_stopped;
} watcher;

static int watch(void *user, const char *stage, double fraction) {
    watcher *own = user;
    own->was_stopped |= own->progress && own->progress(own->user, stage, fraction) != 0;
    return own->was_stopped;
}

static pp_code solve_and_store(const pp_study *study, const pp_study_run *run, const pp_scene *scene,
                               const pp_options *given, watcher *watching, pp_result **result,
                               pp_error *error) {
    char output[PATH_MAX], checkpoint[PATH_MAX];
    pp_study_path(study, run, ".h5", output);
    pp_study_path(study, run, ".h5.checkpoint", checkpoint);
    pp_options options = study->common;
    options.method = run->method, options.objective = run->objective, options.dt = run->dt;
    options.weights = run->weights, options.weight_count = run->weight_count;
    options.threads = given->threads, options.memory_limit = given->memory_limit;
    options.progress = watch, options.user = watching;
    options.checkpoint = checkpoint, options.resume = pp_checkpoint_exists(checkpoint);
    if (pp_solve(scene, &options, result, error) == PP_ERROR_INPUT && options.resume) {
        options.resume = false; /* the scene has changed since */
        pp_solve(scene, &options, result, error);
    }
    if (error->code != PP_OK || watching->was_stopped) return error->code;
    if (pp_result_summary(*result)->status == PP_UNKNOWN)
        unlink(output); /* of other inputs */
    else if (pp_result_save(*result, output, error) == PP_OK)
        pp_checkpoint_remove(checkpoint);
    return error->code;
}

static bool carry_out(const pp_study *study, const pp_study_run *run, const pp_load_options *loading,
                      const pp_options *options, const char **status, pp_fault *fault) {
    watcher watching = {options->progress, options->user, false};
    pp_scene *scene = NULL;
    pp_result *result = NULL;
    pp_error error;
    const uint32_t stamp = pp_scene_load_with(run->scene_path, loading, &scene, &error) == PP_OK
                               ? stamp_of(&study->common, scene)
                               : 0;
    const uint32_t stopped = stamp_if_stopped(stamp, options);
    if (scene && (pp_record_has_stamp(study, run, stamp) || pp_record_has_stamp(study, run, stopped)))
        *status = "skipped";
    else if (scene && solve_and_store(study, run, scene, options, &watching, &result, &error) == PP_OK &&
             !watching.was_stopped &&
             pp_record_result(study, run, pp_result_summary(result)->stopped ? stopped : stamp, result,
                              fault))
        *status = pp_status_name(pp_result_summary(result)->status);
    else if (watching.was_stopped)
        pp_fault_set(fault, PP_FAULT_STOPPED, "interrupted");
    else if (error.code != PP_OK && pp_record_failure(study, run, error.message, fault))
        pp_fault_set(fault, (pp_fault_kind)error.code, "%s", error.message);
    pp_result_free(result);
    pp_scene_free(scene);
    return *status != NULL;
}

pp_code pp_study_solve(const pp_study *study, int run, const pp_load_options *loading,
                       const pp_options *options, const char **status, pp_error *error) {
    pp_fault fault;
    pp_options accepted;
    const char *outcome = NULL;
    bool ok = has_run(study, run, &fault) && pp_accept(options, &accepted, sizeof accepted, &fault) &&
              carry_out(study, &study->runs.items[run], loading, &accepted, &outcome, &fault);
    if (status) *status = outcome;
    return pp_conclude(ok, &fault, error);
}

pp_code pp_study_record_failure(const pp_study *study, int run, const char *reason, pp_error *error) {
    pp_fault fault;
    bool ok = has_run(study, run, &fault) && PP_GIVEN(reason, &fault) &&
              pp_record_failure(study, &study->runs.items[run], reason, &fault);
    return pp_conclude(ok, &fault, error);
}

pp_code pp_study_summarize(const pp_study *study, const char **path, pp_error *error) {
    pp_fault fault;
    bool ok = PP_GIVEN(study, &fault) && pp_write_summary(study, &fault);
    if (path) *path = ok ? study->summary_path : NULL;
    return pp_conclude(ok, &fault, error);
}
