/* Along the path stand stations, and one more beyond each end. Each has a bay on either side, just far enough
 * out for any other robot to get by, or as far as the walls allow. Lanes join the bays of one side, and
 * shallow ramps lead to them and back. Where there is no room at all, a detour goes another way round. */
#include "collision/sidings.h"

#include "collision/shortest.h"
#include "roadmap/curve.h"

enum { NO_NODE = -1, MOST_STATIONS = 12, MOST_DETOURS = 2, MOST_STEPS = 40000 };

typedef struct {
    const pp_walls *walls;
    int robot;
    const pp_task *task;
    pp_way *way;
    pp_curve path;
    int steps;    /* nodes 0 to this are the path's */
    double width; /* a gap between origins at which it passes any other robot */
    int stride;   /* the steps that cover that */
} yard;

static pp_vec2 node_at(const yard *in, int node) { return in->way->nodes.items[node]; }

static pp_vec2 path_at(const yard *in, double step) {
    return pp_flat(pp_curve_pose(&in->path, pp_curve_duration(&in->path) * step / PP_MAX(in->steps, 1)).at);
}

static pp_vec2 heading_at(const yard *in, double step) {
    const pp_vec2 way = pp_sub2(path_at(in, step + 0.5), path_at(in, step - 0.5));
    return pp_norm2(way) > 0 ? pp_scale2(way, 1 / pp_norm2(way)) : (pp_vec2){1, 0};
}

static bool is_clear(const yard *in, pp_vec2 from, pp_vec2 to) {
    return pp_wall_in_way(in->walls, in->robot, from, to) == PP_NO_WALL;
}

static bool add_node(yard *in, pp_vec2 at, int *node) {
    *node = (int)in->way->nodes.count;
    return PP_PUSH(in->way->nodes, at, in->task->fault);
}

static bool add_edge(yard *in, int from, int to, bool one_way, const pp_vec2 *corners, size_t count) {
    return PP_APPEND(in->way->corners, corners, count, in->task->fault) &&
           PP_PUSH(in->way->edges, ((pp_way_edge){from, to, one_way, (int32_t)count}), in->task->fault);
}

static bool join_if_clear(yard *in, int from, int to, bool one_way) {
    return from == NO_NODE || to == NO_NODE || !is_clear(in, node_at(in, from), node_at(in, to)) ||
           add_edge(in, from, to, one_way, NULL, 0);
}

static bool lay_path(yard *in) {
    const double duration = pp_curve_duration(&in->path);
    const pp_knot *knot = in->path.knots, *end = knot + in->path.count;
    int node;
    bool ok = add_node(in, pp_flat(knot->pose.at), &node);
    for (int step = 1; ok && step <= in->steps; step++) {
        double time = pp_step_time(duration, in->steps, step);
        ok = add_node(in, pp_flat(pp_curve_pose(&in->path, time).at), &node) &&
             add_edge(in, node - 1, node, false, NULL, 0);
        for (; ok && knot + 1 < end && knot[1].time < time; knot++) {
            ok = PP_PUSH(in->way->corners, pp_flat(knot[1].pose.at), in->task->fault);
            in->way->edges.items[step - 1].corners++;
        }
    }
    in->way->goal = in->steps;
    return ok;
}

/* ---- the other robots ---- */

static bool line_is_near(const pp_pose *poses, int count, pp_vec2 at, double distance) {
    for (int k = 0; k < count; k++)
        if (pp_norm2(pp_nearest_on_segment(pp_sub2(pp_flat(poses[PP_MAX(k - 1, 0)].at), at),
                                           pp_sub2(pp_flat(poses[k].at), at))) < distance)
            return true;
    return false;
}

static bool comes_near(const pp_robot *robot, pp_vec2 at, double distance) {
    const pp_roadmap *map = robot->roadmap;
    for (int k = 1; !map && robot->path.bends && k < robot->path.count; k++) {
        const pp_pose *ends = robot->path.poses + k - 1;
        const double bulge =
            pp_norm3(pp_sub3(ends[1].at, ends[0].at)) / 2 * tan(fabs(robot->path.bends[k]) / 4);
        if (line_is_near(ends, 2, at, distance + bulge)) return true;
    }
    if (!map) return line_is_near(robot->path.poses, robot->path.count, at, distance);
    for (const pp_edge *edge = map->edges; edge < map->edges + map->edge_count; edge++)
        for (int k = 0; k <= edge->via_count; k++) {
            const pp_pose leg[] = {k > 0 ? edge->via[k - 1] : map->poses[edge->from],
                                   k < edge->via_count ? edge->via[k] : map->poses[edge->to]};
            if (line_is_near(leg, 2, at, distance)) return true;
        }
    return line_is_near(&map->poses[robot->start], 1, at, distance);
}

static bool is_rival(const yard *in, int other) {
    return other != in->robot && in->walls->world.bodies[other].part_count > 0;
}

static bool is_contested(const yard *in, pp_vec2 at) {
    for (int other = 0; other < in->walls->scene->robot_count; other++)
        if (is_rival(in, other) && comes_near(&in->walls->scene->robots[other], at, 2 * in->width))
            return true;
    return false;
}

static double extent_along(const yard *in, int robot, pp_vec2 direction) {
    const pp_body *body = &in->walls->world.bodies[robot];
    if (!in->walls->scene->robots[robot].is_free) return body->reach; /* it may turn */
    double extent = -INFINITY;
    for (const pp_part *part = body->parts; part < body->parts + body->part_count; part++)
        for (int k = 0; k < part->outline.count; k++)
            extent = pp_most(extent, pp_dot2(direction, part->outline.corners[k]) + part->radius);
    return extent;
}

/* How far to step aside. A little is added, because the others' paths are seldom quite parallel. */
static double berth_along(const yard *in, pp_vec2 direction) {
    const double spare = 1.05;
    double widest = 0;
    for (int other = 0; other < in->walls->scene->robot_count; other++)
        if (is_rival(in, other)) widest = pp_most(widest, extent_along(in, other, direction));
    return spare * pp_most(in->width / 100, widest + extent_along(in, in->robot, pp_scale2(direction, -1)) +
                                                in->walls->world.clearance);
}

/* ---- bays ---- */

/* A straight way off the path. */
typedef struct {
    pp_vec2 foot, end;
    double share; /* of the length that was wanted */
} spur;

static spur probe(const yard *in, pp_vec2 foot, pp_vec2 direction, double length) {
    double low = 0, high = length;
    if (is_clear(in, foot, pp_add2(foot, pp_scale2(direction, length)))) low = length;
    for (int round = 0; round < 40 && low < high; round++) {
        double middle = (low + high) / 2;
        *(is_clear(in, foot, pp_add2(foot, pp_scale2(direction, middle))) ? &low : &high) = middle;
    }
    if (low < length) low = pp_most(0, low - in->walls->world.rounding);
    return (spur){foot, pp_add2(foot, pp_scale2(direction, low)), low / length};
}

static spur probe_aside(const yard *in, pp_vec2 foot, pp_vec2 ahead, int side) {
    const pp_vec2 direction = pp_scale2((pp_vec2){-ahead.y, ahead.x}, side ? 1 : -1);
    return probe(in, foot, direction, berth_along(in, direction));
}

/* The station's own spur, or the nearest much longer one within `range` steps: a niche may lie
 * between two. */
static spur find_spur(const yard *in, int station, double range, int side, int *node) {
    const double much = 0.1, most_probes = 200;
    const int probes = (int)pp_least(16 * range / in->stride + 1, most_probes);
    spur best = probe_aside(in, node_at(in, station), heading_at(in, station), side);
    *node = station;
    for (int k = 2; k < 2 * probes + 2 && best.share + much < 1; k++) {
        const int nth = k / 2;
        double step = pp_clamp(station + (k % 2 ? range : -range) * nth / probes, 0, in->steps);
        const spur found = probe_aside(in, path_at(in, step), heading_at(in, step), side);
        if (found.share > best.share + much && is_clear(in, node_at(in, (int)lround(step)), found.foot))
            best = found, *node = (int)lround(step);
    }
    return best;
}

static bool add_bay(yard *in, int node, spur found, int *bay) {
    const double least_share = 0.2;
    *bay = NO_NODE;
    return found.share < least_share ||
           (add_node(in, found.end, bay) &&
            add_edge(in, node, *bay, false, &found.foot, !is_clear(in, node_at(in, node), found.end)));
}

/* A long ramp costs hardly more than the path. Where it is blocked, as beside a door, a short one
 * is tried. */
static bool add_ramps(yard *in, int node, int bay) {
    for (int sign = -1; bay != NO_NODE && sign <= 1; sign += 2)
        for (int length = 3 * in->stride; length > 0; length = length * 2 / 3) {
            int other = PP_MIN(PP_MAX(node + sign * length, 0), in->steps);
            if (other == node || !is_clear(in, node_at(in, other), node_at(in, bay))) continue;
            if (!add_edge(in, sign < 0 ? other : bay, sign < 0 ? bay : other, true, NULL, 0)) return false;
            break;
        }
    return true;
}

/* Room to back away from the start, or to go on past the goal. */
static bool add_overrun(yard *in, int end, double sign) {
    const pp_vec2 ahead = heading_at(in, end), away = pp_scale2(ahead, sign);
    int base, bay;
    if (!is_contested(in, node_at(in, end))) return true;
    bool ok = add_bay(in, end, probe(in, node_at(in, end), away, berth_along(in, away)), &base);
    for (int side = 0; ok && base != NO_NODE && side < 2; side++)
        if (probe_aside(in, node_at(in, end), ahead, side).share < 1)
            ok = add_bay(in, base, probe_aside(in, node_at(in, base), ahead, side), &bay);
    return ok;
}

/* ---- detours ---- */

/* The shortest way to the goal's node if the path were barred at another, unless it is much longer. */
static bool add_detour(yard *in, int barred) {
    const pp_vec2 at = node_at(in, barred);
    const double half = in->width / 100;
    pp_vec2 corners[] = {{at.x - half, at.y - half},
                         {at.x + half, at.y - half},
                         {at.x + half, at.y + half},
                         {at.x - half, at.y + half}};
    pp_walls walls = *in->walls;
    pp_arena scratch = {0};
    pp_body bar = {0};
    pp_polyline line = {0};
    bool ok = pp_body_add_outline(&(pp_polygon){corners, 4}, &scratch, &bar, in->task->fault) &&
              PP_NEW(&scratch, walls.parts, ++walls.count, in->task->fault);
    for (int k = 0; ok && k < walls.count; k++)
        walls.parts[k] = k > 0 ? in->walls->parts[k - 1] : (pp_wall){bar.parts, corners[0], corners[2], 0};
    ok = ok && pp_shortest_way(&walls, in->robot, node_at(in, 0), (pp_disc){node_at(in, in->steps), 0},
                               in->task, &line);
    double length = 0, direct = pp_curve_duration(&in->path) * walls.scene->robots[in->robot].speed;
    for (size_t k = 1; k < line.count; k++) length += pp_norm2(pp_sub2(line.items[k], line.items[k - 1]));
    if (ok && line.count > 1 && length < 4 * (direct + in->width))
        ok = add_edge(in, 0, in->steps, true, line.items + 1, line.count - 2);
    free(line.items);
    pp_arena_free(&scratch);
    return ok;
}

static bool is_narrow(const yard *in, int node) {
    double room = 0;
    for (int side = 0; side < 2; side++)
        room += probe_aside(in, node_at(in, node), heading_at(in, node), side).share;
    return room < 1;
}

/* One for each of the first few narrows in which others may be met. */
static bool add_detours(yard *in, const bool *contested) {
    const int gap = PP_MAX(in->stride / 4, 1);
    for (int node = 0, first = NO_NODE, detours = 0; node <= in->steps + gap && detours < MOST_DETOURS;
         node += gap) {
        bool narrow = node <= in->steps && contested[node] && is_narrow(in, node);
        if (narrow && first == NO_NODE) first = node;
        if (!pp_task_may_continue(in->task)) return false;
        if (narrow || first == NO_NODE) continue;
        if (!add_detour(in, (first + node - gap) / 2)) return false;
        first = NO_NODE;
        detours++;
    }
    return true;
}

/* ---- the whole ---- */

static bool add_stations(yard *in, const bool *contested) {
    int count = 0, last = NO_NODE, last_bay[2] = {NO_NODE, NO_NODE};
    for (int node = 0; node <= in->steps; node++) count += contested[node];
    const int spacing = PP_MAX(in->stride, count / MOST_STATIONS);
    for (int station = 0; station <= in->steps; station++) {
        if (!contested[station]) last = last_bay[0] = last_bay[1] = NO_NODE;
        if (!contested[station] || (last != NO_NODE && station < PP_MIN(last + spacing, in->steps))) continue;
        last = station;
        for (int side = 0, node, bay; side < 2; side++) {
            const spur found = find_spur(in, station, spacing / 2.0, side, &node);
            if (!add_bay(in, node, found, &bay) || !add_ramps(in, node, bay) ||
                !join_if_clear(in, last_bay[side], bay, false) || !pp_task_may_continue(in->task))
                return false;
            last_bay[side] = bay;
        }
    }
    return true;
}

/* Robots whose paths end on top of each other may still fit side by side at the centres of their goals. */
static bool move_goal_if_taken(yard *in) {
    const pp_scene *scene = in->walls->scene;
    const pp_vec2 end = node_at(in, in->steps), centre = scene->robots[in->robot].goal_point;
    for (int other = 0; other < scene->robot_count; other++) {
        const pp_robot *rival = &scene->robots[other];
        if (other == in->robot || !rival->is_free) continue;
        const pp_vec2 offset = pp_sub2(pp_flat(rival->path.poses[rival->path.count - 1].at), end);
        if (pp_slides_collide(&in->walls->world, in->robot, other, offset, offset) &&
            is_clear(in, end, centre))
            return add_node(in, centre, &in->way->goal) &&
                   add_edge(in, in->steps, in->way->goal, false, NULL, 0);
    }
    return true;
}

bool pp_lay_roadmap(const pp_walls *walls, int robot, double dt, const pp_task *task, pp_way *way) {
    const pp_robot *own = &walls->scene->robots[robot];
    yard in = {.walls = walls, .robot = robot, .task = task, .way = way};
    pp_arena scratch = {0};
    bool *contested, ok = pp_curve_build(&own->path, own, &scratch, &in.path, task->fault);
    double steps = ok ? pp_step_count(pp_curve_duration(&in.path), dt) : 0;
    if (steps > MOST_STEPS)
        ok = pp_fail_at(
            task->fault, own->place,
            "robot '%s' would take %.3g steps of %g s, too many for a roadmap; use --dt %.2g or more",
            own->name, steps, dt, 1.1 * steps * dt / MOST_STEPS);
    in.steps = ok ? (int)steps : 0;
    for (int other = 0; other < walls->scene->robot_count; other++)
        if (is_rival(&in, other)) in.width = pp_most(in.width, walls->world.bodies[other].reach);
    in.width += walls->world.bodies[robot].reach + walls->world.clearance;
    in.stride = (int)pp_clamp(round(in.width / own->speed / dt), 1, PP_MAX_POSITIONS);
    ok = ok && PP_NEW(&scratch, contested, in.steps + 1, task->fault) && lay_path(&in);
    for (int node = 0; ok && node <= in.steps; node++) {
        contested[node] = is_contested(&in, node_at(&in, node));
        ok = pp_task_may_continue(task);
    }
    ok = ok && add_stations(&in, contested) && add_overrun(&in, 0, -1) && add_overrun(&in, in.steps, 1) &&
         add_detours(&in, contested) && move_goal_if_taken(&in);
    pp_arena_free(&scratch);
    return ok;
}
