#include "io/scene_parts.h"

#include "core/limits.h"
#include "roadmap/curve.h"

/* For coordinates that were rounded: in metres, and in radians. */
#define SLACK 1e-6
#define TURN_SLACK 1e-3

static bool check_closed(pp_scene_reader *in, const pp_node *node, const pp_robot *robot) {
    pp_pose first = robot->path.poses[0], last = robot->path.poses[robot->path.count - 1];
    double gap = pp_norm3(pp_sub3(last.at, first.at));
    last.heading =
        first.heading + (robot->faces_tangent ? 0 : remainder(last.heading - first.heading, 2 * PP_PI));
    if (gap > SLACK)
        return pp_fail_at(in->fault, node->place,
                          "cycles is %d, but the path of '%s' ends %g m from its start; close it by ending "
                          "at its first point",
                          robot->cycles, robot->name, gap);
    return pp_pose_turn(&first, &last) <= TURN_SLACK ||
           pp_fail_at(in->fault, node->place,
                      "cycles is %d, but '%s' ends turned by %g rad from its start; end it as it began",
                      robot->cycles, robot->name, pp_pose_turn(&first, &last));
}

/* A joint without bounds may end whole turns from its start. `advance` gets those turns, by coordinate. */
static bool check_arm_closed(pp_scene_reader *in, const pp_node *node, const pp_robot *robot,
                             double *advance) {
    const pp_arm *arm = robot->arm;
    const double *first = robot->path.joints,
                 *last = first + (size_t)(robot->path.count - 1) * (size_t)arm->coordinate_count;
    for (const pp_link *link = arm->links; link < arm->links + arm->link_count; link++) {
        const pp_joint *joint = &link->joint;
        double from = pp_joint_value(joint, first), to = pp_joint_value(joint, last);
        bool turns = joint->kind == PP_JOINT_REVOLUTE;
        bool wraps = turns && (joint->is_mimic || (isinf(joint->lower) && isinf(joint->upper)));
        double gap = wraps ? remainder(to - from, 2 * PP_PI) : to - from;
        if (fabs(gap) > (turns ? TURN_SLACK : SLACK))
            return pp_fail_at(
                in->fault, node->place,
                "cycles is %d, but joint '%s' of '%s' starts at %g and ends at %g; close the path "
                "by ending at its first point",
                robot->cycles, joint->name, robot->name, from, to);
        if (joint->coordinate != PP_NO_COORDINATE && !joint->is_mimic)
            advance[joint->coordinate] = to - from - gap;
    }
    return true;
}

/* Repeats all but the first of `each` + 1 rows, adding `advance`, if not NULL, with every cycle. */
static bool repeat_rows(pp_scene_reader *in, int each, int cycles, size_t width, const double *advance,
                        double **rows) {
    const double *once = *rows;
    if (!once) return true;
    if (!PP_NEW(&in->scene->arena, *rows, ((size_t)each * (size_t)cycles + 1) * width, in->fault))
        return false;
    double *out = *rows;
    for (int cycle = 0; cycle < cycles; cycle++)
        for (size_t point = cycle > 0; point <= (size_t)each; point++)
            for (size_t c = 0; c < width; c++)
                *out++ = once[point * width + c] + (advance ? cycle * advance[c] : 0);
    return true;
}

static bool repeat_path(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    pp_waypoints *path = &robot->path;
    const pp_pose *once = path->poses;
    double advance[PP_MAX_COORDINATES] = {0};
    if (robot->arm ? !check_arm_closed(in, node, robot, advance) : !check_closed(in, node, robot))
        return false;
    int each = path->count - 1, cycles = robot->cycles;
    size_t width = robot->arm ? (size_t)robot->arm->coordinate_count : 3;
    path->count = each * cycles + 1;
    if (!PP_NEW(&in->scene->arena, path->poses, path->count, in->fault)) return false;
    for (int k = 0; k < path->count; k++) path->poses[k] = once[k == 0 ? 0 : (k - 1) % each + 1];
    return repeat_rows(in, each, cycles, 1, path->times ? &path->times[each] : NULL, &path->times) &&
           repeat_rows(in, each, cycles, width, advance, &path->joints) &&
           repeat_rows(in, each, cycles, width, NULL, &path->rates) &&
           repeat_rows(in, each, cycles, 1, NULL, &path->bends);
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
        (robot->path.count > 0 && !repeat_path(in, node, robot)))
        return false;
    robot->duration *= robot->cycles;
    if (!pp_path_duration(robot, &all, in->fault)) return false;
    /* A robot that faces along its path also turns between cycles. */
    robot->period = robot->faces_tangent ? (all - once) / (robot->cycles - 1) : once;
    return true;
}
