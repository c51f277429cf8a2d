#include "collision/fleet.h"

#include "core/integers.h"

static bool may_meet(const pp_fleet *fleet, const pp_box *a, const pp_box *b) {
    return pp_box_nearest_squared(a, b) <= fleet->world.clearance * fleet->world.clearance;
}

static int by_left_edge(const void *a, const void *b, void *traces) {
    double x = ((const pp_trace *)traces)[*(const int *)a].bounds.low.x,
           y = ((const pp_trace *)traces)[*(const int *)b].bounds.low.x;
    return (x > y) - (x < y);
}

static int by_robots(const void *a, const void *b) {
    const int *x = ((const pp_diagram *)a)->robot, *y = ((const pp_diagram *)b)->robot;
    return x[0] != y[0] ? x[0] - y[0] : x[1] - y[1];
}

/* Sweeps the traces' bounds from left to right. */
static bool list_neighbours(pp_fleet *fleet, pp_fault *fault) {
    int *order;
    if (!PP_NEW(&fleet->arena, order, fleet->robots, fault)) return false;
    for (int i = 0; i < fleet->robots; i++) order[i] = i;
    qsort_r(order, (size_t)fleet->robots, sizeof *order, by_left_edge, fleet->traces);
    for (const int *a = order; a < order + fleet->robots; a++) {
        const pp_box *own = &fleet->traces[*a].bounds;
        for (const int *b = a + 1; b < order + fleet->robots &&
                                   fleet->traces[*b].bounds.low.x <= own->high.x + fleet->world.clearance;
             b++)
            if (may_meet(fleet, own, &fleet->traces[*b].bounds) &&
                !PP_PUSH(fleet->diagrams, ((pp_diagram){.robot = {PP_MIN(*a, *b), PP_MAX(*a, *b)}}), fault))
                return false;
    }
    if (fleet->diagrams.items)
        qsort(fleet->diagrams.items, fleet->diagrams.count, sizeof(pp_diagram), by_robots);
    return true;
}

static bool draw_diagram(void *data, const pp_task *task) {
    const pp_fleet *fleet = data;
    pp_diagram *diagram = &fleet->diagrams.items[task->index];
    const pp_trace *const traces[] = {&fleet->traces[diagram->robot[0]], &fleet->traces[diagram->robot[1]]};
    for (const pp_trace_piece *a = traces[0]->pieces; a < traces[0]->pieces + traces[0]->count; a++) {
        if (!may_meet(fleet, &a->bounds, &traces[1]->bounds)) continue;
        size_t before = diagram->boxes.room;
        for (const pp_trace_piece *b = traces[1]->pieces; b < traces[1]->pieces + traces[1]->count; b++) {
            pp_obstacle box = {{a->time, b->time}, false};
            if (may_meet(fleet, &a->bounds, &b->bounds) && pp_bound_obstacle(&fleet->world, traces, &box) &&
                !PP_PUSH(diagram->boxes, box, task->fault))
                return false;
        }
        if (!pp_control_charge(task->control, (diagram->boxes.room - before) * sizeof(pp_obstacle),
                               task->fault) ||
            !pp_task_may_continue(task))
            return false;
    }
    return true;
}

static bool connect_robots(pp_fleet *fleet, pp_fault *fault) {
    size_t kept = 0;
    for (size_t k = 0; k < fleet->diagrams.count; k++)
        if (fleet->diagrams.items[k].boxes.count > 0)
            fleet->diagrams.items[kept++] = fleet->diagrams.items[k];
    fleet->diagrams.count = kept;
    if (!PP_NEW(&fleet->arena, fleet->first_meeting, fleet->robots + 2, fault) ||
        !PP_NEW(&fleet->arena, fleet->meetings, 2 * kept, fault))
        return false;
    for (size_t k = 0; k < 2 * kept; k++)
        fleet->first_meeting[fleet->diagrams.items[k / 2].robot[k % 2] + 2]++;
    pp_counts_to_offsets(fleet->first_meeting, fleet->robots);
    for (size_t k = 0; k < 2 * kept; k++)
        fleet->meetings[fleet->first_meeting[fleet->diagrams.items[k / 2].robot[k % 2] + 1]++] =
            (int32_t)(k / 2);
    return true;
}

bool pp_fleet_build(const pp_scene *scene, const pp_track *tracks, pp_control *control, pp_fleet *fleet,
                    pp_fault *fault) {
    *fleet = (pp_fleet){.robots = scene->robot_count};
    if (!pp_world_build(scene, &fleet->arena, &fleet->world, fault) ||
        !PP_NEW(&fleet->arena, fleet->traces, fleet->robots, fault))
        return false;
    for (int i = 0; i < fleet->robots; i++)
        if (!pp_trace_build(tracks[i].curves, &fleet->world.bodies[i], &fleet->arena, &fleet->traces[i],
                            fault))
            return false;
    return list_neighbours(fleet, fault) &&
           pp_parallel_for(control, "bounding obstacles", fleet->diagrams.count, draw_diagram, fleet,
                           fault) &&
           connect_robots(fleet, fault);
}

void pp_fleet_free(pp_fleet *fleet) {
    for (size_t k = 0; k < fleet->diagrams.count; k++) free(fleet->diagrams.items[k].boxes.items);
    free(fleet->diagrams.items);
    pp_arena_free(&fleet->arena);
}

bool pp_diagram_refine(const pp_fleet *fleet, pp_diagram *diagram, size_t box, pp_fault *fault) {
    const pp_trace *const traces[] = {&fleet->traces[diagram->robot[0]], &fleet->traces[diagram->robot[1]]};
    pp_obstacle parts[4];
    if (!PP_RESERVE(diagram->boxes, PP_COUNT_OF(parts), fault)) return false;
    for (int k = pp_split_obstacle(traces, &diagram->boxes.items[box], parts); k-- > 0;)
        if (pp_bound_obstacle(&fleet->world, traces, &parts[k]))
            diagram->boxes.items[diagram->boxes.count++] = parts[k];
    diagram->boxes.items[box] = diagram->boxes.items[--diagram->boxes.count];
    return true;
}
