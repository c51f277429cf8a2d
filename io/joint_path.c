/* Rows of joint values become waypoints: in radians, within the limits, and timed. */
#include "io/joint_rows.h"

#include <string.h>

#define DEGREE (PP_PI / 180)
#define LIMIT_SLACK 1e-4 /* for values and limits that were rounded */

/* ---- Units and limits ---- */

enum { UNSTATED = -1, RADIANS, DEGREES }; /* the key `angles` */

static double *value_at(const pp_joint_rows *found, size_t row, int coordinate) {
    return &found->rows.items[row].values[found->timed + coordinate];
}

/* The key `angles` decides its unit. */
static bool is_plain_angle(const pp_joint_rows *found, int coordinate) {
    return pp_arm_joint(found->urdf->arm, coordinate)->kind == PP_JOINT_REVOLUTE &&
           !found->has_unit[coordinate];
}

static bool is_within(const pp_joint *joint, double value) {
    return value >= joint->lower - LIMIT_SLACK && value <= joint->upper + LIMIT_SLACK;
}

/* Some angle is over `plausible`, and all would be within their limits as degrees. */
static bool look_like_degrees(const pp_joint_rows *found, double plausible) {
    double largest = 0;
    for (int c = 0; c < found->urdf->arm->coordinate_count; c++) {
        for (size_t k = 0; is_plain_angle(found, c) && k < found->rows.count; k++) {
            if (!is_within(pp_arm_joint(found->urdf->arm, c), *value_at(found, k, c) * DEGREE)) return false;
            largest = pp_most(largest, fabs(*value_at(found, k, c)));
        }
    }
    return largest > plausible;
}

static bool check_value(pp_scene_reader *in, const pp_joint_rows *found, size_t row, int c, int angles) {
    const pp_joint *joint = pp_arm_joint(found->urdf->arm, c);
    double value = *value_at(found, row, c);
    pp_place place = found->rows.items[row].place;
    if (is_within(joint, value))
        return fabs(value) <= PP_MAX_MAGNITUDE ||
               pp_fail_at(in->fault, place, "%g is beyond the limit of 1e9; use metres and radians", value);
    bool in_degrees = angles == DEGREES && is_plain_angle(found, c);
    double unit = in_degrees ? DEGREE : 1;
    bool suspect = !in_degrees && is_plain_angle(found, c) && look_like_degrees(found, 2 * PP_PI);
    return pp_fail_at(in->fault, place,
                      "joint '%s' of '%s' is at %g, beyond its limits of %g to %g %s (%s:%d); %s",
                      joint->name, found->robot->name, value / unit, joint->lower / unit, joint->upper / unit,
                      joint->kind == PP_JOINT_PRISMATIC ? "m"
                      : in_degrees                      ? "degrees"
                                                        : "rad",
                      joint->place.file, joint->place.line,
                      suspect ? "the values look like degrees, and 'angles: degrees' on the robot says so"
                              : "keep it within them");
}

static bool convert_and_check(pp_scene_reader *in, const pp_node *node, pp_joint_rows *found) {
    static const char *const units[] = {"radians", "degrees", NULL};
    int angles = UNSTATED;
    if (!pp_node_choice(pp_node_get(node, "angles"), "angles", units, &angles, in->fault)) return false;
    for (size_t k = 0; k < found->rows.count; k++) {
        for (int c = 0; c < found->urdf->arm->coordinate_count; c++) {
            if (angles == DEGREES && is_plain_angle(found, c)) *value_at(found, k, c) *= DEGREE;
            if (!check_value(in, found, k, c, angles)) return false;
        }
    }
    /* No limit catches degrees on a joint that has none. Over two turns is rare enough to mention. */
    return angles != UNSTATED || !look_like_degrees(found, 4 * PP_PI) ||
           pp_add_note(in,
                       "the joint values of '%s' look like degrees, but are read as radians; say which with "
                       "'angles: degrees' or 'angles: radians'",
                       found->robot->name);
}

/* ---- Times ---- */

/* How fast each coordinate may change along a path. */
static void find_rates(const pp_node *node, const pp_robot *robot, double *rates) {
    const pp_arm *arm = robot->arm;
    bool has_speed = pp_node_get(node, "speed"), has_turn_rate = pp_node_get(node, "turn_rate");
    for (int c = 0; c < arm->coordinate_count; c++) {
        const pp_joint *joint = pp_arm_joint(arm, c);
        bool by_turn_rate = has_turn_rate && joint->kind == PP_JOINT_REVOLUTE;
        bool by_limit =
            !by_turn_rate && !has_speed && pp_node_get(node, "timing") && isfinite(joint->velocity);
        rates[c] = by_limit ? joint->velocity : by_turn_rate ? robot->turn_rate : robot->speed;
    }
    for (int k = 0; k < arm->link_count; k++) {
        const pp_joint *joint = &arm->links[k].joint;
        if (joint->coordinate != PP_NO_COORDINATE && joint->multiplier != 0)
            rates[joint->coordinate] =
                pp_least(rates[joint->coordinate], joint->velocity / fabs(joint->multiplier));
    }
}

static double travel_time(const double *from, const double *to, const double *rates, int count) {
    double time = 0;
    for (int c = 0; c < count; c++) time = pp_most(time, fabs(to[c] - from[c]) / rates[c]);
    return time;
}

bool pp_make_joint_path(pp_scene_reader *in, const pp_node *node, pp_joint_rows *found, pp_robot *robot) {
    pp_arena *arena = &in->scene->arena;
    pp_waypoints *path = &robot->path;
    size_t count = found->rows.count, width = (size_t)robot->arm->coordinate_count;
    if (!convert_and_check(in, node, found) || !PP_NEW(arena, path->poses, count, in->fault) ||
        !PP_NEW(arena, path->times, count, in->fault) ||
        !PP_NEW(arena, path->joints, count * width, in->fault))
        return false;
    const pp_pose base = pp_pose_of_frame(&robot->arm->links->joint.origin);
    double rates[PP_MAX_COORDINATES] = {0}, time = 0;
    find_rates(node, robot, rates);
    for (size_t k = 0; k < count; k++) {
        const double *values = value_at(found, k, 0);
        double *kept = path->joints + (size_t)path->count * width, before = time;
        if (found->timed && !pp_row_time(found->rows.items, k, &time, in->fault)) return false;
        if (!found->timed && k > 0) time += travel_time(kept - width, values, rates, (int)width);
        if (time > PP_MAX_MAGNITUDE)
            return pp_fail_at(in->fault, found->rows.items[k].place,
                              "'%s' would take over 1e9 s to get here; check its rates and velocity limits",
                              robot->name);
        if (k > 0 && time == before) continue;
        memcpy(kept, values, width * sizeof *values);
        path->poses[path->count] = base;
        path->times[path->count++] = time;
    }
    return true;
}
