#include "cli/schedule.h"

#include "cli/arguments.h"
#include "cli/json.h"
#include "cli/print.h"
#include "cli/table.h"

#include <stdio.h>

static const double *completions(const pp_result *result) {
    size_t rows;
    return pp_front_group_losses(pp_result_front(result), 0, &rows);
}

static void print_links_json(const pp_result *result, int zone) {
    const char *links[2];
    if (!pp_result_zone_links(result, zone, 0, links)) return;
    json_open("links", '[');
    for (int k = 0; pp_result_zone_links(result, zone, k, links); k++) {
        json_open(NULL, '[');
        for (int side = 0; side < 2; side++) {
            if (links[side])
                json_text(NULL, links[side]);
            else
                json_null(NULL);
        }
        json_close(']');
    }
    json_close(']');
}

void print_schedule_json(const pp_result *result, bool with_zones) {
    const pp_summary *summary = pp_result_summary(result);
    size_t robots = (size_t)pp_scene_robot_count(pp_result_scene(result));
    json_text("model", summary->model);
    json_text("solver", summary->solver);
    if (summary->nodes > 0) json_number("nodes", summary->nodes);
    if (summary->start_times) {
        json_numbers("start_times", summary->start_times, robots);
        json_numbers("scales", summary->scales, robots);
        json_number("bound", summary->bound);
        json_number("gap", summary->gap);
    }
    if (!with_zones) return;
    int pair[2];
    double times[2][2];
    json_open("zones", '[');
    for (int zone = 0; pp_result_zone(result, zone, pair, times); zone++) {
        json_open(NULL, '{');
        json_integers("robots", pair, 2);
        json_matrix("zone", (double[]){times[0][0], times[0][1], times[1][0], times[1][1]}, 2, 2);
        print_links_json(result, zone);
        json_close('}');
    }
    json_close(']');
}

/* Each robot's links once, in the order of their first mention. */
static void print_links(const pp_result *result, int zone, int side) {
    const char *links[2], *earlier[2];
    for (int k = 0; pp_result_zone_links(result, zone, k, links) && links[side]; k++) {
        int first = 0;
        while (pp_result_zone_links(result, zone, first, earlier) && earlier[side] != links[side]) first++;
        if (first == k) printf("%s%s", k == 0 ? ": " : ", ", links[side]);
    }
}

static void print_meetings(const pp_result *result) {
    const int most_shown = 12;
    int pair[2], count = 0;
    double times[2][2];
    const char *links[2];
    for (int zone = 0; pp_result_zone(result, zone, pair, times); zone++) {
        if (!pp_result_zone_links(result, zone, 0, links) || count++ >= most_shown) continue;
        printf("%szone %d\n", count == 1 ? "\n" : "", zone);
        for (int side = 0; side < 2; side++) {
            printf("  %s, own time %.4g to %.4g s", pp_scene_robot_name(pp_result_scene(result), pair[side]),
                   times[side][0], times[side][1]);
            print_links(result, zone, side);
            putchar('\n');
        }
    }
    if (count > most_shown) printf("and %d more; --json lists them all\n", count - most_shown);
}

bool print_schedule_table(const pp_result *result) {
    static const char *const headings[] = {"robot", "start", "scale", "end"};
    const pp_summary *summary = pp_result_summary(result);
    const pp_scene *scene = pp_result_scene(result);
    table grid = {0};
    if (summary->gap > 0)
        printf("no makespan is below %.10g, which leaves a gap of %.3g%%\n", summary->bound,
               100 * summary->gap);
    for (size_t k = 0; k < sizeof headings / sizeof *headings; k++) table_cell(&grid, "%s", headings[k]);
    table_end_heading(&grid);
    for (int i = 0; i < pp_scene_robot_count(scene); i++) {
        table_cell(&grid, "%s", pp_scene_robot_name(scene, i));
        table_number(&grid, summary->start_times[i]);
        table_number(&grid, summary->scales[i]);
        table_number(&grid, completions(result)[i]);
    }
    putchar('\n');
    if (!table_print(&grid)) return false;
    print_meetings(result);
    return true;
}

void solve_schedules(const pp_scene *scene, pp_options options, schedules *all) {
    const double most_seconds = 10;
    pp_options own = {.size = sizeof own,
                      .keep = PP_KEEP_LOSSES,
                      .threads = options.threads,
                      .dt = options.dt,
                      .memory_limit = options.memory_limit,
                      .progress = options.progress,
                      .time_limit = options.time_limit > 0 && options.time_limit < 4 * most_seconds
                                        ? options.time_limit / 4
                                        : most_seconds};
    for (int k = 0; k < (pp_scene_has_time_scales(scene) ? 4 : 2); k++) {
        pp_error error;
        own.method = k < 2 ? PP_METHOD_START_TIMES : PP_METHOD_TIME_SCALING;
        own.model = k % 2 ? PP_MODEL_ZONES : PP_MODEL_FOLLOW;
        if (pp_solve(scene, &own, &all->results[all->count], &error) != PP_OK) {
            /* Not every method suits every scene, and that needs no mention. */
            if (error.code == PP_ERROR_INPUT) continue;
            complain("warning: %s is left out: %s", pp_method_name(own.method), error.message);
            return;
        }
        all->count++;
    }
}

void free_schedules(schedules *all) {
    while (all->count > 0) pp_result_free(all->results[--all->count]);
}

void print_schedules_json(const schedules *all) {
    json_open("schedules", '[');
    for (int k = 0; k < all->count; k++) {
        const pp_summary *summary = pp_result_summary(all->results[k]);
        json_open(NULL, '{');
        json_text("method", summary->method);
        json_text("status", pp_status_name(summary->status));
        print_schedule_json(all->results[k], false);
        if (summary->start_times) {
            json_number("value", summary->value);
            json_numbers("losses", completions(all->results[k]),
                         (size_t)pp_scene_robot_count(pp_result_scene(all->results[k])));
        }
        json_close('}');
    }
    json_close(']');
}

bool print_schedules_table(const schedules *all) {
    if (all->count == 0) return true;
    const pp_scene *scene = pp_result_scene(all->results[0]);
    int robots = pp_scene_robot_count(scene) > MOST_TABLE_ROBOTS ? 0 : pp_scene_robot_count(scene);
    table grid = {0};
    table_cell(&grid, "schedule");
    for (int i = 0; i < robots; i++) table_cell(&grid, "%s", pp_scene_robot_name(scene, i));
    table_cell(&grid, "makespan");
    table_cell(&grid, "status");
    table_end_heading(&grid);
    for (int k = 0; k < all->count; k++) {
        const pp_summary *summary = pp_result_summary(all->results[k]);
        table_cell(&grid, "%s, %s", summary->method, summary->model);
        for (int i = 0; i <= robots; i++) {
            if (summary->start_times)
                table_cell(&grid, "%.6g", i < robots ? completions(all->results[k])[i] : summary->value);
            else
                table_cell(&grid, "-");
        }
        table_cell(&grid, "%s", pp_status_name(summary->status));
    }
    printf("\nWhen each robot ends if none may stop once it has begun.\n\n");
    return table_print(&grid);
}
