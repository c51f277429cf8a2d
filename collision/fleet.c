#include "collision/fleet.h"

#include "collision/neighbours.h"
#include "core/integers.h"

static bool may_meet(const pp_fleet *fleet, const pp_box *a, const pp_box *b) {
    return pp_box_nearest_squared(a, b) <= fleet->world.clearance * fleet->world.clearance;
}

static bool add_diagrams(void *job, int robot, const pp_item_list *later, pp_fault *fault) {
    pp_fleet *fleet = job;
    for (size_t k = 0; k < later->count; k++)
        if (may_meet(fleet, &fleet->traces[robot].bounds, &fleet->traces[later->items[k]].bounds) &&
            !PP_PUSH(fleet->diagrams, ((pp_diagram){.robot = {robot, later->items[k]}}), fault))
            return false;
    return true;
}

static bool list_neighbours(const pp_scene *scene, pp_fleet *fleet, pp_fault *fault) {
    pp_box *ranges;
    if (!PP_NEW(&fleet->arena, ranges, fleet->robots, fault)) return false;
    for (int i = 0; i < fleet->robots; i++)
        ranges[i] = pp_box_widen(fleet->traces[i].bounds, fleet->world.clearance);
    return pp_visit_neighbours(scene, ranges, add_diagrams, fleet, fault);
}

static bool draw_diagram(void *data, const pp_task *task) {
    const pp_fleet *fleet = data;
    pp_diagram *diagram = &fleet->diagrams.items[task->index];
    const pp_trace *const traces[] = {&fleet->traces[diagram->robot[0]], &fleet->traces[diagram->robot[1]]};
    for (const pp_trace_piece *a = traces[0]->pieces; a < traces[0]->pieces + traces[0]->count; a++) {
        if (!may_meet(fleet, &a->bounds, &traces[1]->bounds)) continue;
        size_t before = diagram->boxes.room;
        for (const pp_trace_piece *b = traces[1]->pieces; b < traces[1]->pieces + traces[1]->count; b++) {
            pp_obstacle box = {.sides = {a->time, b->time}};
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
    return list_neighbours(scene, fleet, fault) &&
           pp_parallel_for(control, "bounding obstacles", fleet->diagrams.count, draw_diagram, fleet,
                           fault) &&
           connect_robots(fleet, fault);
}

void pp_fleet_free(pp_fleet *fleet) {
    for (size_t k = 0; k < fleet->diagrams.count; k++) free(fleet->diagrams.items[k].boxes.items);
    free(fleet->diagrams.items);
    pp_arena_free(&fleet->arena);
}

void pp_diagram_doubt(pp_diagram *diagram, size_t box, double widths) {
    const pp_obstacle own = diagram->boxes.items[box];
    if (own.is_solid || own.is_doubted) return;
    diagram->has_doubts = true;
    for (pp_obstacle *other = diagram->boxes.items; other < diagram->boxes.items + diagram->boxes.count;
         other++) {
        bool is_near = !other->is_solid && other->size >= 0.7 * own.size;
        for (int side = 0; is_near && side < 2; side++) {
            double range = widths * (own.sides[side].to - own.sides[side].from);
            is_near = other->sides[side].from <= own.sides[side].to + range &&
                      other->sides[side].to >= own.sides[side].from - range;
        }
        other->is_doubted |= is_near;
    }
}

bool pp_diagram_refine(const pp_fleet *fleet, pp_diagram *diagram, const pp_task *task, bool *did) {
    const pp_trace *const traces[] = {&fleet->traces[diagram->robot[0]], &fleet->traces[diagram->robot[1]]};
    size_t room = diagram->boxes.room;
    if (!diagram->has_doubts) return true;
    diagram->has_doubts = false;
    *did = true;
    for (size_t k = diagram->boxes.count; k-- > 0;) {
        if (!diagram->boxes.items[k].is_doubted) continue;
        pp_obstacle parts[4];
        size_t count = (size_t)pp_split_obstacle(&fleet->world, traces, &diagram->boxes.items[k], parts);
        if (!PP_APPEND(diagram->boxes, parts, count, task->fault)) return false;
        diagram->boxes.items[k] = diagram->boxes.items[--diagram->boxes.count];
    }
    return pp_control_charge(task->control, (diagram->boxes.room - room) * sizeof(pp_obstacle),
                             task->fault) &&
           pp_task_may_continue(task);
}
