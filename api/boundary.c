#include "api/boundary.h"

#include "core/limits.h"
#include "core/memory.h"
#include "core/solution.h"

#include <string.h>

_Static_assert((int)PP_ERROR_SYSTEM == PP_FAULT_SYSTEM && (int)PP_ERROR_INPUT == PP_FAULT_INPUT &&
                   (int)PP_ERROR_MEMORY == PP_FAULT_MEMORY && (int)PP_ERROR_TOO_LARGE == PP_FAULT_TOO_LARGE &&
                   (int)PP_ERROR_STOPPED == PP_FAULT_STOPPED,
               "a fault's kind is its public code");
_Static_assert((int)PP_OPTIMAL == PP_STATUS_OPTIMAL && (int)PP_FEASIBLE == PP_STATUS_FEASIBLE &&
                   (int)PP_INFEASIBLE == PP_STATUS_INFEASIBLE && (int)PP_UNKNOWN == PP_STATUS_UNKNOWN,
               "a solution's status is its public one");

_Static_assert((int)PP_OBJECTIVE_SUM == PP_AIM_SUM && (int)PP_OBJECTIVE_MAKESPAN == PP_AIM_MAKESPAN &&
                   (int)PP_OBJECTIVE_WEIGHTED == PP_AIM_WEIGHTED &&
                   (int)PP_OBJECTIVE_CHEBYSHEV == PP_AIM_CHEBYSHEV &&
                   (int)PP_OBJECTIVE_LEXICOGRAPHIC == PP_AIM_LEXICOGRAPHIC,
               "an aim's kind is its public objective");

_Static_assert((int)PP_ON_PATHS == PP_WAYS_PATHS && (int)PP_ON_ROADMAP == PP_WAYS_ROADMAP,
               "a scene's kind of ways is its public one");

const char *pp_version(void) { return PP_PROGRAM_VERSION; }

const char *pp_method_name(pp_method method) {
    static const char *const names[] = {"auto",         "sweep", "search",    "start-times",
                                        "time-scaling", "boxes", "free-space"};
    return (size_t)method < PP_COUNT_OF(names) ? names[method] : NULL;
}

const char *pp_objective_name(pp_objective objective) {
    return (size_t)objective < PP_AIM_COUNT ? pp_aim_names[objective] : NULL;
}

const char *pp_solver_name(pp_solver solver) {
    static const char *const names[] = {"auto", "builtin", "cbc", "glpk", "highs"};
    return (size_t)solver < PP_COUNT_OF(names) ? names[solver] : NULL;
}

const char *pp_ways_name(pp_ways on) {
    static const char *const names[] = {"auto", "paths", "roadmap"};
    return (size_t)on < PP_COUNT_OF(names) ? names[on] : NULL;
}

const char *pp_zone_model_name(pp_zone_model model) {
    return model == PP_MODEL_FOLLOW ? "follow" : model == PP_MODEL_ZONES ? "zones" : NULL;
}

const char *pp_status_name(pp_status status) {
    return (size_t)status < PP_STATUS_COUNT ? pp_status_names[status] : NULL;
}

pp_code pp_conclude(bool ok, const pp_fault *fault, pp_error *error) {
    pp_code code = ok ? PP_OK : (pp_code)fault->kind;
    if (!error) return code;
    *error = (pp_error){.code = code};
    /* Messages quote the input, which must not get to steer a terminal. */
    for (size_t k = 0; !ok && fault->message[k]; k++)
        error->message[k] = (char)((unsigned char)fault->message[k] < ' ' ? ' ' : fault->message[k]);
    return code;
}

bool pp_accept(const void *given, void *full, size_t full_size, pp_fault *fault) {
    memset(full, 0, full_size);
    if (!given) return true;
    size_t size = *(const size_t *)given;
    if (size < sizeof size || size > full_size)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "a structure's size is %zu, and this release expects %zu; start it from its PP_*_INIT",
                       size, full_size);
    memcpy(full, given, size);
    return true;
}

bool pp_accept_options(const pp_options *given, pp_options *options, pp_control *control, pp_fault *fault) {
    if (!pp_accept(given, options, sizeof *options, fault)) return false;
    if (!pp_method_name(options->method) || !pp_objective_name(options->objective) ||
        !pp_solver_name(options->solver) || !pp_zone_model_name(options->model) ||
        !pp_ways_name(options->on) || (size_t)options->keep > PP_KEEP_LOSSES)
        return pp_fail(
            fault, PP_FAULT_INPUT,
            "the method, objective, solver, model, ways or what to keep is not one that this release knows");
    if (options->threads < 0 || options->threads > PP_MAX_THREADS)
        return pp_fail(fault, PP_FAULT_INPUT, "threads is %d; expected at most %d", options->threads,
                       PP_MAX_THREADS);
    if (options->dt != 0 && !(options->dt >= 1 / PP_MAX_MAGNITUDE && options->dt <= PP_MAX_MAGNITUDE))
        return pp_fail(fault, PP_FAULT_INPUT, "dt is %g; expected between 1e-9 and 1e9 seconds", options->dt);
    if (!(options->time_limit >= 0))
        return pp_fail(fault, PP_FAULT_INPUT, "the time limit is %g; expected seconds above 0",
                       options->time_limit);
    if (!(options->epsilon >= 0 && options->epsilon <= PP_MAX_RATE))
        return pp_fail(fault, PP_FAULT_INPUT, "epsilon is %g; expected a number such as 0.05",
                       options->epsilon);
    if (options->grid != 0 && !(options->grid >= 1 / PP_MAX_MAGNITUDE && options->grid <= PP_MAX_MAGNITUDE))
        return pp_fail(fault, PP_FAULT_INPUT, "the grid is %g; expected between 1e-9 and 1e9 metres",
                       options->grid);
    if (options->directions < 0 || options->directions > PP_MAX_DIRECTIONS || options->directions % 4 != 0)
        return pp_fail(fault, PP_FAULT_INPUT, "there are %d directions; expected a multiple of 4, up to %d",
                       options->directions, PP_MAX_DIRECTIONS);
    pp_control_init(control, options->threads, options->time_limit, options->memory_limit);
    control->progress = options->progress;
    control->user = options->user;
    return true;
}

bool pp_accept_weights(const pp_options *options, const pp_scene *scene, pp_arena *arena,
                       const double **weights, pp_fault *fault) {
    *weights = NULL;
    if (!options->weights) return true;
    if (options->weight_count != scene->robot_count)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "there are %d weights, but the scene has %d robots; give one for each",
                       options->weight_count, scene->robot_count);
    bool any = false;
    for (int i = 0; i < scene->robot_count; i++) {
        if (!(options->weights[i] >= 0 && options->weights[i] <= 1e100))
            return pp_fail(fault, PP_FAULT_INPUT,
                           "the weight of '%s' is %g; expected a number from 0 to 1e100",
                           scene->robots[i].name, options->weights[i]);
        any |= options->weights[i] > 0;
    }
    return any ? PP_COPY(arena, *weights, options->weights, scene->robot_count, fault)
               : pp_fail(fault, PP_FAULT_INPUT, "all weights are 0; give some robot a weight above 0");
}
