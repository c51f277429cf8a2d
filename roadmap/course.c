#include "roadmap/course.h"

#include "roadmap/kinematics.h"

bool pp_course_of_waypoints(const pp_robot *robot, pp_arena *arena, pp_course *course, pp_fault *fault) {
    pp_waypoints path = robot->path;
    path.count = (path.count - 1) / robot->cycles + 1;
    *course = (pp_course){.robot = robot};
    if (robot->arm) {
        course->cubic =
            (pp_cubic){path.times, path.joints, path.rates, path.count, robot->arm->coordinate_count};
        return true;
    }
    if (!pp_curve_build(&path, robot, arena, &course->curve, fault) ||
        !pp_cubic_init(&course->cubic, (size_t)course->curve.count, 3, arena, fault))
        return false;
    for (const pp_knot *knot = course->curve.knots; knot < course->curve.knots + course->curve.count; knot++)
        pp_cubic_append(&course->cubic, knot->time,
                        (double[]){knot->pose.at.x, knot->pose.at.y, knot->pose.at.z}, NULL);
    course->cubic.rates = path.rates;
    return true;
}

static double distance_between(const pp_cubic *a, int a_knot, const pp_cubic *b, int b_knot) {
    return pp_row_distance(pp_cubic_values(a, a_knot), pp_cubic_values(b, b_knot), a->width);
}

/* A row that all but repeats the last in both time and place says more about rounding than about velocity,
 * and would throw the spline far out. */
static void copy_distinct_rows(const pp_cubic *rows, pp_cubic *kept) {
    int last = rows->count - 1;
    double length = 0;
    for (int k = 0; k < last; k++) length += distance_between(rows, k, rows, k + 1);
    double soon = rows->times[last] / rows->count / 1000, near = length / rows->count / 100;
    for (int k = 0; k <= last; k++) {
        int before = kept->count - 1;
        bool repeats = k > 0 && rows->times[k] - kept->times[before] < soon &&
                       distance_between(rows, k, kept, before) <= near;
        if (repeats && k < last) continue;
        if (repeats) kept->count--;
        pp_cubic_append(kept, rows->times[k], pp_cubic_values(rows, k), NULL);
    }
}

bool pp_course_build(const pp_robot *robot, pp_arena *arena, pp_course *course, pp_fault *fault) {
    if (!pp_course_of_waypoints(robot, arena, course, fault)) return false;
    if (robot->path.rates) return true;
    const pp_cubic rows = course->cubic;
    if (!pp_cubic_init(&course->cubic, (size_t)rows.count, rows.width, arena, fault)) return false;
    copy_distinct_rows(&rows, &course->cubic);
    return pp_cubic_fit_spline(&course->cubic, fault);
}

void pp_course_state(const pp_course *course, int piece, double fraction, pp_kinetic_state *state) {
    const pp_cubic *cubic = &course->cubic;
    pp_cubic_state(cubic, piece, fraction, state);
    if (course->robot->path.rates || piece + 1 == cubic->count || fraction == 1) return;
    const double *from = pp_cubic_values(cubic, piece), *to = from + cubic->width;
    for (int c = 0; c < cubic->width; c++) state->position[c] = from[c] + (to[c] - from[c]) * fraction;
}

void pp_course_apply_pace(const pp_course *course, double pace, pp_kinetic_state *state) {
    for (int c = 0; c < course->cubic.width; c++) {
        state->velocity[c] = pace == 0 ? 0 : state->velocity[c] * pace;
        state->acceleration[c] = pace == 0 ? 0 : state->acceleration[c] * pace * pace;
    }
}

void pp_course_at(const pp_course *course, double time, double pace, pp_kinetic_state *state) {
    const pp_cubic *cubic = &course->cubic;
    double period = cubic->times[cubic->count - 1];
    if (period > 0) time -= period * pp_least(floor(time / period), course->robot->cycles - 1);
    int piece = pp_waypoint_before(&(pp_waypoints){.times = cubic->times, .count = cubic->count - 1}, time);
    double span = pp_cubic_span(cubic, piece);
    pp_course_state(course, piece, span > 0 ? pp_clamp((time - cubic->times[piece]) / span, 0, 1) : 0, state);
    pp_course_apply_pace(course, pace, state);
}

pp_pose pp_robot_pose(const pp_robot *robot, const pp_motion *motion) {
    const pp_waypoints *path = &robot->path;
    if (robot->arm) {
        double coordinates[PP_MAX_COORDINATES];
        pp_arm_coordinates(robot, motion->from, coordinates);
        const pp_frame tip = pp_link_frame(robot->arm, robot->arm->tip, coordinates);
        return pp_pose_of_frame(&tip);
    }
    pp_pose pose = pp_curve_true_pose(motion->curve, motion->from);
    int k = path->rates ? pp_waypoint_before(path, motion->from) : 0;
    if (!path->rates || k + 1 == path->count) return pose;
    const pp_vec3 from = path->poses[k].at, to = path->poses[k + 1].at;
    const double *rates = path->rates + 3 * (size_t)k;
    double span = path->times[k + 1] - path->times[k], fraction = (motion->from - path->times[k]) / span;
    pose.at = (pp_vec3){pp_hermite(from.x, span * rates[0], to.x, span * rates[3], fraction),
                        pp_hermite(from.y, span * rates[1], to.y, span * rates[4], fraction),
                        pp_hermite(from.z, span * rates[2], to.z, span * rates[5], fraction)};
    return pose;
}
