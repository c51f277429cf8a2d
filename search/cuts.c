#include "search/cuts.h"

#include "core/integers.h"

int32_t pp_cell_at(const pp_cells_of_robot *cells, double time) {
    int32_t low = 0, high = cells->count;
    while (low < high) {
        int32_t middle = high - (high - low) / 2;
        if (cells->edges[middle] <= time)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

static bool counts(const pp_diagram *diagram, const int *team) {
    return !team || (team[diagram->robot[0]] >= 0 && team[diagram->robot[1]] >= 0 &&
                     team[diagram->robot[0]] != team[diagram->robot[1]]);
}

static size_t count_boxes(const pp_fleet *fleet, int robot, const int *team) {
    size_t count = 0;
    for (int32_t k = fleet->first_meeting[robot]; k < fleet->first_meeting[robot + 1]; k++) {
        const pp_diagram *diagram = &fleet->diagrams.items[fleet->meetings[k]];
        if (counts(diagram, team)) count += diagram->boxes.count;
    }
    return count;
}

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static bool find_edges(const pp_fleet *fleet, int robot, const int *team, pp_arena *arena,
                       pp_cells_of_robot *cells, pp_fault *fault) {
    double duration = pp_trace_duration(&fleet->traces[robot]), *edges;
    if (!PP_NEW(arena, edges, 4 + 2 * count_boxes(fleet, robot, team), fault)) return false;
    size_t count = 4;
    edges[0] = PP_AT_START, edges[1] = 0, edges[2] = duration, edges[3] = duration + 1;
    for (int32_t k = fleet->first_meeting[robot]; k < fleet->first_meeting[robot + 1]; k++) {
        const pp_diagram *diagram = &fleet->diagrams.items[fleet->meetings[k]];
        for (size_t b = 0; counts(diagram, team) && b < diagram->boxes.count; b++) {
            const pp_interval side = diagram->boxes.items[b].sides[pp_side_in(diagram, robot)];
            edges[count++] = side.from, edges[count++] = side.to;
        }
    }
    qsort(edges, count, sizeof *edges, ascending);
    *cells = (pp_cells_of_robot){.edges = edges};
    for (size_t k = 1; k < count; k++)
        if (edges[k] > edges[cells->count]) edges[++cells->count] = edges[k];
    return true;
}

static pp_run cells_within(const pp_cells_of_robot *cells, pp_interval time) {
    return (pp_run){pp_cell_at(cells, time.from), pp_cell_at(cells, time.to)};
}

static bool list_covers(const pp_fleet *fleet, int robot, const int *team, pp_arena *arena,
                        pp_cells_of_robot *all, pp_fault *fault) {
    pp_cells_of_robot *cells = &all[robot];
    pp_cover *covers;
    size_t count = 0, total = 0;
    if (!PP_NEW(arena, covers, count_boxes(fleet, robot, team), fault) ||
        !PP_NEW(arena, cells->first_cover, (size_t)cells->count + 2, fault))
        return false;
    for (int32_t k = fleet->first_meeting[robot]; k < fleet->first_meeting[robot + 1]; k++) {
        const pp_diagram *diagram = &fleet->diagrams.items[fleet->meetings[k]];
        int side = pp_side_in(diagram, robot), other = diagram->robot[1 - side];
        for (int32_t b = 0; counts(diagram, team) && (size_t)b < diagram->boxes.count; b++, count++) {
            const pp_obstacle *box = &diagram->boxes.items[b];
            covers[count] =
                (pp_cover){fleet->meetings[k],
                           b,
                           other,
                           cells_within(cells, box->sides[side]),
                           cells_within(&all[other], box->sides[1 - side]),
                           box->is_solid,
                           (int32_t)pp_least(3 + 8 * pp_diagram_scale(fleet, diagram) / box->size, 1000)};
            total += (size_t)(covers[count].own.end - covers[count].own.begin);
        }
    }
    if (total > INT32_MAX)
        return pp_fail(fault, PP_FAULT_TOO_LARGE, "the diagrams have too many boxes; use a larger tolerance");
    if (!(cells->covers = pp_arena_alloc(arena, total, sizeof(pp_cover *), fault))) return false;
    for (size_t k = 0; k < count; k++)
        for (int32_t cell = covers[k].own.begin; cell < covers[k].own.end; cell++)
            cells->first_cover[cell + 2]++;
    pp_counts_to_offsets(cells->first_cover, cells->count);
    for (size_t k = 0; k < count; k++)
        for (int32_t cell = covers[k].own.begin; cell < covers[k].own.end; cell++)
            cells->covers[cells->first_cover[cell + 1]++] = &covers[k];
    return true;
}

bool pp_cut_cells(const pp_fleet *fleet, const int *robots, int count, const int *team, pp_arena *arena,
                  pp_cells_of_robot *cells, pp_fault *fault) {
    for (int k = 0; k < 2 * count; k++) {
        int robot = robots[k % count];
        if (k < count ? !find_edges(fleet, robot, team, arena, &cells[robot], fault)
                      : !list_covers(fleet, robot, team, arena, cells, fault))
            return false;
    }
    return true;
}
