#include "cli/print.h"

#include "cli/arguments.h"
#include "cli/json.h"
#include "cli/table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The first strategies of a front. */
typedef struct {
    size_t rows, robots;
    double *losses;
    int32_t *next_states;
} expansion;

static bool expand(const pp_scene *scene, const pp_front *front, double most_rows, bool with_moves,
                   expansion *all) {
    *all = (expansion){.rows = (size_t)fmin(pp_front_size(front), most_rows),
                       .robots = (size_t)pp_scene_robot_count(scene)};
    all->losses = calloc(all->rows * all->robots + 1, sizeof *all->losses);
    all->next_states = with_moves ? calloc(all->rows * all->robots + 1, sizeof *all->next_states) : NULL;
    if (!all->losses || (with_moves && !all->next_states)) return complain("out of memory");
    pp_error error;
    if (pp_front_losses(front, "0", all->rows, all->losses, &error) != PP_OK ||
        (with_moves && pp_front_next_states(front, "0", all->rows, all->next_states, &error) != PP_OK))
        return complain("%s", error.message);
    return true;
}

static void release(expansion *all) {
    free(all->losses);
    free(all->next_states);
}

void print_status_json(const pp_summary *summary) {
    json_text("status", pp_status_name(summary->status));
    if (*summary->reason) json_text("reason", summary->reason);
    json_bool("stopped", summary->stopped);
    json_text("method", summary->method);
    if (summary->on != PP_ON_AUTO) json_text("on", pp_ways_name(summary->on));
    json_text("objective", summary->objective);
}

void print_robots_json(const pp_scene *scene) {
    json_open("robots", '[');
    for (int i = 0; i < pp_scene_robot_count(scene); i++) json_text(NULL, pp_scene_robot_name(scene, i));
    json_close(']');
}

static void print_groups_json(const pp_front *front) {
    json_open("groups", '[');
    for (int g = 0; g < pp_front_group_count(front); g++) {
        int members;
        size_t rows;
        const int *robots = pp_front_group_robots(front, g, &members);
        const double *losses = pp_front_group_losses(front, g, &rows);
        json_open(NULL, '{');
        json_integers("robots", robots, (size_t)members);
        json_matrix("losses", losses, rows, (size_t)members);
        json_close('}');
    }
    json_close(']');
}

bool print_front_json(const pp_scene *scene, const pp_front *front, bool with_moves) {
    json_count("front_size", pp_front_size_text(front));
    expansion all = {0};
    bool listed = pp_front_size(front) <= MOST_JSON_ROWS,
         ok = !listed || expand(scene, front, MOST_JSON_ROWS, with_moves, &all);
    if (ok && listed) json_matrix("losses", all.losses, all.rows, all.robots);
    if (ok && all.next_states) {
        json_open("next_states", '[');
        for (size_t row = 0; row < all.rows; row++)
            json_integers(NULL, all.next_states + row * all.robots, all.robots);
        json_close(']');
    }
    release(&all);
    print_groups_json(front);
    return ok;
}

static void add_state_cell(table *grid, const int32_t *state, size_t robots) {
    char text[12 * MOST_TABLE_ROBOTS + 1];
    int length = 0;
    for (size_t i = 0; i < robots; i++)
        length += snprintf(text + length, sizeof text - (size_t)length, "%s%d", i > 0 ? "," : "", state[i]);
    table_cell(grid, "%s", text);
}

static bool print_strategies(const pp_scene *scene, const expansion *shown) {
    table grid = {0};
    table_cell(&grid, "strategy");
    for (size_t i = 0; i < shown->robots; i++) table_cell(&grid, "%s", pp_scene_robot_name(scene, (int)i));
    table_cell(&grid, "sum");
    if (shown->next_states) table_cell(&grid, "next state");
    table_end_heading(&grid);
    for (size_t row = 0; row < shown->rows; row++) {
        double sum = 0;
        table_number(&grid, (double)row);
        for (size_t i = 0; i < shown->robots; i++) {
            table_number(&grid, shown->losses[row * shown->robots + i]);
            sum += shown->losses[row * shown->robots + i];
        }
        table_number(&grid, sum);
        if (shown->next_states)
            add_state_cell(&grid, shown->next_states + row * shown->robots, shown->robots);
    }
    return table_print(&grid);
}

/* For fleets too wide for a column each: a row for each robot. */
static bool print_ranges(const pp_scene *scene, const pp_front *front) {
    static const char *const headings[] = {"robot", "group", "strategies of the group", "least loss",
                                           "greatest loss"};
    table grid = {0};
    for (size_t k = 0; k < sizeof headings / sizeof *headings; k++) table_cell(&grid, "%s", headings[k]);
    table_end_heading(&grid);
    for (int g = 0, members; g < pp_front_group_count(front); g++) {
        size_t rows;
        const int *robots = pp_front_group_robots(front, g, &members);
        const double *losses = pp_front_group_losses(front, g, &rows);
        for (int m = 0; m < members; m++) {
            double least = INFINITY, greatest = 0;
            for (size_t row = 0; row < rows; row++) {
                least = fmin(least, losses[row * members + m]);
                greatest = fmax(greatest, losses[row * members + m]);
            }
            table_cell(&grid, "%s", pp_scene_robot_name(scene, robots[m]));
            const double cells[] = {g, (double)rows, least, greatest};
            for (size_t k = 0; k < sizeof cells / sizeof *cells; k++) table_number(&grid, cells[k]);
        }
    }
    return table_print(&grid);
}

bool print_front_table(const pp_scene *scene, const pp_front *front, bool with_moves) {
    if (pp_front_size(front) == 0) return true;
    putchar('\n');
    if (pp_scene_robot_count(scene) > MOST_TABLE_ROBOTS) return print_ranges(scene, front);
    expansion shown;
    bool ok = expand(scene, front, MOST_TABLE_ROWS, with_moves, &shown) && print_strategies(scene, &shown);
    if (ok && pp_front_size(front) > MOST_TABLE_ROWS)
        printf("  ... the first %d; --json and 'export --format front' list them all\n", MOST_TABLE_ROWS);
    release(&shown);
    return ok;
}

void print_front_size(const pp_front *front) {
    printf("%s %s", pp_front_size_text(front), pp_front_size(front) == 1 ? "strategy" : "strategies");
}

double tidy_difference(double a, double b) {
    char text[32];
    snprintf(text, sizeof text, "%.10g", a - b);
    return strtod(text, NULL);
}
