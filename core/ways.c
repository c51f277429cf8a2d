#include "core/ways.h"

#include <float.h>

void pp_way_free(pp_way *way) {
    free(way->nodes.items);
    free(way->corners.items);
    free(way->edges.items);
    *way = (pp_way){0};
}

static bool are_finite(const pp_vec2 *points, size_t count) {
    bool all = count <= PP_MAX_POSITIONS;
    for (size_t k = 0; all && k < count; k++) all = pp_norm2(points[k]) <= 4 * PP_MAX_MAGNITUDE;
    return all;
}

static bool is_sound(const pp_robot *robot, pp_ways_kind kind, const pp_way *way) {
    const int64_t nodes = (int64_t)way->nodes.count;
    if (way->goal < 0 || way->goal >= nodes || (kind == PP_WAYS_PATHS && way->goal != nodes - 1) ||
        way->edges.count > PP_MAX_MOVES || !are_finite(way->nodes.items, way->nodes.count) ||
        !are_finite(way->corners.items, way->corners.count))
        return false;
    size_t corners = 0;
    for (size_t e = 0; e < way->edges.count; e++) {
        const pp_way_edge *edge = &way->edges.items[e];
        if (PP_MIN(edge->from, edge->to) < 0 || PP_MAX(edge->from, edge->to) >= nodes || edge->corners < 0)
            return false;
        corners += (size_t)edge->corners;
    }
    const pp_vec2 start = way->nodes.items[0], end = way->nodes.items[way->goal];
    return corners == way->corners.count && start.x == robot->start_point.x &&
           start.y == robot->start_point.y &&
           pp_norm2(pp_sub2(end, robot->goal_point)) <=
               robot->goal_radius + 1e-6 + 64 * DBL_EPSILON * pp_norm2(end);
}

static pp_pose *poses_at(const pp_vec2 *points, size_t count, pp_arena *arena, pp_fault *fault) {
    pp_pose *poses;
    if (!PP_NEW(arena, poses, count, fault)) return NULL;
    for (size_t k = 0; k < count; k++) poses[k] = (pp_pose){{points[k].x, points[k].y, 0}, 0, PP_NO_ROTATION};
    return poses;
}

static bool give_roadmap(pp_scene *scene, pp_robot *robot, const pp_way *way, pp_fault *fault) {
    pp_roadmap *map = &scene->roadmaps[scene->roadmap_count++];
    *map = (pp_roadmap){
        .name = robot->name, .node_count = (int)way->nodes.count, .edge_count = (int)way->edges.count};
    pp_pose *via = poses_at(way->corners.items, way->corners.count, &scene->arena, fault);
    if (!via || !(map->poses = poses_at(way->nodes.items, way->nodes.count, &scene->arena, fault)) ||
        !PP_NEW(&scene->arena, map->node_names, map->node_count, fault) ||
        !PP_NEW(&scene->arena, map->edges, map->edge_count, fault))
        return false;
    for (int n = 0; n < map->node_count; n++) map->node_names[n] = "";
    for (int e = 0; e < map->edge_count; via += way->edges.items[e++].corners) {
        const pp_way_edge *edge = &way->edges.items[e];
        map->edges[e] = (pp_edge){.from = edge->from,
                                  .to = edge->to,
                                  .via = via,
                                  .via_count = edge->corners,
                                  .one_way = edge->one_way != 0,
                                  .cost = PP_RATE_SCALE,
                                  .length = -1};
    }
    robot->path = (pp_waypoints){0};
    robot->roadmap = map;
    robot->goal = way->goal;
    return true;
}

static bool give_way(pp_scene *scene, pp_robot *robot, const pp_way *way, pp_fault *fault) {
    if (!is_sound(robot, scene->ways, way))
        return pp_fail(fault, PP_FAULT_INPUT,
                       "the way of robot '%s' does not lead from its start to its goal", robot->name);
    if (scene->ways == PP_WAYS_ROADMAP) return give_roadmap(scene, robot, way, fault);
    robot->path.count = (int)way->nodes.count;
    return (robot->path.poses = poses_at(way->nodes.items, way->nodes.count, &scene->arena, fault)) != NULL;
}

pp_scene *pp_scene_on_ways(const pp_scene *scene, pp_ways_kind kind, const pp_way *ways, pp_fault *fault) {
    pp_scene *made;
    if (!PP_ALLOC(made, 1, fault)) return NULL;
    memcpy(made, scene, offsetof(pp_scene, original));
    made->original = pp_scene_share(scene);
    made->ways = kind;
    atomic_init(&made->owners, 1);
    bool ok = PP_COPY(&made->arena, made->robots, scene->robots, scene->robot_count, fault) &&
              PP_NEW(&made->arena, made->roadmaps, scene->roadmap_count + scene->robot_count, fault);
    for (int m = 0; ok && m < scene->roadmap_count; m++) made->roadmaps[m] = scene->roadmaps[m];
    for (int i = 0; ok && i < scene->robot_count; i++) {
        pp_robot *robot = &made->robots[i];
        if (robot->roadmap) robot->roadmap = made->roadmaps + (robot->roadmap - scene->roadmaps);
        if (robot->is_free) ok = give_way(made, robot, &ways[i], fault);
    }
    if (!ok) pp_scene_release(made);
    return ok ? made : NULL;
}

bool pp_way_of_robot(const pp_robot *robot, pp_way *way, pp_fault *fault) {
    const pp_roadmap *map = robot->roadmap;
    const pp_pose *poses = map ? map->poses : robot->path.poses;
    way->goal = map ? robot->goal : robot->path.count - 1;
    bool ok = true;
    for (int n = 0; ok && n < (map ? map->node_count : robot->path.count); n++)
        ok = PP_PUSH(way->nodes, pp_flat(poses[n].at), fault);
    for (int e = 0; ok && map && e < map->edge_count; e++) {
        const pp_edge *edge = &map->edges[e];
        ok =
            PP_PUSH(way->edges, ((pp_way_edge){edge->from, edge->to, edge->one_way, edge->via_count}), fault);
        for (int k = 0; ok && k < edge->via_count; k++)
            ok = PP_PUSH(way->corners, pp_flat(edge->via[k].at), fault);
    }
    return ok;
}
