#include "cli/free.h"

#include "cli/json.h"
#include "cli/print.h"
#include "cli/table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool is_free(const pp_summary *summary) {
    return strcmp(summary->method, pp_method_name(PP_METHOD_FREE_SPACE)) == 0;
}

void print_free_json(const pp_result *result) {
    const pp_summary *summary = pp_result_summary(result);
    size_t rows = (size_t)pp_front_size(pp_result_front(result));
    if (summary->grid == 0) return;
    json_open("free_space", '{');
    json_number("grid", summary->grid);
    json_number("directions", summary->directions);
    json_number("updates", summary->updates);
    json_matrix("weights", summary->weights, rows, (size_t)pp_scene_robot_count(pp_result_scene(result)));
    json_numbers("estimates", summary->estimates, rows);
    json_close('}');
}

bool print_free_table(const pp_result *result) {
    const pp_summary *summary = pp_result_summary(result);
    const pp_scene *scene = pp_result_scene(result);
    size_t rows, robots = (size_t)pp_scene_robot_count(scene);
    const double *losses = pp_front_group_losses(pp_result_front(result), 0, &rows);
    if (rows == 0) return true;
    table grid = {0};
    table_cell(&grid, "strategy");
    for (size_t i = 0; i < robots; i++) table_cell(&grid, "%s", pp_scene_robot_name(scene, (int)i));
    table_cell(&grid, "weights");
    table_end_heading(&grid);
    for (size_t row = 0; row < rows; row++) {
        char weights[128] = "";
        table_number(&grid, (double)row);
        for (size_t i = 0; i < robots; i++) {
            size_t used = strlen(weights);
            table_cell(&grid, "%.6g", losses[row * robots + i]);
            snprintf(weights + used, sizeof weights - used, "%s%.12g", i > 0 ? "," : "",
                     summary->weights[row * robots + i]);
        }
        table_cell(&grid, "%s", weights);
    }
    putchar('\n');
    return table_print(&grid);
}

/* The law's answer. The arrays are by robot. */
typedef struct {
    pp_action action;
    double *state, *next, *velocities, *durations;
} advice;

static const char no_way[] = "the grid holds no plan from this state to the goals";

static void print_advice_json(const pp_scene *scene, const advice *own) {
    size_t robots = (size_t)pp_scene_robot_count(scene);
    bool has_plan = isfinite(own->action.cost_to_go);
    json_open(NULL, '{');
    json_text("status", pp_status_name(has_plan ? PP_FEASIBLE : PP_UNKNOWN));
    if (!has_plan) json_text("reason", no_way);
    print_robots_json(scene);
    if (has_plan) {
        json_number("cost_to_go", own->action.cost_to_go);
        json_number("step", own->action.step);
        json_matrix("velocities", own->velocities, robots, 2);
        json_numbers("durations", own->durations, robots);
        json_matrix("next", own->next, robots, 2);
    }
    json_close('}');
}

static bool print_advice(const pp_scene *scene, const advice *own) {
    static const char *const headings[] = {"robot", "vx", "vy", "duration", "next x", "next y"};
    if (isinf(own->action.cost_to_go)) return printf("unknown: %s\n", no_way) > 0;
    if (own->action.step == 0) return puts("feasible: all robots are in their goals") >= 0;
    printf("feasible: a cost-to-go of %.6g; ask again after %.6g s\n\n", own->action.cost_to_go,
           own->action.step);
    table grid = {0};
    for (size_t k = 0; k < sizeof headings / sizeof *headings; k++) table_cell(&grid, "%s", headings[k]);
    table_end_heading(&grid);
    for (size_t i = 0; i < (size_t)pp_scene_robot_count(scene); i++) {
        const double cells[] = {own->velocities[2 * i], own->velocities[2 * i + 1], own->durations[i],
                                own->next[2 * i], own->next[2 * i + 1]};
        table_cell(&grid, "%s", pp_scene_robot_name(scene, (int)i));
        for (size_t k = 0; k < sizeof cells / sizeof *cells; k++) table_cell(&grid, "%.6g", cells[k]);
    }
    return table_print(&grid);
}

static int advise(const arguments *given, const pp_result *result, advice *own, int robots) {
    pp_error error;
    if (pp_steer(result, given->values[FLAG_STRATEGY], own->state, robots, own->next, own->durations,
                 &own->action, &error) != PP_OK)
        return report(&error);
    for (int k = 0; k < 2 * robots; k++)
        own->velocities[k] =
            own->durations[k / 2] > 0 ? (own->next[k] - own->state[k]) / own->durations[k / 2] : 0;
    if (given->values[FLAG_JSON])
        print_advice_json(pp_result_scene(result), own);
    else if (!print_advice(pp_result_scene(result), own))
        return EXIT_SYSTEM;
    return isfinite(own->action.cost_to_go) ? EXIT_ANSWER : EXIT_NEGATIVE;
}

int query_law(const arguments *given, const pp_result *result) {
    int robots = pp_scene_robot_count(pp_result_scene(result)), count = 0, code = EXIT_INPUT;
    advice own = {.action = PP_ACTION_INIT};
    if (coordinates_flag(given, FLAG_STATE, &own.state, &count) &&
        (count == 2 * robots ||
         complain("--state holds %d numbers; expected %d: x and y for each robot", count, 2 * robots))) {
        own.next = allocate(5 * (size_t)robots, sizeof *own.next);
        own.velocities = own.next + count, own.durations = own.velocities + count;
        code = advise(given, result, &own, robots);
    }
    free(own.state);
    free(own.next);
    return code;
}
