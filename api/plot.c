#include "api/result.h"

#include "api/slices.h"
#include "api/steer.h"
#include "core/module.h"
#include "io/output.h"
#include "viz/module.h"

#include <string.h>

static bool picture_format(const char *path, pp_picture_format *format, pp_fault *fault) {
    static const char *const endings[] = {[PP_PICTURE_PNG] = ".png",
                                          [PP_PICTURE_SVG] = ".svg",
                                          [PP_PICTURE_PDF] = ".pdf",
                                          [PP_PICTURE_GIF] = ".gif"};
    for (*format = 0; *format < PP_COUNT_OF(endings); ++*format)
        if (pp_has_ending(path, endings[*format])) return true;
    return pp_fail(fault, PP_FAULT_INPUT,
                   "cannot tell a picture format from '%s'; end the name with .png, .svg or .pdf, or .gif "
                   "for an animation",
                   path);
}

/* Repeats what a query said of a state, or of a result without a field. */
static bool pass_on(pp_code code, const pp_error *error, pp_fault *fault) {
    return code == PP_OK || pp_fail(fault, (pp_fault_kind)code, "%s", error->message);
}

static bool accept_places(const pp_result *result, const pp_plot_options *options, pp_fault *fault) {
    const int robots = result->scene->robot_count;
    if (result->solution.front.size == 0)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "the result has no plan, so no cost-to-go was kept; use the view 'scene'");
    if (!options->state) return true;
    if (options->state_count != 2 * robots)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "the state holds %d numbers; expected %d: x and y for each robot",
                       options->state_count, 2 * robots);
    double next[PP_MAX_FREE_AXES], seconds[PP_MAX_FREE_ROBOTS];
    pp_action action = PP_ACTION_INIT;
    pp_error error;
    return pass_on(
        pp_steer(result, options->strategy, options->state, robots, next, seconds, &action, &error), &error,
        fault);
}

static bool accept_positions(const pp_result *result, const pp_plot_options *options, pp_arena *arena,
                             pp_fault *fault) {
    if (pp_is_scheduled(&result->solution) || pp_is_boxed(&result->solution))
        return pp_fail(fault, PP_FAULT_INPUT, "--method %s keeps no field; solve with --method sweep",
                       result->solution.method);
    const int count = options->state ? PP_MAX(options->state_count, 0) : result->scene->robot_count;
    int32_t *state;
    if (!PP_NEW(arena, state, count, fault)) return false;
    for (int i = 0; i < count; i++) {
        double number = options->state ? options->state[i] : result->model.tracks[i].start;
        if (!(fabs(number) <= INT32_MAX) || number != floor(number))
            return pp_fail(fault, PP_FAULT_INPUT,
                           "the state holds %g; expected whole numbers, which count each robot's positions",
                           number);
        state[i] = (int32_t)number;
    }
    pp_front *front;
    pp_error error;
    pp_code code = pp_query(result, state, count, &front, &error);
    pp_front_free(front);
    return pass_on(code, &error, fault);
}

static bool accept_slicing(const pp_result *result, const pp_plot_options *options, pp_arena *arena,
                           pp_fault *fault) {
    if (!options->view || strcmp(options->view, "field") != 0)
        return !options->state ||
               pp_fail(fault, PP_FAULT_INPUT,
                       "only the view 'field' takes a state; add --view field, or remove --state");
    return pp_is_free(&result->solution) ? accept_places(result, options, fault)
                                         : accept_positions(result, options, arena, fault);
}

static bool plot(const pp_result *result, const pp_plot_options *options, const char *path, pp_arena *arena,
                 pp_fault *fault) {
    const pp_front *front = &result->solution.front;
    pp_subject subject = {.model = &result->model,
                          .solution = &result->solution,
                          .step = options->step,
                          .state = options->state,
                          .result = result,
                          .read_costs = pp_read_costs,
                          .read_sizes = pp_read_sizes};
    pp_picture_format format;
    char *index = NULL;
    if (!picture_format(path, &format, fault) || !accept_slicing(result, options, arena, fault)) return false;
    if (options->step != 0 && !(format == PP_PICTURE_GIF && options->step > 0 && isfinite(options->step)))
        return pp_fail(fault, PP_FAULT_INPUT,
                       "a step is for an animation, and must be above 0; this one is %g", options->step);
    if ((front->size > 0 || options->strategy) &&
        (!(subject.rows = pp_find_strategy(result, options->strategy, arena, fault)) ||
         !(subject.strategy = index = pp_front_rank(front, subject.rows, fault))))
        return false;
    const pp_cairo_functions *cairo = pp_module_load("cairo", fault);
    pp_output output;
    bool ok = cairo && pp_output_open(&output, path, fault) &&
              pp_output_close(&output,
                              cairo->draw(&subject,
                                          options->view              ? options->view
                                          : format == PP_PICTURE_GIF ? "animation"
                                                                     : "front",
                                          format, output.stream, fault),
                              fault);
    free(index);
    return ok;
}

pp_code pp_plot(const pp_result *result, const pp_plot_options *options, const char *path, pp_error *error) {
    pp_fault fault;
    pp_plot_options accepted;
    pp_arena arena = {0};
    bool ok = pp_accept_result(result, &fault) && PP_GIVEN(path, &fault) &&
              pp_accept(options, &accepted, sizeof accepted, &fault) &&
              plot(result, &accepted, path, &arena, &fault);
    pp_arena_free(&arena);
    return pp_conclude(ok, &fault, error);
}
