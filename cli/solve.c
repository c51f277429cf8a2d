#include "cli/commands.h"

#include "cli/boxes.h"
#include "cli/checkpoint.h"
#include "cli/compare.h"
#include "cli/free.h"
#include "cli/json.h"
#include "cli/print.h"
#include "cli/progress.h"
#include "cli/schedule.h"
#include "cli/spectrum.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char *method_name(int method) { return pp_method_name((pp_method)method); }
static const char *objective_name(int objective) { return pp_objective_name((pp_objective)objective); }

static const char *solver_name(int solver) { return pp_solver_name((pp_solver)solver); }
static const char *model_name(int model) { return pp_zone_model_name((pp_zone_model)model); }
static const char *ways_name(int on) { return pp_ways_name((pp_ways)on); }

bool read_options(const arguments *given, pp_options *options) {
    int method = PP_METHOD_AUTO, objective = PP_OBJECTIVE_PARETO, solver = PP_SOLVER_AUTO,
        model = PP_MODEL_FOLLOW, on = PP_ON_AUTO;
    bool ok = choice_flag(given, FLAG_METHOD, method_name, &method) &&
              choice_flag(given, FLAG_OBJECTIVE, objective_name, &objective) &&
              positive_flag(given, FLAG_DT, &options->dt) &&
              count_flag(given, FLAG_THREADS, &options->threads) &&
              positive_flag(given, FLAG_TIME_LIMIT, &options->time_limit) &&
              bytes_flag(given, FLAG_MEMORY_LIMIT, &options->memory_limit);
    ok = ok && positive_flag(given, FLAG_EPSILON, &options->epsilon) &&
         positive_flag(given, FLAG_GRID, &options->grid) &&
         count_flag(given, FLAG_DIRECTIONS, &options->directions) &&
         choice_flag(given, FLAG_SOLVER, solver_name, &solver) &&
         choice_flag(given, FLAG_MODEL, model_name, &model) && choice_flag(given, FLAG_ON, ways_name, &on);
    options->on = (pp_ways)on;
    options->solver = (pp_solver)solver;
    options->model = (pp_zone_model)model;
    options->write_lp = given->values[FLAG_WRITE_LP];
    options->read_solution = given->values[FLAG_READ_SOLUTION];
    options->priorities = given->values[FLAG_PRIORITIES] != NULL;
    options->method = (pp_method)method;
    options->objective = (pp_objective)objective;
    options->keep = !given->values[FLAG_OUTPUT]    ? PP_KEEP_LOSSES
                    : given->values[FLAG_NO_FIELD] ? PP_KEEP_PLANS
                                                   : PP_KEEP_FIELD;
    return ok;
}

/* What a run came to. */
typedef struct {
    pp_result *result;
    bool compares;
    pp_comparison *comparison; /* NULL if there is no front to compare */
    schedules beside;          /* of the comparison */
    spectrum spectrum;         /* likewise, for a scene with free robots */
} outcome;

static bool print_json(const outcome *run) {
    const pp_result *result = run->result;
    const pp_summary *summary = pp_result_summary(result);
    const pp_scene *scene = pp_result_scene(result);
    json_open(NULL, '{');
    print_status_json(summary);
    print_robots_json(scene);
    json_number("dt", summary->dt);
    json_open("positions", '[');
    for (int i = 0; i < pp_scene_robot_count(scene); i++)
        json_number(NULL, pp_result_position_count(result, i));
    json_close(']');
    if (*summary->solver)
        print_schedule_json(result, true);
    else if (is_boxed(summary))
        print_boxes_json(summary);
    else
        json_number("states", summary->states);
    if (summary->resumed_states > 0) json_number("resumed_states", round(summary->resumed_states));
    if (summary->border_bytes > 0) json_number("border_bytes", summary->border_bytes);
    if (is_free(summary)) print_free_json(result);
    if (summary->nodes > 0 && !*summary->solver && !is_boxed(summary)) {
        json_open("search", '{');
        json_number("regions", summary->regions);
        json_number("colliding_moves", summary->colliding_moves);
        json_number("corners", summary->corners);
        json_number("events", summary->events);
        json_number("proved_cores", summary->proved_cores);
        json_number("nodes", summary->nodes);
        json_close('}');
    }
    if (isfinite(summary->value) && !*summary->solver) json_bool("minimal", summary->minimal);
    if (summary->epsilon > 0) json_number("epsilon", summary->epsilon);
    if (isfinite(summary->value)) json_number("value", summary->value);
    bool ok = print_front_json(scene, pp_result_front(result), false) &&
              (!run->compares || print_comparison_json(result, run->comparison));
    if (run->compares) print_schedules_json(&run->beside);
    print_spectrum_json(&run->spectrum);
    if (pp_scene_note(scene, 0)) {
        json_open("notes", '[');
        for (int k = 0; pp_scene_note(scene, k); k++) json_text(NULL, pp_scene_note(scene, k));
        json_close(']');
    }
    json_number("seconds", round(summary->seconds * 1e6) / 1e6);
    json_close('}');
    return ok;
}

static bool print_text(const outcome *run) {
    const pp_result *result = run->result;
    const pp_summary *summary = pp_result_summary(result);
    const pp_front *front = pp_result_front(result);
    printf("%s: ", pp_status_name(summary->status));
    if (isfinite(summary->value))
        printf("%s %.10g", summary->objective, summary->value);
    else if (pp_front_size(front) > 0)
        print_front_size(front);
    if (summary->status == PP_OPTIMAL && !summary->minimal && !*summary->solver)
        printf("; another strategy of that value may be better for some robots");
    if (summary->epsilon > 0 && pp_front_size(front) > 0)
        printf(", within a factor %g of %s", 1 + summary->epsilon,
               isfinite(summary->value) ? "the optimum" : "every minimal strategy");
    printf("%s%s\n", pp_front_size(front) > 0 && *summary->reason ? "; " : "", summary->reason);
    printf("method %s%s, ", summary->method,
           summary->on == PP_ON_PATHS     ? " on shortest paths"
           : summary->on == PP_ON_ROADMAP ? " on a roadmap"
                                          : "");
    if (summary->grid > 0) printf("grid %g m, %d directions, ", summary->grid, summary->directions);
    if (!is_boxed(summary) && !is_free(summary)) printf("dt %g s, ", summary->dt);
    if (is_boxed(summary))
        printf("%d boxes", summary->zone_count);
    else if (*summary->solver)
        printf("model %s, %d zones, solver %s", summary->model, summary->zone_count, summary->solver);
    else if (summary->nodes > 0 && summary->regions == 0)
        printf("%.15g nodes, %.15g cores", summary->nodes, summary->proved_cores);
    else if (summary->nodes > 0)
        printf("%.15g nodes over %.15g regions", summary->nodes, summary->regions);
    else
        printf("%.15g states", summary->states);
    if (summary->resumed_states > 0)
        printf(" (%.0f%% from the checkpoint)", 100 * summary->resumed_states / summary->states);
    if (pp_front_group_count(front) > 1) printf(" in %d independent groups", pp_front_group_count(front));
    printf(", %.3g s\n", summary->seconds);
    if (summary->start_times) return print_schedule_table(result);
    if (is_boxed(summary)) return print_boxes_table(result);
    if (is_free(summary)) return print_free_table(result);
    return run->comparison
               ? print_comparison_tables(result, run->comparison) && print_schedules_table(&run->beside)
               : print_front_table(pp_result_scene(result), front, false);
}

/* The answer is printed even if saving it fails. */
static int conclude(const arguments *given, const outcome *run) {
    const pp_result *result = run->result;
    const pp_summary *summary = pp_result_summary(result);
    const char *output = given->values[FLAG_OUTPUT];
    int code = summary->stopped || spectrum_was_stopped(&run->spectrum) ? EXIT_STOPPED
               : summary->status == PP_INFEASIBLE                       ? EXIT_NEGATIVE
                                                                        : EXIT_ANSWER;
    pp_error error;
    for (int k = 0; pp_scene_note(pp_result_scene(result), k); k++)
        complain("note: %s", pp_scene_note(pp_result_scene(result), k));
    if (output && summary->status == PP_UNKNOWN)
        complain("nothing was found%s, so %s was not written", summary->stopped ? " before the stop" : "",
                 output);
    else if (output && pp_result_save(result, output, &error) != PP_OK)
        code = report(&error);
    return (given->values[FLAG_JSON] ? print_json(run)
                                     : print_text(run) && print_spectrum_table(&run->spectrum))
               ? code
               : EXIT_SYSTEM;
}

/* When comparing, the weights are the comparison's, and the solver finds the whole front. That of
 * free robots is the roadmap's. */
static pp_code work(const pp_scene *scene, pp_options options, outcome *run, pp_error *error) {
    watch_progress(&options);
    const bool has_spectrum = run->compares && pp_scene_has_free_robots(scene);
    pp_options solving = options;
    if (has_spectrum) {
        solving.on = options.priorities ? PP_ON_PATHS : PP_ON_ROADMAP;
        solving.grid = solving.directions = 0;
        if (options.method == PP_METHOD_FREE_SPACE) solving.method = options.method = PP_METHOD_AUTO;
    }
    if (run->compares) solving.weights = NULL;
    if (pp_solve(scene, &solving, &run->result, error) == PP_OK && run->compares &&
        !pp_result_summary(run->result)->stopped && pp_front_size(pp_result_front(run->result)) > 0)
        pp_compare(run->result, &options, &run->comparison, error);
    if (error->code == PP_OK && has_spectrum)
        solve_spectrum(scene, options, &run->spectrum, error);
    else if (error->code == PP_OK && run->comparison)
        solve_schedules(scene, options, &run->beside);
    end_progress();
    return error->code;
}

pp_code load_scene(const arguments *given, pp_scene **scene, pp_error *error) {
    pp_load_options options = PP_LOAD_OPTIONS_INIT;
    options.package_path = given->values[FLAG_PACKAGE_PATH];
    return pp_scene_load_with(given->operands[0], &options, scene, error);
}

static int solve_scene(const arguments *given, bool compares) {
    const char *output = given->values[FLAG_OUTPUT];
    pp_options options = PP_OPTIONS_INIT;
    outcome run = {.compares = compares};
    pp_scene *scene = NULL;
    pp_error error;
    double *weights = NULL;
    char *checkpoint = NULL;
    int code = EXIT_INPUT;
    if (read_options(given, &options) && (compares || choose_checkpoint(given, &options, &checkpoint)) &&
        lists_flag(given, FLAG_WEIGHTS, &weights, &options.weight_count, &options.weight_vector_count)) {
        options.weights = weights;
        bool ok = load_scene(given, &scene, &error) == PP_OK &&
                  (!output || pp_check_output(output, scene, &error) == PP_OK) &&
                  (!options.write_lp || pp_check_output(options.write_lp, scene, &error) == PP_OK) &&
                  work(scene, options, &run, &error) == PP_OK;
        code = ok ? conclude(given, &run) : report(&error);
        if (ok && (code == EXIT_ANSWER || code == EXIT_NEGATIVE) && !options.write_lp)
            pp_checkpoint_remove(options.checkpoint);
    }
    free_schedules(&run.beside);
    free_spectrum(&run.spectrum);
    pp_comparison_free(run.comparison);
    pp_result_free(run.result);
    pp_scene_free(scene);
    free(weights);
    free(checkpoint);
    return code;
}

int run_solve(const arguments *given) { return solve_scene(given, false); }
int run_compare(const arguments *given) { return solve_scene(given, true); }
