/* The commands that read a result file. */
#include "cli/commands.h"

#include "cli/free.h"
#include "cli/json.h"
#include "cli/print.h"
#include "cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int with_result(const arguments *given, int (*use)(const arguments *, const pp_result *)) {
    pp_error error;
    pp_result *result;
    if (!spares_inputs(given)) return EXIT_INPUT;
    if (pp_result_load(given->operands[0], &result, &error) != PP_OK) return report(&error);
    int code = use(given, result);
    pp_result_free(result);
    return code;
}

static int32_t *read_state(const arguments *given, int *count) {
    double *numbers = NULL;
    int32_t *state =
        list_flag(given, FLAG_STATE, &numbers, count) ? allocate((size_t)*count, sizeof *state) : NULL;
    for (int i = 0; state && i < *count; i++) {
        state[i] = (int32_t)fmin(numbers[i], INT32_MAX);
        if (state[i] == numbers[i]) continue;
        complain("--state holds %g; expected whole numbers, which count each robot's positions", numbers[i]);
        free(state);
        state = NULL;
    }
    free(numbers);
    return state;
}

static bool print_query(const arguments *given, const pp_scene *scene, const pp_front *front) {
    const char *status = pp_status_name(pp_front_size(front) > 0 ? PP_OPTIMAL : PP_INFEASIBLE);
    const char *reason = "no plan leads from this state to the goals";
    if (!given->values[FLAG_JSON]) {
        printf("%s: ", status);
        if (pp_front_size(front) > 0) print_front_size(front);
        printf("%s\n", pp_front_size(front) > 0 ? " from this state" : reason);
        return print_front_table(scene, front, true);
    }
    json_open(NULL, '{');
    json_text("status", status);
    if (pp_front_size(front) == 0) json_text("reason", reason);
    print_robots_json(scene);
    bool ok = print_front_json(scene, front, true);
    json_close('}');
    return ok;
}

static int query(const arguments *given, const pp_result *result) {
    int count = 0, code;
    if (is_free(pp_result_summary(result))) return query_law(given, result);
    if (given->values[FLAG_STRATEGY]) {
        complain(
            "--strategy picks a law of --method free-space; this result gives the whole front, so remove it");
        return EXIT_INPUT;
    }
    int32_t *state = read_state(given, &count);
    if (!state) return EXIT_INPUT;
    pp_error error;
    pp_front *front;
    if (pp_query(result, state, count, &front, &error) != PP_OK)
        code = report(&error);
    else if (!print_query(given, pp_result_scene(result), front))
        code = EXIT_SYSTEM;
    else
        code = pp_front_size(front) > 0 ? EXIT_ANSWER : EXIT_NEGATIVE;
    pp_front_free(front);
    free(state);
    return code;
}

static int verify(const arguments *given, const pp_result *result) {
    pp_options options = PP_OPTIONS_INIT;
    pp_verdict verdict = PP_VERDICT_INIT;
    pp_error error;
    if (!read_options(given, &options)) return EXIT_INPUT;
    watch_progress(&options);
    pp_verify(result, &options, &verdict, &error);
    end_progress();
    if (error.code != PP_OK) return report(&error);
    if (given->values[FLAG_JSON]) {
        json_open(NULL, '{');
        json_bool("valid", verdict.valid);
        if (!verdict.valid) json_text("reason", verdict.reason);
        json_number("min_clearance", verdict.min_clearance);
        json_close('}');
    } else if (verdict.valid) {
        printf("valid: ");
        print_front_size(pp_result_front(result));
        printf(" replayed without a collision");
        if (isfinite(verdict.min_clearance)) printf("; the least gap is %.6g m", verdict.min_clearance);
        putchar('\n');
    } else {
        printf("invalid: %s\n", verdict.reason);
    }
    return verdict.valid ? EXIT_ANSWER : EXIT_NEGATIVE;
}

static int export(const arguments *given, const pp_result *result) {
    pp_export_options options = PP_EXPORT_OPTIONS_INIT;
    options.format = given->values[FLAG_FORMAT];
    options.strategy = given->values[FLAG_STRATEGY];
    options.robot = given->values[FLAG_ROBOT];
    if (!positive_flag(given, FLAG_STEP, &options.step)) return EXIT_INPUT;
    pp_error error;
    return pp_export(result, &options, text_output(given), &error) == PP_OK ? EXIT_ANSWER : report(&error);
}

static int plot(const arguments *given, const pp_result *result) {
    pp_plot_options options = PP_PLOT_OPTIONS_INIT;
    if (!positive_flag(given, FLAG_STEP, &options.step)) return EXIT_INPUT;
    options.view = given->values[FLAG_VIEW];
    options.strategy = given->values[FLAG_STRATEGY];
    pp_error error;
    double *state = NULL;
    int code = EXIT_INPUT;
    if (coordinates_flag(given, FLAG_STATE, &state, &options.state_count)) {
        options.state = state;
        code = pp_plot(result, &options, given->values[FLAG_OUTPUT], &error) == PP_OK ? EXIT_ANSWER
                                                                                      : report(&error);
    }
    free(state);
    return code;
}

int run_query(const arguments *given) { return with_result(given, query); }
int run_verify(const arguments *given) { return with_result(given, verify); }
int run_export(const arguments *given) { return with_result(given, export); }
int run_plot(const arguments *given) { return with_result(given, plot); }
