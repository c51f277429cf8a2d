#include "cli/compare.h"

#include "cli/arguments.h"
#include "cli/json.h"
#include "cli/print.h"
#include "cli/table.h"

#include <stdio.h>
#include <stdlib.h>

enum { CELL_BYTES = 512 };

static void print_cut_note(void) { printf("  ... the first %d; --json lists them all\n", MOST_TABLE_ROWS); }

/* The first strategies' losses, then their weights; to be freed. */
static double *expand(const pp_result *result, const pp_comparison *comparison, size_t rows) {
    size_t cells = rows * (size_t)pp_scene_robot_count(pp_result_scene(result));
    double *values = calloc(2 * cells, sizeof *values);
    if (values && pp_front_losses(pp_result_front(result), "0", rows, values, NULL) == PP_OK &&
        pp_comparison_weights(comparison, "0", rows, values + cells, NULL) == PP_OK)
        return values;
    free(values);
    complain("out of memory");
    return NULL;
}

static void print_supports_json(const double *weights, size_t rows, size_t robots) {
    json_open("supported", '[');
    for (size_t row = 0; row < rows; row++) json_bool(NULL, weights[row * robots] > 0);
    json_close(']');
    json_open("weights", '[');
    for (size_t row = 0; row < rows; row++)
        if (weights[row * robots] > 0)
            json_numbers(NULL, weights + row * robots, robots);
        else
            json_null(NULL);
    json_close(']');
}

/* What the robot loses beyond its ideal. */
static double price(const pp_comparison *comparison, const pp_pick *pick, int robot) {
    return tidy_difference(pick->losses[robot], pp_comparison_ideal(comparison)[robot]);
}

static void print_prices_json(const pp_comparison *comparison, const pp_pick *pick, int robots) {
    json_open("price", '[');
    for (int i = 0; i < robots; i++) json_number(NULL, price(comparison, pick, i));
    json_close(']');
}

static void print_pick_json(const pp_comparison *comparison, const pp_pick *pick, int robots) {
    json_open(NULL, '{');
    json_text("objective", pp_objective_name(pick->objective));
    if (pick->weights) json_numbers("weights", pick->weights, (size_t)robots);
    if (pick->order) json_integers("order", pick->order, (size_t)robots);
    json_count("strategy", pick->strategy);
    json_numbers("losses", pick->losses, (size_t)robots);
    json_number("value", pick->value);
    print_prices_json(comparison, pick, robots);
    json_close('}');
}

bool print_comparison_json(const pp_result *result, const pp_comparison *comparison) {
    const pp_front *front = pp_result_front(result);
    int robots = pp_scene_robot_count(pp_result_scene(result));
    if (!comparison) {
        print_supports_json(NULL, 0, 0);
        json_open("scalarized", '[');
        json_close(']');
        return true;
    }
    if (pp_front_size(front) <= MOST_JSON_ROWS) {
        size_t rows = (size_t)pp_front_size(front);
        double *values = expand(result, comparison, rows);
        if (!values) return false;
        print_supports_json(values + rows * robots, rows, (size_t)robots);
        free(values);
    }
    json_open("group_supports", '[');
    for (int g = 0, members; g < pp_front_group_count(front); g++) {
        size_t rows;
        pp_front_group_robots(front, g, &members);
        pp_front_group_losses(front, g, &rows);
        json_open(NULL, '{');
        print_supports_json(pp_comparison_group_weights(comparison, g), rows, (size_t)members);
        json_close('}');
    }
    json_close(']');
    json_numbers("ideal", pp_comparison_ideal(comparison), (size_t)robots);
    json_numbers("nadir", pp_comparison_nadir(comparison), (size_t)robots);
    print_prices_json(comparison, pp_comparison_pick(comparison, 0), robots);
    json_open("scalarized", '[');
    for (int k = 0; pp_comparison_pick(comparison, k); k++)
        print_pick_json(comparison, pp_comparison_pick(comparison, k), robots);
    json_close(']');
    return true;
}

static void add_heading(table *grid, const pp_scene *scene, const char *before, const char *after) {
    table_cell(grid, "%s", before);
    for (int i = 0; i < pp_scene_robot_count(scene); i++)
        table_cell(grid, "%s", pp_scene_robot_name(scene, i));
    table_cell(grid, "%s", after);
}

static bool print_supports(const pp_result *result, const pp_comparison *comparison) {
    const pp_front *front = pp_result_front(result);
    size_t robots = (size_t)pp_scene_robot_count(pp_result_scene(result)),
           rows = pp_front_size(front) < MOST_TABLE_ROWS ? (size_t)pp_front_size(front) : MOST_TABLE_ROWS;
    double *values = expand(result, comparison, rows);
    if (!values) return false;
    table grid = {0};
    add_heading(&grid, pp_result_scene(result), "strategy", "least sum with --weights");
    table_end_heading(&grid);
    for (size_t row = 0; row < rows; row++) {
        const double *weights = values + (rows + row) * robots;
        char text[CELL_BYTES] = "none: unsupported";
        table_number(&grid, (double)row);
        for (size_t i = 0, length = 0; i < robots; i++) {
            table_number(&grid, values[row * robots + i]);
            if (weights[0] > 0)
                length += (size_t)snprintf(text + length, sizeof text - length, "%s%.12g", i > 0 ? "," : "",
                                           weights[i]);
        }
        table_cell(&grid, "%s", text);
    }
    for (int extreme = 0; extreme < 2; extreme++) {
        table_cell(&grid, extreme ? "nadir" : "ideal");
        for (size_t i = 0; i < robots; i++)
            table_number(&grid, (extreme ? pp_comparison_nadir : pp_comparison_ideal)(comparison)[i]);
        table_cell(&grid, "%s", "");
    }
    free(values);
    bool ok = table_print(&grid);
    if (pp_front_size(front) > MOST_TABLE_ROWS) print_cut_note();
    return ok;
}

static void add_pick_name(table *grid, const pp_scene *scene, const pp_pick *pick) {
    int robots = pp_scene_robot_count(scene), named = robots > 5 ? 1 : robots;
    char text[CELL_BYTES];
    int length = snprintf(text, sizeof text, "%s", pick->order ? "" : pp_objective_name(pick->objective));
    for (int rank = 0; pick->order && rank < named; rank++)
        length += snprintf(text + length, sizeof text - (size_t)length, "%s%.80s", rank > 0 ? " > " : "",
                           pp_scene_robot_name(scene, pick->order[rank]));
    table_cell(grid, "%s%s", text, pick->order && named < robots ? " first" : "");
}

static bool print_picks(const pp_scene *scene, const pp_comparison *comparison) {
    int robots = pp_scene_robot_count(scene);
    bool wide = robots > MOST_TABLE_ROBOTS;
    table grid = {0};
    if (wide)
        table_cell(&grid, "objective"), table_cell(&grid, "total price");
    else
        add_heading(&grid, scene, "objective or priority", "strategy");
    table_end_heading(&grid);
    const pp_pick *pick;
    for (int k = 0; (pick = pp_comparison_pick(comparison, k)) && k < MOST_TABLE_ROWS; k++) {
        double total = 0;
        add_pick_name(&grid, scene, pick);
        for (int i = 0; i < robots; i++) {
            total += price(comparison, pick, i);
            if (!wide) table_cell(&grid, "+%.10g", price(comparison, pick, i));
        }
        if (wide)
            table_number(&grid, total);
        else
            table_cell(&grid, "%s", pick->strategy);
    }
    printf("\nWhat each objective picks, and each robot's price: its loss above its ideal.\n\n");
    bool ok = table_print(&grid);
    if (pick) print_cut_note();
    return ok;
}

bool print_comparison_tables(const pp_result *result, const pp_comparison *comparison) {
    const pp_scene *scene = pp_result_scene(result);
    if (pp_scene_robot_count(scene) > MOST_TABLE_ROBOTS)
        return print_front_table(scene, pp_result_front(result), false) && print_picks(scene, comparison);
    putchar('\n');
    return print_supports(result, comparison) && print_picks(scene, comparison);
}
