#include "cli/spectrum.h"

#include "cli/json.h"
#include "cli/print.h"
#include "cli/table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ON_PATHS, ON_ROADMAP, IN_FREE_SPACE };
static const char *const names[SPECTRUM_POINTS] = {"paths", "roadmap", "free"};

static pp_options options_at(int point, pp_options options) {
    options.keep = PP_KEEP_LOSSES;
    options.objective = options.weights ? PP_OBJECTIVE_WEIGHTED : PP_OBJECTIVE_SUM;
    options.time_limit /= SPECTRUM_POINTS;
    options.priorities = false;
    if (point == IN_FREE_SPACE) {
        options.method = PP_METHOD_FREE_SPACE;
        options.epsilon = 0;
    } else {
        options.on = point == ON_PATHS ? PP_ON_PATHS : PP_ON_ROADMAP;
        options.grid = options.directions = 0;
    }
    return options;
}

pp_code solve_spectrum(const pp_scene *scene, pp_options options, spectrum *all, pp_error *error) {
    all->scene = scene;
    for (int k = 0; k < SPECTRUM_POINTS; k++) {
        spectrum_point *point = &all->points[k];
        const pp_options own = options_at(k, options);
        if (pp_solve(scene, &own, &point->result, &point->refusal) != PP_OK) {
            /* Any scene that has been checked can be solved on paths, so there the options are to blame. */
            const pp_code code = point->refusal.code;
            if (code != PP_ERROR_MEMORY && code != PP_ERROR_SYSTEM &&
                (k > ON_PATHS || code != PP_ERROR_INPUT))
                continue;
            return (*error = point->refusal).code;
        }
        const pp_front *front = pp_result_front(point->result);
        if (pp_front_size(front) == 0) continue;
        if (!(point->losses = calloc((size_t)pp_scene_robot_count(scene), sizeof *point->losses)))
            return (*error = (pp_error){.code = PP_ERROR_MEMORY, .message = "out of memory"}).code;
        if (pp_front_losses(front, "0", 1, point->losses, error) != PP_OK) return error->code;
    }
    return PP_OK;
}

void free_spectrum(spectrum *all) {
    for (int k = 0; k < SPECTRUM_POINTS; k++) {
        pp_result_free(all->points[k].result);
        free(all->points[k].losses);
    }
}

bool spectrum_was_stopped(const spectrum *all) {
    bool any = false;
    for (int k = 0; k < SPECTRUM_POINTS; k++)
        any |= all->points[k].result && pp_result_summary(all->points[k].result)->stopped;
    return any;
}

static const char *status_of(const spectrum_point *point) {
    return point->result ? pp_status_name(pp_result_summary(point->result)->status) : "unsuited";
}

static const char *reason_of(const spectrum_point *point) {
    return point->result ? pp_result_summary(point->result)->reason : point->refusal.message;
}

/* What a point that has a plan loses beyond the freest that has one. */
static double price_of(const spectrum *all, const spectrum_point *point) {
    const spectrum_point *freest = &all->points[IN_FREE_SPACE];
    while (!freest->losses) freest--;
    return tidy_difference(pp_result_summary(point->result)->value, pp_result_summary(freest->result)->value);
}

void print_spectrum_json(const spectrum *all) {
    if (!all->scene) return;
    json_open("spectrum", '[');
    for (int k = 0; k < SPECTRUM_POINTS; k++) {
        const spectrum_point *point = &all->points[k];
        json_open(NULL, '{');
        json_text("on", names[k]);
        json_text("status", status_of(point));
        if (*reason_of(point)) json_text("reason", reason_of(point));
        if (point->result) {
            const pp_summary *summary = pp_result_summary(point->result);
            json_text("method", summary->method);
            if (summary->grid > 0) json_number("grid", summary->grid);
            if (point->losses) {
                json_numbers("losses", point->losses, (size_t)pp_scene_robot_count(all->scene));
                json_number("value", summary->value);
                json_number("price", price_of(all, point));
            }
            json_number("seconds", round(summary->seconds * 1e6) / 1e6);
        }
        json_close('}');
    }
    json_close(']');
}

static void add_row(table *grid, const spectrum *all, int index, int robots) {
    const spectrum_point *point = &all->points[index];
    const pp_summary *summary = point->result ? pp_result_summary(point->result) : NULL;
    table_cell(grid, "%s", names[index]);
    table_cell(grid, "%s", status_of(point));
    if (summary && point->losses) {
        for (int i = 0; i < robots; i++) table_cell(grid, "%.6g", point->losses[i]);
        table_cell(grid, "%.6g", summary->value);
        table_cell(grid, "%+.4g", price_of(all, point));
    } else {
        for (int k = 0; k < robots + 2; k++) table_cell(grid, "-");
    }
    if (summary)
        table_cell(grid, "%.3g", summary->seconds);
    else
        table_cell(grid, "-");
}

bool print_spectrum_table(const spectrum *all) {
    if (!all->scene) return true;
    int robots = pp_scene_robot_count(all->scene) > MOST_TABLE_ROBOTS ? 0 : pp_scene_robot_count(all->scene);
    table grid = {0};
    table_cell(&grid, "motion");
    table_cell(&grid, "status");
    for (int i = 0; i < robots; i++) table_cell(&grid, "%s", pp_scene_robot_name(all->scene, i));
    table_cell(&grid, "weighted sum");
    table_cell(&grid, "price");
    table_cell(&grid, "seconds");
    table_end_heading(&grid);
    for (int k = 0; k < SPECTRUM_POINTS; k++) add_row(&grid, all, k, robots);
    printf("\nThe least weighted sum as the robots get more freedom, and its price against the freest.\n\n");
    if (!table_print(&grid)) return false;
    for (int k = 0, shown = 0; k < SPECTRUM_POINTS; k++)
        if (*reason_of(&all->points[k]))
            printf("%s%s: %s\n", shown++ ? "" : "\n", names[k], reason_of(&all->points[k]));
    return true;
}
