#include "roadmap/curve.h"

static void add_knot(pp_curve *curve, const pp_robot *robot, pp_pose pose, const double *time) {
    pp_knot knot = {.pose = pose};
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

static pp_vec2 chord_to(const pp_waypoints *waypoints, int point) {
    return pp_flat(pp_sub3(waypoints->poses[point].at, waypoints->poses[point - 1].at));
}

/* From the beginning of an arc to a fraction of the way along it. */
static pp_vec3 along_arc(pp_vec2 chord, double bend, double fraction) {
    double turn = bend * (fraction - 1) / 2;
    const pp_vec2 way = pp_scale2(pp_rotate2((pp_vec2){cos(turn), sin(turn)}, chord),
                                  sin(bend * fraction / 2) / sin(bend / 2));
    return (pp_vec3){way.x, way.y, 0};
}

static double bend_to(const pp_waypoints *waypoints, int point) {
    return waypoints->bends ? waypoints->bends[point] : 0;
}

static double length_to(const pp_waypoints *waypoints, int point) {
    double half = bend_to(waypoints, point) / 2;
    return pp_norm2(chord_to(waypoints, point)) * (half == 0 ? 1 : half / sin(half));
}

/* Into how many chords the way to a point is cut. One of n strays by length * angle / (8 n^2). */
static double chords_to(const pp_waypoints *waypoints, int point) {
    double bend = fabs(bend_to(waypoints, point));
    return bend == 0 ? 1 : pp_most(1, ceil(sqrt(length_to(waypoints, point) * bend / (8 * waypoints->sag))));
}

/* It is timed by the arc's own length, and turns by `turn` along it. */
static void add_arc(pp_curve *curve, const pp_robot *robot, const pp_waypoints *waypoints, int point,
                    double turn) {
    const pp_knot start = curve->knots[curve->count - 1];
    double bend = bend_to(waypoints, point),
           seconds = pp_most(length_to(waypoints, point) / robot->speed, fabs(turn) / robot->turn_rate);
    for (int k = 1, chords = (int)chords_to(waypoints, point); k <= chords; k++) {
        double share = (double)k / chords, time = start.time + seconds * share;
        pp_pose pose = waypoints->poses[point];
        if (k < chords)
            pose.at =
                pp_add3(waypoints->poses[point - 1].at, along_arc(chord_to(waypoints, point), bend, share));
        pose.heading = start.pose.heading + turn * share;
        curve->knots[curve->count - 1].bend = bend / chords;
        add_knot(curve, robot, pose, &time);
    }
}

/* Faces along each segment or arc, and turns on the spot between them. */
static void add_tangent_knots(pp_curve *curve, const pp_robot *robot, const pp_waypoints *waypoints) {
    const double smooth = 1e-9; /* a corner that is only rounding gets no turn of its own */
    for (int k = 1; k < waypoints->count; k++) {
        pp_pose from = waypoints->poses[k - 1], to = waypoints->poses[k];
        const pp_vec2 along = chord_to(waypoints, k);
        double bend = bend_to(waypoints, k);
        if (along.x == 0 && along.y == 0) continue;
        from.heading = to.heading = atan2(along.y, along.x) - bend / 2;
        if (!waypoints->bends || curve->count == 0 ||
            fabs(remainder(from.heading - curve->knots[curve->count - 1].pose.heading, 2 * PP_PI)) > smooth)
            add_knot(curve, robot, from, NULL);
        if (bend == 0)
            add_knot(curve, robot, to, NULL);
        else
            add_arc(curve, robot, waypoints, k, bend);
    }
    if (curve->count == 0) add_knot(curve, robot, waypoints->poses[0], NULL);
}

bool pp_curve_build(const pp_waypoints *waypoints, const pp_robot *robot, pp_arena *arena, pp_curve *curve,
                    pp_fault *fault) {
    curve->count = 0;
    double chords = 0;
    for (int k = 1; waypoints->bends && k < waypoints->count; k++) chords += chords_to(waypoints, k);
    if (chords > PP_MAX_POSITIONS)
        return pp_fail_at(
            fault, robot->place,
            "the arcs of robot '%s' would take %.3g chords, and the limit is %d; use a larger tolerance",
            robot->name, chords, PP_MAX_POSITIONS);
    size_t most = (size_t)PP_MAX(waypoints->count, 2) * (robot->faces_tangent ? 2 : 1) + (size_t)chords;
    if (!PP_NEW(arena, curve->knots, most, fault)) return false;
    if (waypoints->count == 0) {
        const pp_pose origin = {.rotation = PP_NO_ROTATION};
        add_knot(curve, robot, origin, NULL);
        add_knot(curve, robot, origin, &robot->duration);
    } else if (robot->faces_tangent) {
        add_tangent_knots(curve, robot, waypoints);
    } else {
        for (int k = 0; k < waypoints->count; k++)
            if (bend_to(waypoints, k) != 0)
                add_arc(curve, robot, waypoints, k, 0);
            else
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

const pp_knot *pp_curve_knot_before(const pp_curve *curve, double time) {
    return &curve->knots[knot_before(curve, time)];
}

pp_pose pp_curve_pose(const pp_curve *curve, double time) {
    int k = knot_before(curve, time);
    const pp_knot *knot = &curve->knots[k];
    if (k + 1 == curve->count || time <= knot->time) return knot->pose;
    return pp_pose_between(&knot->pose, &knot[1].pose, (time - knot->time) / (knot[1].time - knot->time));
}

pp_pose pp_curve_true_pose(const pp_curve *curve, double time) {
    const pp_knot *knot = pp_curve_knot_before(curve, time);
    pp_pose pose = pp_curve_pose(curve, time);
    if (knot->bend != 0 && time > knot->time && knot + 1 < curve->knots + curve->count)
        pose.at =
            pp_add3(knot->pose.at, along_arc(pp_flat(pp_sub3(knot[1].pose.at, knot->pose.at)), knot->bend,
                                             (time - knot->time) / (knot[1].time - knot->time)));
    return pose;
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
