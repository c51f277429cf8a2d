#include "io/scene_parts.h"

#include "core/limits.h"
#include "roadmap/curve.h"

static bool check_closed(pp_scene_reader *in, const pp_node *node, const pp_robot *robot) {
    const double slack = 1e-6; /* for coordinates that were rounded */
    pp_pose first = robot->path.poses[0], last = robot->path.poses[robot->path.count - 1];
    double gap = pp_norm3(pp_sub3(last.at, first.at));
    last.heading =
        first.heading + (robot->faces_tangent ? 0 : remainder(last.heading - first.heading, 2 * PP_PI));
    if (gap > slack)
        return pp_fail_at(in->fault, node->place,
                          "cycles is %d, but the path of '%s' ends %g m from its start; close it by ending "
                          "at its first point",
                          robot->cycles, robot->name, gap);
    return pp_pose_turn(&first, &last) <= 1000 * slack ||
           pp_fail_at(in->fault, node->place,
                      "cycles is %d, but '%s' ends turned by %g rad from its start; end it as it began",
                      robot->cycles, robot->name, pp_pose_turn(&first, &last));
}

static bool repeat_path(pp_scene_reader *in, pp_robot *robot) {
    const pp_waypoints once = robot->path;
    pp_waypoints *all = &robot->path;
    int each = once.count - 1;
    all->count = each * robot->cycles + 1;
    if (!PP_NEW(&in->scene->arena, all->poses, all->count, in->fault) ||
        (once.times && !PP_NEW(&in->scene->arena, all->times, all->count, in->fault)))
        return false;
    all->poses[0] = once.poses[0];
    for (int k = 1; k < all->count; k++) {
        int cycle = (k - 1) / each, point = (k - 1) % each + 1;
        all->poses[k] = once.poses[point];
        if (once.times) all->times[k] = cycle * once.times[each] + once.times[point];
    }
    return true;
}

bool pp_read_cycles(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    double once, all;
    if (!pp_node_whole(node, "cycles", PP_POSITIVE, &robot->cycles, in->fault)) return false;
    if (robot->cycles == 1) return true;
    if (robot->roadmap)
        return pp_fail_at(in->fault, node->place,
                          "cycles is %d, but '%s' is on a roadmap; give it a closed path", robot->cycles,
                          robot->name);
    if ((double)robot->cycles * PP_MAX(robot->path.count, 1) > PP_MAX_POSITIONS)
        return pp_fail_at(in->fault, node->place, "%d cycles would give '%s' over %d points; use fewer",
                          robot->cycles, robot->name, PP_MAX_POSITIONS);
    if (!pp_path_duration(robot, &once, in->fault) ||
        (robot->path.count > 0 && (!check_closed(in, node, robot) || !repeat_path(in, robot))))
        return false;
    robot->duration *= robot->cycles;
    if (!pp_path_duration(robot, &all, in->fault)) return false;
    /* A robot that faces along its path also turns between cycles. */
    robot->period = robot->faces_tangent ? (all - once) / (robot->cycles - 1) : once;
    return true;
}
