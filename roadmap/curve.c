#include "roadmap/curve.h"

static void add_knot(pp_curve *curve, const pp_robot *robot, pp_pose pose, const double *time) {
    pp_knot knot = {0, pose};
    if (curve->count > 0) {
        const pp_knot *last = &curve->knots[curve->count - 1];
        double turn = pose.heading - last->pose.heading;
        knot.pose.heading = last->pose.heading + (fabs(turn) < PP_PI ? turn : remainder(turn, 2 * PP_PI));
        knot.time = time ? *time
                         : last->time + pp_most(pp_norm3(pp_sub3(pose.at, last->pose.at)) / robot->speed,
                                                pp_pose_turn(&last->pose, &knot.pose) / robot->turn_rate);
        if (knot.time <= last->time) return;
    }
    curve->knots[curve->count++] = knot;
}

/* Faces along each segment, and turns on the spot between them. */
static void add_tangent_knots(pp_curve *curve, const pp_robot *robot, const pp_waypoints *waypoints) {
    for (int k = 0; k + 1 < waypoints->count; k++) {
        pp_pose from = waypoints->poses[k], to = waypoints->poses[k + 1];
        pp_vec3 along = pp_sub3(to.at, from.at);
        if (along.x == 0 && along.y == 0) continue;
        from.heading = to.heading = atan2(along.y, along.x);
        add_knot(curve, robot, from, NULL);
        add_knot(curve, robot, to, NULL);
    }
    if (curve->count == 0) add_knot(curve, robot, waypoints->poses[0], NULL);
}

bool pp_curve_build(const pp_waypoints *waypoints, const pp_robot *robot, pp_arena *arena, pp_curve *curve,
                    pp_fault *fault) {
    curve->count = 0;
    size_t most = (size_t)PP_MAX(waypoints->count, 2) * (robot->faces_tangent ? 2 : 1);
    if (!PP_NEW(arena, curve->knots, most, fault)) return false;
    if (waypoints->count == 0) {
        const pp_pose origin = {.rotation = PP_NO_ROTATION};
        add_knot(curve, robot, origin, NULL);
        add_knot(curve, robot, origin, &robot->duration);
    } else if (robot->faces_tangent) {
        add_tangent_knots(curve, robot, waypoints);
    } else {
        for (int k = 0; k < waypoints->count; k++)
            add_knot(curve, robot, waypoints->poses[k], waypoints->times ? &waypoints->times[k] : NULL);
    }
    return true;
}

bool pp_path_duration(const pp_robot *robot, double *duration, pp_fault *fault) {
    pp_arena arena = {0};
    pp_curve curve;
    bool ok = pp_curve_build(&robot->path, robot, &arena, &curve, fault);
    *duration = ok ? pp_curve_duration(&curve) : 0;
    pp_arena_free(&arena);
    return ok;
}

/* The last knot at or before `time`, or the first. */
static int knot_before(const pp_curve *curve, double time) {
    int low = 0, high = curve->count - 1;
    while (low < high) {
        int middle = high - (high - low) / 2;
        if (curve->knots[middle].time <= time)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

pp_pose pp_curve_pose(const pp_curve *curve, double time) {
    int k = knot_before(curve, time);
    const pp_knot *knot = &curve->knots[k];
    if (k + 1 == curve->count || time <= knot->time) return knot->pose;
    return pp_pose_between(&knot->pose, &knot[1].pose, (time - knot->time) / (knot[1].time - knot->time));
}

double pp_step_count(double duration, double dt) { return pp_most(0, ceil(duration / dt - 1e-9)); }

double pp_motion_next_knot(const pp_motion *motion, double fraction) {
    if (motion->from == motion->to) return 1;
    const pp_curve *curve = motion->curve;
    int direction = motion->to > motion->from ? 1 : -1;
    for (int k = knot_before(curve, pp_motion_time(motion, fraction)); k >= 0 && k < curve->count;
         k += direction) {
        double at = (curve->knots[k].time - motion->from) / (motion->to - motion->from);
        if (at > fraction) return pp_least(at, 1);
    }
    return 1;
}

bool pp_next_piece(const pp_motion *a, const pp_motion *b, pp_piece *piece) {
    if (piece->end >= 1) return false;
    piece->begin = piece->end;
    piece->end = pp_least(pp_motion_next_knot(a, piece->begin), pp_motion_next_knot(b, piece->begin));
    for (int side = 0; side < 2; side++) {
        const pp_motion *motion = side == 0 ? a : b;
        piece->from[side] = piece->begin == 0 ? pp_motion_pose(motion, 0) : piece->to[side];
        piece->to[side] = pp_motion_pose(motion, piece->end);
    }
    return true;
}
