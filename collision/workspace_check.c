#include "collision/workspace_check.h"

#include "collision/pivots.h"
#include "collision/trespass.h"
#include "core/format.h"
#include "roadmap/network.h"

static bool check_start(const pp_walls *walls, int robot, const pp_curve *curve, pp_fault *fault) {
    const pp_robot *own = &walls->scene->robots[robot];
    pp_trespass found = pp_find_trespass(walls, robot, &(pp_motion){curve, 0, 0});
    if (own->is_free) found.obstacle = pp_wall_in_way(walls, robot, own->start_point, own->start_point);
    if (found.obstacle == PP_NO_WALL) return true;
    char where[128] = "";
    pp_append_wall(walls->scene->site, found.obstacle, "inside", "outside", where, sizeof where);
    return pp_fail_at(fault, own->place,
                      "the start of robot '%s', [%.9g, %.9g], is %s; move it until the whole shape is clear",
                      own->name, found.from.x, found.from.y, where);
}

static bool check_goal(const pp_walls *walls, int robot, const pp_task *task) {
    const pp_robot *own = &walls->scene->robots[robot];
    int obstacle = pp_wall_in_way(walls, robot, own->goal_point, own->goal_point);
    if (obstacle == PP_NO_WALL || pp_is_in_goal(walls, robot, own->start_point)) return true;
    pp_landmarks marks = {0};
    bool ok = pp_find_landmarks(walls, robot, (pp_disc){own->goal_point, own->goal_radius}, task, &marks),
         has_gate = marks.gates.count > 0;
    pp_landmarks_free(&marks);
    if (!ok || has_gate) return ok;
    char where[128] = "";
    pp_append_wall(walls->scene->site, obstacle, "inside", "outside", where, sizeof where);
    return pp_fail_at(task->fault, own->goal_place,
                      "the goal of robot '%s', [%.9g, %.9g], is %s, and its shape fits nowhere within the "
                      "goal_radius of %g; move the goal, or widen the radius",
                      own->name, own->goal_point.x, own->goal_point.y, where, own->goal_radius);
}

static bool check_path(const pp_walls *walls, int robot, pp_arena *scratch, pp_fault *fault) {
    const pp_robot *own = &walls->scene->robots[robot];
    pp_curve curve;
    if (!pp_curve_build(&own->path, own, scratch, &curve, fault) || !check_start(walls, robot, &curve, fault))
        return false;
    const pp_trespass found =
        pp_find_trespass(walls, robot, &(pp_motion){&curve, 0, pp_curve_duration(&curve)});
    if (found.obstacle == PP_NO_WALL) return true;
    char what[256] = "";
    pp_append_trespass(walls->scene->site, &found, what, sizeof what);
    return pp_fail_at(fault, own->place, "the path of robot '%s' %s; move it until the whole shape is clear",
                      own->name, what);
}

static bool check_edge(const pp_walls *walls, int robot, const pp_edge *edge, pp_arena *scratch,
                       pp_fault *fault) {
    const pp_robot *own = &walls->scene->robots[robot];
    const pp_roadmap *roadmap = own->roadmap;
    pp_curve curve;
    if (!pp_edge_curve(own, edge, scratch, scratch, &curve, fault)) return false;
    const pp_trespass found =
        pp_find_trespass(walls, robot, &(pp_motion){&curve, 0, pp_curve_duration(&curve)});
    if (found.obstacle == PP_NO_WALL) return true;
    char name[256] = "an edge", what[256] = "";
    if (roadmap->node_names)
        pp_format(name, sizeof name, "the edge from %s to %s", roadmap->node_names[edge->from],
                  roadmap->node_names[edge->to]);
    pp_append_trespass(walls->scene->site, &found, what, sizeof what);
    return pp_fail_at(fault, edge->line > 0 ? (pp_place){own->place.file, edge->line} : own->place,
                      "on %s of roadmap '%s', robot '%s' %s; move the edge, or remove it", name,
                      roadmap->name, own->name, what);
}

static bool check_roadmap(const pp_walls *walls, int robot, pp_arena *scratch, const pp_task *task) {
    const pp_robot *own = &walls->scene->robots[robot];
    pp_knot start = {.pose = own->roadmap->poses[own->start]};
    if (!check_start(walls, robot, &(pp_curve){.knots = &start, .count = 1}, task->fault)) return false;
    for (const pp_robot *other = walls->scene->robots; other < own; other++)
        if (other->roadmap == own->roadmap && pp_shapes_equal(&other->shape, &own->shape)) return true;
    for (int e = 0; e < own->roadmap->edge_count; e++) {
        if (!check_edge(walls, robot, &own->roadmap->edges[e], scratch, task->fault)) return false;
        if (e % 64 < 63) continue;
        pp_arena_free(scratch);
        if (!pp_task_may_continue(task)) return false;
    }
    return true;
}

/* One task for all, so that the first mistake in the file is the one reported. */
static bool check_robots(void *job, const pp_task *task) {
    const pp_walls *walls = job;
    bool ok = true;
    for (int i = 0; ok && i < walls->scene->robot_count; i++) {
        const pp_robot *robot = &walls->scene->robots[i];
        if (!pp_robot_has_poses(robot)) continue;
        pp_arena scratch = {0};
        ok = (robot->roadmap ? check_roadmap(walls, i, &scratch, task)
                             : check_path(walls, i, &scratch, task->fault)) &&
             (!robot->is_free || check_goal(walls, i, task)) && pp_task_may_continue(task);
        pp_arena_free(&scratch);
    }
    return ok;
}

bool pp_check_workspace(const pp_walls *walls, pp_control *control, pp_fault *fault) {
    return pp_parallel_for(control, "checking the workspace", 1, check_robots, (void *)walls, fault);
}
