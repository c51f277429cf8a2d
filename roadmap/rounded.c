#include "roadmap/rounded.h"

#define SHARP_COSINE 0.8660254 /* of 30 degrees */

/* The waypoints, of which fewer and fewer are kept. */
typedef struct {
    pp_course rows;
    double turn_weight; /* metres per radian */
    int *kept, count;
    double *distances; /* by kept waypoint: along the line through those */
} polyline;

static const double *point(const polyline *path, int k) {
    return pp_cubic_values(&path->rows.cubic, path->kept[k]);
}

/* How far a waypoint is from a point between two others. */
static double offset(const polyline *path, int row, int from, int to, double fraction) {
    const pp_cubic *rows = &path->rows.cubic;
    const pp_knot *knots = path->rows.curve.knots;
    const double *a = pp_cubic_values(rows, from), *b = pp_cubic_values(rows, to);
    double between[PP_MAX_COORDINATES];
    for (int c = 0; c < rows->width; c++) between[c] = a[c] + (b[c] - a[c]) * fraction;
    double distance = pp_row_distance(pp_cubic_values(rows, row), between, rows->width);
    if (path->turn_weight == 0) return distance;
    const pp_pose pose = pp_pose_between(&knots[from].pose, &knots[to].pose, fraction);
    return hypot(distance, path->turn_weight * pp_pose_turn(&pose, &knots[row].pose));
}

static double gap(const polyline *path, int a, int b) { return offset(path, a, b, b, 1); }

static void measure(polyline *path) {
    for (int k = 1; k < path->count; k++)
        path->distances[k] = path->distances[k - 1] + gap(path, path->kept[k - 1], path->kept[k]);
}

static void keep_distinct(polyline *path, double slack) {
    int last = path->rows.cubic.count - 1;
    path->count = 1;
    for (int row = 1; row < last; row++)
        if (gap(path, path->kept[path->count - 1], row) > slack) path->kept[path->count++] = row;
    while (path->count > 1 && gap(path, path->kept[path->count - 1], last) <= slack) path->count--;
    if (gap(path, path->kept[path->count - 1], last) > slack / 1e6) path->kept[path->count++] = last;
    measure(path);
}

/* Points are compared at equal shares of the way, so that a path that doubles back is not straight. */
static bool is_straight(const polyline *path, int from, int to, double slack) {
    const double *distances = path->distances;
    for (int k = from + 1; k < to; k++)
        if (offset(path, path->kept[k], path->kept[from], path->kept[to],
                   (distances[k] - distances[from]) / (distances[to] - distances[from])) > slack)
            return false;
    return true;
}

/* Long strides of even length, since a corner can be rounded only as widely as its shorter side allows. */
static void keep_corners(polyline *path, double slack) {
    int count = 1;
    for (int from = 0; from + 1 < path->count; path->kept[count++] = path->kept[from]) {
        int to = from + 1, leap = 1;
        for (; to + leap < path->count && is_straight(path, from, to + leap, slack); leap *= 2) to += leap;
        while ((leap /= 2) > 0)
            if (to + leap < path->count && is_straight(path, from, to + leap, slack)) to += leap;
        from = to;
    }
    path->count = count;
    measure(path);
}

static double segment_length(const polyline *path, int segment) {
    return path->distances[segment + 1] - path->distances[segment];
}

static void find_direction(const polyline *path, int segment, double *direction) {
    for (int c = 0; c < path->rows.cubic.width; c++)
        direction[c] =
            (point(path, segment + 1)[c] - point(path, segment)[c]) / segment_length(path, segment);
}

/* A direction is shorter than 1 by as much as a rigid robot turns. So going over from driving to turning on
 * the spot is a sharp corner too. */
static bool is_sharp(const double *in, const double *out, int width) {
    double a = pp_row_distance(in, NULL, width), b = pp_row_distance(out, NULL, width), dot = 0;
    for (int c = 0; c < width; c++) dot += in[c] * out[c];
    return dot < SHARP_COSINE * a * b || pp_most(a, b) > 4 * pp_least(a, b);
}

/* A parabola from `reach` before the corner to as far after it, in two halves. */
static void round_corner(pp_cubic *line, double distance, const double *corner, const double *in,
                         const double *out, double reach) {
    /* A sliver of straight line before it would be lost in rounding, so the first half takes it in. */
    bool has_straight = distance - reach - line->times[line->count - 1] > reach / 100;
    for (int side = has_straight ? -1 : 0; side <= 1; side++) {
        double values[PP_MAX_COORDINATES], rates[PP_MAX_COORDINATES];
        for (int c = 0; c < line->width; c++) {
            rates[c] = side < 0 ? in[c] : side > 0 ? out[c] : (in[c] + out[c]) / 2;
            values[c] = corner[c] + reach * (side ? side * rates[c] : (out[c] - in[c]) / 4);
        }
        pp_cubic_append(line, distance + side * reach, values, rates);
    }
}

static void draw_line(const polyline *path, double blend, double finest, pp_cubic *line) {
    double directions[2][PP_MAX_COORDINATES] = {{0}};
    for (int k = 0; k < path->count; k++) {
        double *in = directions[k % 2], *out = directions[(k + 1) % 2], reach = 0;
        bool is_last = k + 1 == path->count;
        if (!is_last) find_direction(path, k, out);
        if (k > 0 && !is_last && blend > 0 && !is_sharp(in, out, line->width)) {
            double bend = pp_row_distance(in, out, line->width);
            reach = pp_least(segment_length(path, k - 1), segment_length(path, k)) / 2;
            if (reach * bend / 4 > blend) reach = 4 * blend / bend;
        }
        if (reach > finest) {
            round_corner(line, path->distances[k], point(path, k), in, out, reach);
            continue;
        }
        if (k > 0 || is_last) pp_cubic_append(line, path->distances[k], point(path, k), in);
        if (!is_last) pp_cubic_append(line, path->distances[k], point(path, k), out);
    }
}

/* The least distance whose direction is more than rounding. */
static double finest_distance(const pp_cubic *rows) {
    double furthest = 0;
    for (size_t k = 0; k < (size_t)rows->count * rows->width; k++)
        furthest = pp_most(furthest, fabs(rows->values[k]));
    return 1e-6 + 1e-12 * furthest;
}

bool pp_rounded_build(const pp_robot *robot, double blend, pp_arena *arena, pp_rounded_path *rounded,
                      pp_fault *fault) {
    pp_robot plain = *robot;
    plain.faces_tangent = false; /* it will face along the line, which has fewer corners */
    polyline path = {.turn_weight = robot->arm || robot->faces_tangent ? 0 : pp_shape_reach(&robot->shape)};
    const pp_cubic *rows = &path.rows.cubic;
    *rounded = (pp_rounded_path){.robot = robot};
    if (!pp_course_of_waypoints(&plain, arena, &path.rows, fault) ||
        !PP_NEW(arena, path.kept, rows->count, fault) || !PP_NEW(arena, path.distances, rows->count, fault))
        return false;
    double finest = finest_distance(rows), slack = pp_most(blend / 100, finest);
    keep_distinct(&path, slack);
    keep_corners(&path, slack);
    if (!pp_cubic_init(&rounded->line, 3 * (size_t)path.count, rows->width, arena, fault) ||
        !PP_NEW(arena, rounded->turning.knots, path.count, fault))
        return false;
    draw_line(&path, blend - 3 * slack, finest, &rounded->line);
    for (int k = 0; !robot->arm && k < path.count; k++)
        rounded->turning.knots[rounded->turning.count++] =
            (pp_knot){.time = path.distances[k], .pose = path.rows.curve.knots[path.kept[k]].pose};
    return true;
}

pp_pose pp_rounded_pose(const pp_rounded_path *rounded, double distance, const pp_kinetic_state *state,
                        double heading) {
    pp_pose pose = pp_curve_pose(&rounded->turning, distance);
    pose.at = (pp_vec3){state->position[0], state->position[1], state->position[2]};
    if (rounded->robot->faces_tangent && rounded->line.count > 1)
        pose.heading =
            heading + remainder(atan2(state->velocity[1], state->velocity[0]) - heading, 2 * PP_PI);
    return pose;
}
