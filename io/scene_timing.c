/* How fast a robot runs through its path, and how often. */
#include "io/scene_parts.h"

#include "roadmap/loads.h"
#include "roadmap/optimal.h"

#include <string.h>

#define LEAST_SCALE 1e-3
#define MOST_SCALE 1e3
#define MOST_SLOWING 10 /* of `time_scale: dynamics`, beyond the larger of 1 and the least scale */

/* A robot's keys; each is NULL if it is absent. */
typedef struct {
    const pp_node *robot, *acceleration, *timing, *blend, *cycles;
    const pp_node *range, *dynamics; /* `time_scale` in its two forms */
} timing_keys;

static timing_keys find_keys(const pp_node *node) {
    const pp_node *scale = pp_node_get(node, "time_scale");
    bool is_dynamics = scale && scale->kind == PP_NODE_SCALAR && strcmp(scale->text, "dynamics") == 0;
    return (timing_keys){.robot = node,
                         .acceleration = pp_node_get(node, "acceleration"),
                         .timing = pp_node_get(node, "timing"),
                         .blend = pp_node_get(node, "blend"),
                         .cycles = pp_node_get(node, "cycles"),
                         .range = is_dynamics ? NULL : scale,
                         .dynamics = is_dynamics ? scale : NULL};
}

static bool read_range(pp_scene_reader *in, const pp_node *node, double *range) {
    return pp_node_numbers(node, "time_scale", "dynamics, or [least, greatest], such as [0.9, 1.1]", 2,
                           PP_POSITIVE, range, in->fault) &&
           ((range[0] <= range[1] && range[0] >= LEAST_SCALE && range[1] <= MOST_SCALE) ||
            pp_node_reject(node, "time_scale", "[least, greatest], both between 0.001 and 1000", in->fault));
}

static bool check_keys(pp_scene_reader *in, const timing_keys *keys, const pp_robot *robot) {
    const pp_node *any = keys->timing ? keys->timing : keys->dynamics ? keys->dynamics : keys->acceleration;
    if (any && robot->path.count == 0)
        return pp_fail_at(in->fault, any->place,
                          "robot '%s' has %s, but '%s' needs a path; remove one of them", robot->name,
                          robot->roadmap ? "a roadmap" : "only a duration",
                          keys->timing     ? "timing"
                          : keys->dynamics ? "time_scale: dynamics"
                                           : "acceleration");
    if (keys->acceleration && robot->arm)
        return pp_fail_at(in->fault, keys->acceleration->place,
                          "robot '%s' is an arm, which the efforts in its URDF limit; remove 'acceleration'",
                          robot->name);
    if (keys->timing && pp_node_get(keys->robot, "trajectory"))
        return pp_fail_at(
            in->fault, keys->timing->place,
            "robot '%s' has a trajectory, which is timed already; give its points as a 'path', or "
            "use 'time_scale: dynamics'",
            robot->name);
    if (keys->blend && !keys->timing)
        return pp_fail_at(in->fault, keys->blend->place,
                          "robot '%s' has a blend, which only 'timing: optimal' uses; add that, or remove it",
                          robot->name);
    return !keys->acceleration || keys->timing || keys->dynamics ||
           pp_add_note(in,
                       "'acceleration' has no effect without 'timing: optimal' or 'time_scale: dynamics'");
}

static bool check_arm_limits(pp_scene_reader *in, pp_place place, const pp_robot *robot) {
    bool has_velocity = false, has_effort = false, has_mass = false;
    for (int k = 1; k < robot->arm->link_count; k++) {
        const pp_link *link = &robot->arm->links[k];
        has_mass |= link->mass > 0;
        if (link->joint.coordinate == PP_NO_COORDINATE) continue;
        has_velocity |= isfinite(pp_joint_top_rate(robot, &link->joint));
        has_effort |= !link->joint.is_mimic && isfinite(link->joint.effort);
    }
    if ((has_effort && has_mass) || robot->arm->coordinate_count == 0) return true;
    if (has_velocity)
        return pp_add_note(in, "the URDF of '%s' has no %s, so only velocity limits its timing", robot->name,
                           has_mass ? "effort limits" : "masses");
    return pp_fail_at(in->fault, place,
                      "robot '%s' has no limit to be timed by; give its joints a <limit> with a velocity, or "
                      "with an effort and its links an <inertial>",
                      robot->name);
}

static bool find_limits(pp_scene_reader *in, const timing_keys *keys, pp_robot *robot) {
    const pp_node *speed = pp_node_get(keys->robot, "speed"),
                  *turn_rate = pp_node_get(keys->robot, "turn_rate");
    pp_place place = (keys->timing ? keys->timing : keys->dynamics)->place;
    /* The default rates serve to time a bare path. They are no limits on what has times of its own. */
    if (robot->path.times && !speed) robot->speed = INFINITY;
    if (robot->path.times && !turn_rate) robot->turn_rate = robot->arm ? robot->speed : INFINITY;
    if (robot->arm) return check_arm_limits(in, place, robot);
    return keys->acceleration || (!keys->timing && (speed || turn_rate)) ||
           pp_fail_at(in->fault, place, "robot '%s' has no limit to be timed by; add 'acceleration'%s",
                      robot->name, keys->timing ? ", in m/s^2" : ", 'speed' or 'turn_rate'");
}

static bool time_optimally(pp_scene_reader *in, const timing_keys *keys, pp_robot *robot) {
    static const char *const words[] = {"optimal", NULL};
    double blend = robot->arm ? 0.01 : pp_shape_reach(&robot->shape) / 50, *range = robot->time_scale,
           slowest;
    int choice;
    if (!pp_node_choice(keys->timing, "timing", words, &choice, in->fault) || !find_limits(in, keys, robot) ||
        !pp_node_number(keys->blend, "blend", PP_NOT_NEGATIVE, &blend, in->fault))
        return false;
    if (keys->range && range[0] < 1)
        return pp_fail_at(in->fault, keys->range->place,
                          "time_scale begins at %g, but with 'timing: optimal' robot '%s' can go no faster; "
                          "begin it at 1",
                          range[0], robot->name);
    if (!pp_time_optimally(robot, blend, in->scene->tolerance / 8, &in->scene->arena, &slowest, in->fault))
        return false;
    if (keys->dynamics) range[1] = pp_least(slowest, MOST_SLOWING);
    return !keys->range || range[1] <= slowest ||
           pp_fail_at(
               in->fault, keys->range->place,
               "time_scale ends at %g, but beyond %.6g robot '%s' is too slow to swing through against "
               "gravity; use 'time_scale: dynamics'",
               range[1], slowest, robot->name);
}

static bool scale_by_dynamics(pp_scene_reader *in, const timing_keys *keys, pp_robot *robot) {
    double *range = robot->time_scale;
    if (!find_limits(in, keys, robot) || !pp_find_time_scales(robot, 1, range, in->fault)) return false;
    if (!(range[0] <= MOST_SCALE))
        return pp_fail_at(
            in->fault, keys->dynamics->place,
            "to keep its limits robot '%s' would take %.3g times as long, and the most is 1000; "
            "check the units, and look for a jump between two rows",
            robot->name, range[0]);
    /* What was timed to run at its very limit is not to be refused for a rounding error. */
    if (fabs(range[0] - 1) < 1e-6 && range[1] >= 1) range[0] = 1;
    range[1] = pp_least(range[1], MOST_SLOWING * pp_most(1, range[0]));
    range[0] = pp_clamp(LEAST_SCALE, range[0], range[1]);
    return true;
}

/* A robot that faced along its path turns on the spot between cycles, but not after the last. */
static bool repeat_with_turns(pp_scene_reader *in, const pp_node *cycles, pp_robot *robot) {
    const pp_waypoints once = robot->path;
    pp_waypoints *path = &robot->path;
    int last = once.count - 1;
    double turn = remainder(once.poses[0].heading - once.poses[last].heading, 2 * PP_PI);
    if (fabs(turn) < 1e-6) return pp_read_cycles(in, cycles, robot);
    pp_arena *arena = &in->scene->arena;
    path->count++;
    if (!PP_NEW(arena, path->poses, path->count, in->fault) ||
        !PP_NEW(arena, path->times, path->count, in->fault) ||
        !PP_NEW(arena, path->rates, 3 * path->count, in->fault))
        return false;
    memcpy(path->poses, once.poses, once.count * sizeof *once.poses);
    memcpy(path->times, once.times, once.count * sizeof *once.times);
    memcpy(path->rates, once.rates, once.count * sizeof *once.rates * 3);
    path->poses[last + 1] = once.poses[last];
    path->poses[last + 1].heading += turn;
    path->times[last + 1] = once.times[last] + fabs(turn) / robot->turn_rate;
    if (!pp_read_cycles(in, cycles, robot)) return false;
    path->count--;
    return true;
}

bool pp_read_timing(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    const timing_keys keys = find_keys(node);
    bool loses_tangent = robot->faces_tangent && keys.timing;
    robot->keeps_limits = keys.timing || keys.dynamics;
    robot->path.sag = in->scene->tolerance / 8;
    if (robot->path.bends && !keys.timing) robot->stray = robot->path.sag;
    return check_keys(in, &keys, robot) &&
           pp_node_number(keys.acceleration, "acceleration", PP_POSITIVE, &robot->acceleration, in->fault) &&
           (!keys.range || read_range(in, keys.range, robot->time_scale)) &&
           (keys.timing ? time_optimally(in, &keys, robot)
                        : !keys.dynamics || scale_by_dynamics(in, &keys, robot)) &&
           (!keys.cycles || (loses_tangent ? repeat_with_turns : pp_read_cycles)(in, keys.cycles, robot));
}
