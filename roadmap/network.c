#include "roadmap/network.h"

#include "core/integers.h"
#include "core/limits.h"

static pp_pose node_pose(const pp_roadmap *roadmap, int node) {
    return roadmap->poses ? roadmap->poses[node] : (pp_pose){.rotation = PP_NO_ROTATION};
}

bool pp_edge_curve(const pp_robot *robot, const pp_edge *edge, pp_arena *scratch, pp_arena *arena,
                   pp_curve *curve, pp_fault *fault) {
    pp_pose ends[2];
    pp_waypoints points = {.poses = ends, .count = edge->via_count + 2};
    if (edge->via_count > 0 && !PP_NEW(scratch, points.poses, points.count, fault)) return false;
    for (int k = 0; k < edge->via_count; k++) points.poses[k + 1] = edge->via[k];
    points.poses[0] = node_pose(robot->roadmap, edge->from);
    points.poses[points.count - 1] = node_pose(robot->roadmap, edge->to);
    if (!pp_curve_build(&points, robot, arena, curve, fault)) return false;
    if (edge->length < 0) return true;

    /* A stated length sets the time, and the poses only say where to draw the robot. */
    double duration = edge->length / robot->speed, drawn = pp_curve_duration(curve);
    if (drawn == 0) curve->knots[curve->count++] = (pp_knot){.time = duration, .pose = curve->knots->pose};
    for (int k = 1; drawn > 0 && k < curve->count; k++)
        curve->knots[k].time = curve->knots[k].time / drawn * duration;
    if (duration == 0) curve->count = 1;
    return true;
}

double *pp_edge_durations(const pp_robot *robot, pp_fault *fault) {
    pp_arena scratch = {0};
    double *durations;
    bool ok = PP_ALLOC(durations, robot->roadmap->edge_count, fault);
    for (int e = 0; ok && e < robot->roadmap->edge_count; e++) {
        pp_curve curve;
        if ((ok = pp_edge_curve(robot, &robot->roadmap->edges[e], &scratch, &scratch, &curve, fault)))
            durations[e] = pp_curve_duration(&curve);
        if (e % 64 == 63) pp_arena_free(&scratch);
    }
    pp_arena_free(&scratch);
    if (!ok) free(durations);
    return ok ? durations : NULL;
}

bool pp_network_measure(const pp_robot *robot, double dt, double *positions, pp_fault *fault) {
    double *durations = pp_edge_durations(robot, fault);
    if (!durations) return false;
    *positions = robot->roadmap->node_count;
    for (int e = 0; e < robot->roadmap->edge_count; e++)
        *positions += pp_most(pp_step_count(durations[e], dt) - 1, 0);
    free(durations);
    return true;
}

typedef struct {
    const pp_robot *robot;
    pp_track *track;
    int32_t *steps; /* by edge */
    int *merged;    /* by node: the one that stands for it */
    PP_LIST(pp_move) moves;
    pp_arena scratch, *arena;
    pp_fault *fault;
} network;

static bool build_curves(network *net, double dt) {
    const pp_roadmap *roadmap = net->robot->roadmap;
    pp_curve *curves = net->track->curves;
    double positions = roadmap->node_count, total = 0;
    for (int node = 0; node < roadmap->node_count; node++) net->merged[node] = node;
    for (int e = 0; e < roadmap->edge_count; e++) {
        if (!pp_edge_curve(net->robot, &roadmap->edges[e], &net->scratch, net->arena, &curves[e], net->fault))
            return false;
        double steps = pp_step_count(pp_curve_duration(&curves[e]), dt);
        total += pp_curve_duration(&curves[e]);
        positions += pp_most(steps - 1, 0);
        net->steps[e] = (int32_t)pp_least(steps, PP_MAX_POSITIONS);
        if (steps == 0) pp_unite(net->merged, roadmap->edges[e].from, roadmap->edges[e].to);
    }
    if (positions > PP_MAX_POSITIONS)
        return pp_fail_at(
            net->fault, net->robot->place,
            "robot '%s' would have %.3g positions at dt %g, and the limit is %d; use --dt %.2g or more",
            net->robot->name, positions, dt, PP_MAX_POSITIONS,
            1.1 * total / (PP_MAX_POSITIONS + 1 - roadmap->node_count));
    net->track->position_count = (int32_t)positions;

    pp_knot *knots;
    if (!PP_NEW(net->arena, knots, roadmap->node_count, net->fault)) return false;
    for (int node = 0; node < roadmap->node_count; node++) {
        net->merged[node] = pp_find_root(net->merged, node);
        knots[node].pose = node_pose(roadmap, node);
        curves[roadmap->edge_count + node] =
            (pp_curve){&knots[node], 1, {net->merged[node], net->merged[node]}, PP_NO_LANE};
    }
    return true;
}

/* Edges between the same nodes, of one length and with no `via`, are one lane: listing an edge twice, or once
 * for each direction, must not let robots pass through each other. */
static bool assign_lanes(network *net) {
    const pp_roadmap *roadmap = net->robot->roadmap;
    int *latest, *earlier; /* plain edges, plus 1, chained by their lower node */
    if (!PP_NEW(&net->scratch, latest, roadmap->node_count, net->fault) ||
        !PP_NEW(&net->scratch, earlier, roadmap->edge_count, net->fault))
        return false;
    for (int e = 0; e < roadmap->edge_count; e++) {
        const pp_edge *edge = &roadmap->edges[e];
        pp_curve *curves = net->track->curves, *curve = &curves[e];
        int from = curve->ends[0] = net->merged[edge->from], to = curve->ends[1] = net->merged[edge->to];
        curve->lane = e;
        if (edge->via_count > 0) continue;
        int known = latest[PP_MIN(from, to)];
        while (known && (curves[known - 1].ends[0] + curves[known - 1].ends[1] != from + to ||
                         fabs(pp_curve_duration(&curves[known - 1]) - pp_curve_duration(curve)) >
                             1e-9 * pp_curve_duration(curve)))
            known = earlier[known - 1];
        if (known) {
            curve->lane = known - 1;
        } else {
            earlier[e] = latest[PP_MIN(from, to)];
            latest[PP_MIN(from, to)] = e + 1;
        }
    }
    return true;
}

/* Lists each position's wait before its other moves. */
static bool list_moves(network *net) {
    const pp_roadmap *roadmap = net->robot->roadmap;
    const pp_curve *curves = net->track->curves;
    int64_t waiting = net->robot->waiting_rate * PP_RATE_SCALE;
    if (!PP_RESERVE(net->moves, 3 * (size_t)net->track->position_count + 2 * (size_t)roadmap->edge_count,
                    net->fault))
        return false;
    pp_move *out = net->moves.items;
    for (int node = 0; node < roadmap->node_count; node++)
        if (net->merged[node] == node)
            *out++ = (pp_move){node, node, waiting, {&curves[roadmap->edge_count + node], 0, 0}};
    net->track->excess_unit = waiting;
    for (int32_t e = 0, inner = roadmap->node_count; e < roadmap->edge_count; e++) {
        int64_t cost = net->robot->moving_rate * roadmap->edges[e].cost;
        double duration = pp_curve_duration(&curves[e]);
        net->track->excess_unit = pp_gcd(net->track->excess_unit, cost);
        for (int32_t step = 0, steps = net->steps[e], from = curves[e].ends[0], to; step < steps;
             step++, from = to) {
            double here = pp_step_time(duration, steps, step),
                   there = pp_step_time(duration, steps, step + 1);
            to = step + 1 == steps ? curves[e].ends[1] : inner++;
            if (step + 1 < steps) *out++ = (pp_move){to, to, waiting, {&curves[e], there, there}};
            *out++ = (pp_move){from, to, cost, {&curves[e], here, there}};
            if (!roadmap->edges[e].one_way) *out++ = (pp_move){to, from, cost, {&curves[e], there, here}};
        }
    }
    net->moves.count = (size_t)(out - net->moves.items);
    return true;
}

static bool group_moves(network *net) {
    pp_track *track = net->track;
    int nodes = net->robot->roadmap->node_count;
    if (!PP_NEW(net->arena, track->first_move, track->position_count + 2, net->fault)) return false;
    int32_t *first = track->first_move;
    double total = (double)net->moves.count;
    for (size_t m = 0; m < net->moves.count; m++) first[net->moves.items[m].from + 2]++;
    for (int node = 0; node < nodes; node++)
        if (net->merged[node] != node) total += first[node + 2] = first[net->merged[node] + 2];
    if (total > PP_MAX_MOVES)
        return pp_fail_at(net->fault, net->robot->place,
                          "robot '%s' would have %.3g moves, and the limit is %d; use a smaller roadmap",
                          net->robot->name, total, PP_MAX_MOVES);
    pp_counts_to_offsets(first, track->position_count);
    track->move_count = (int32_t)total;
    if (!PP_NEW(net->arena, track->moves, track->move_count, net->fault)) return false;
    for (size_t m = 0; m < net->moves.count; m++)
        track->moves[first[net->moves.items[m].from + 1]++] = net->moves.items[m];
    for (int node = 0; node < nodes; node++)
        for (int32_t m = first[net->merged[node]];
             net->merged[node] != node && m < first[net->merged[node] + 1]; m++) {
            pp_move *copy = &track->moves[first[node + 1]++];
            *copy = track->moves[m];
            copy->from = node;
        }
    return true;
}

bool pp_network_build(const pp_robot *robot, double dt, pp_arena *arena, pp_track *track, pp_fault *fault) {
    const pp_roadmap *roadmap = robot->roadmap;
    network net = {.robot = robot, .track = track, .arena = arena, .fault = fault};
    *track = (pp_track){.curve_count = roadmap->edge_count + roadmap->node_count};
    bool ok = PP_NEW(arena, track->curves, track->curve_count, fault) &&
              PP_NEW(&net.scratch, net.steps, roadmap->edge_count, fault) &&
              PP_NEW(&net.scratch, net.merged, roadmap->node_count, fault) && build_curves(&net, dt) &&
              assign_lanes(&net) && list_moves(&net) && group_moves(&net);
    free(net.moves.items);
    pp_arena_free(&net.scratch);
    return ok;
}
