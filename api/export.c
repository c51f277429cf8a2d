#include "api/result.h"

#include "io/export.h"
#include "io/export_orders.h"
#include "io/output.h"

#include <string.h>

/* Those up to DYNAMICS sample robots' motions. */
typedef enum {
    TRAJECTORIES,
    MOVEIT,
    DYNAMICS,
    FRONT,
    MOOCORE,
    COMMANDS,
    PRECEDENCE,
    DOT,
    FORMAT_COUNT
} export_format;

static bool find_format(const char *name, const char *path, export_format *format, pp_fault *fault) {
    static const char *const names[FORMAT_COUNT] = {"csv",     "moveit",   "dynamics",   "front",
                                                    "moocore", "commands", "precedence", "dot"};
    for (*format = 0; name && *format < FORMAT_COUNT && strcmp(name, names[*format]) != 0;) ++*format;
    if (*format == PRECEDENCE && (pp_has_ending(path, ".dot") || pp_has_ending(path, ".gv"))) *format = DOT;
    return *format < FORMAT_COUNT || pp_fail(fault, PP_FAULT_INPUT,
                                             "there is no format '%s'; expected csv, moveit, dynamics, "
                                             "front, moocore, commands, precedence or dot",
                                             name);
}

static bool write_precedences(const pp_result *result, const int *rows, bool as_dot, FILE *out,
                              pp_fault *fault) {
    if (result->solution.used_callback)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "precedences come from the scene's geometry, and would miss the collisions that a "
                       "callback added; use --format commands");
    pp_precedences found;
    bool ok = pp_find_precedences(result->scene, result->model.tracks, &result->solution.front, rows, &found,
                                  fault) &&
              (!as_dot || pp_export_precedences_dot(result->scene, &found, result->model.dt, out, fault));
    if (ok && !as_dot) pp_export_precedences_json(result->scene, &found, result->model.dt, out);
    pp_precedences_free(&found);
    return ok;
}

static bool write_export(const pp_result *result, const pp_export_options *options, export_format format,
                         pp_arena *arena, FILE *out, pp_fault *fault) {
    const pp_model *model = &result->model;
    const pp_front *front = &result->solution.front;
    if (options->robot && format > DYNAMICS)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "--format %s always holds every robot; --robot is for csv, moveit and dynamics",
                       options->format);
    if (format == FRONT || format == MOOCORE)
        return pp_export_front(result->scene, front, format == FRONT, out, fault);
    if (!(options->step >= 0) || isinf(options->step))
        return pp_fail(fault, PP_FAULT_INPUT, "the step is %g; expected seconds above 0", options->step);
    const int *rows = pp_find_strategy(result, options->strategy, arena, fault);
    if (!rows) return false;
    if (format == COMMANDS)
        return pp_export_commands(result->scene, model->tracks, model->dt, front, rows, out, fault);
    if (format > DYNAMICS) return write_precedences(result, rows, format == DOT, out, fault);
    pp_sampling samples = {.scene = result->scene,
                           .tracks = model->tracks,
                           .front = front,
                           .rows = rows,
                           .timelines =
                               pp_strategy_timelines(front, rows, model->tracks, model->dt, arena, fault),
                           .dt = model->dt,
                           .step = options->step > 0 ? options->step : model->dt};
    return samples.timelines && pp_plan_samples(&samples, options->robot, fault) &&
           (format == MOVEIT     ? pp_export_moveit
            : format == DYNAMICS ? pp_export_dynamics
                                 : pp_export_trajectories)(&samples, out, fault);
}

pp_code pp_export(const pp_result *result, const pp_export_options *options, const char *path,
                  pp_error *error) {
    pp_fault fault;
    pp_export_options accepted;
    export_format format;
    pp_output output;
    pp_arena arena = {0};
    bool ok = pp_accept_result(result, &fault) && pp_accept(options, &accepted, sizeof accepted, &fault) &&
              find_format(accepted.format, path, &format, &fault) && pp_output_open(&output, path, &fault) &&
              pp_output_close(&output, write_export(result, &accepted, format, &arena, output.stream, &fault),
                              &fault);
    pp_arena_free(&arena);
    return pp_conclude(ok, &fault, error);
}
