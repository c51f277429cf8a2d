#include "cli/boxes.h"

#include "cli/json.h"
#include "cli/table.h"

#include <stdio.h>
#include <string.h>

bool is_boxed(const pp_summary *summary) {
    return strcmp(summary->method, pp_method_name(PP_METHOD_BOXES)) == 0;
}

void print_boxes_json(const pp_summary *summary) {
    json_number("boxes", summary->zone_count);
    if (summary->status != PP_FEASIBLE) return;
    json_number("most_coupled", summary->most_coupled);
    json_number("nodes", summary->nodes);
    json_number("bound", summary->bound);
    json_number("gap", summary->gap);
}

bool print_boxes_table(const pp_result *result) {
    const int most_rows = 40;
    const pp_summary *summary = pp_result_summary(result);
    const pp_scene *scene = pp_result_scene(result);
    const pp_front *front = pp_result_front(result);
    if (summary->status != PP_FEASIBLE) return true;
    printf("no makespan is below %.10g, the longest path's time", summary->bound);
    if (summary->bound > 0) printf("; this one is %.3g times that", summary->value / summary->bound);
    printf("\n\n");
    table grid = {0};
    table_cell(&grid, "robot");
    table_cell(&grid, "group");
    table_cell(&grid, "arrival");
    table_end_heading(&grid);
    int shown = 0;
    for (int g = 0, count; g < pp_front_group_count(front); g++) {
        size_t rows;
        const int *robots = pp_front_group_robots(front, g, &count);
        const double *arrivals = pp_front_group_losses(front, g, &rows);
        for (int m = 0; m < count && shown < most_rows; m++, shown++) {
            table_cell(&grid, "%s", pp_scene_robot_name(scene, robots[m]));
            table_cell(&grid, "%d", g);
            table_cell(&grid, "%.6g", arrivals[m]);
        }
    }
    if (!table_print(&grid)) return false;
    if (shown < pp_scene_robot_count(scene)) printf("  ... the first %d; --json lists them all\n", shown);
    return true;
}
