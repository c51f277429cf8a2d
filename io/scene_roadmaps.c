#include "io/scene_parts.h"

#include "core/format.h"
#include "core/limits.h"
#include "io/grid.h"

#include <string.h>

static bool read_grid(pp_scene_reader *in, const pp_node *node, pp_roadmap *roadmap) {
    pp_arena *arena = &in->scene->arena;
    pp_grid_map map = {0};
    pp_source source;
    if (strchr(node->text, '\n'))
        return pp_fail_at(
            in->fault, node->place,
            "the grid is a block of text; make it a list, with a line such as - \"..@.\" for each row");
    if (node->kind == PP_NODE_SCALAR)
        return pp_read_named_file(in, node, &source) && pp_grid_read(&source, arena, &map, in->fault) &&
               pp_grid_to_roadmap(&map, node->place, arena, roadmap, in->fault);
    if (node->kind != PP_NODE_LIST || node->count == 0)
        return pp_node_reject(node, "the grid", "a map file's name, or a list of rows such as \"..@.\"",
                              in->fault);
    size_t cells = (size_t)node->count * strlen(node->items[0]->text);
    if (cells > PP_MAX_FILE_BYTES)
        return pp_fail_at(in->fault, node->place, "the grid has %zu cells, and the limit is %d; crop it",
                          cells, PP_MAX_FILE_BYTES);
    if (!PP_NEW(arena, map.cells, cells, in->fault)) return false;
    for (int k = 0; k < node->count; k++) {
        const pp_node *row = node->items[k];
        if (row->kind != PP_NODE_SCALAR || !*row->text)
            return pp_node_reject(row, "a row of the grid", "its cells in quotes, such as \"..@.\"",
                                  in->fault);
        if (!pp_grid_add_row(&map, row->text, strlen(row->text), row->place, in->fault)) return false;
    }
    return pp_grid_to_roadmap(&map, node->place, arena, roadmap, in->fault);
}

static bool read_nodes(pp_scene_reader *in, const pp_node *nodes, pp_roadmap *roadmap, pp_names *names) {
    pp_arena *arena = &in->scene->arena;
    bool placed = nodes->kind == PP_NODE_MAP;
    if (nodes->kind < PP_NODE_LIST || nodes->count == 0)
        return pp_node_reject(nodes, "nodes", "a map such as {A: [0, 0], B: [4, 0]}, or a list of names",
                              in->fault);
    if (nodes->count > PP_MAX_POSITIONS)
        return pp_fail_at(in->fault, nodes->place, "there are %d nodes, and the limit is %d; use fewer",
                          nodes->count, PP_MAX_POSITIONS);
    roadmap->node_count = nodes->count;
    if (!pp_names_build(placed ? nodes->keys : nodes->items, nodes->count, "node", &in->scratch, names,
                        in->fault) ||
        !PP_NEW(arena, roadmap->node_names, nodes->count, in->fault) ||
        (placed && !PP_NEW(arena, roadmap->poses, nodes->count, in->fault)))
        return false;
    for (int k = 0; k < nodes->count; k++) {
        const char *name = names->nodes[k]->text;
        if (!(roadmap->node_names[k] = pp_arena_text(arena, name, strlen(name), in->fault)) ||
            (placed && !pp_read_pose(in, nodes->items[k], &roadmap->poses[k])))
            return false;
    }
    return true;
}

static bool find_node(pp_scene_reader *in, const pp_roadmap *roadmap, const pp_node *name, int *node) {
    char owner[128];
    pp_format(owner, sizeof owner, "roadmap '%s'", roadmap->name);
    return pp_names_find(&in->node_names[roadmap - in->scene->roadmaps], name, "node", owner, node,
                         in->fault);
}

static bool read_via(pp_scene_reader *in, const pp_node *via, const pp_roadmap *roadmap, pp_edge *edge) {
    pp_waypoints points = {0};
    if (!roadmap->poses)
        return pp_fail_at(in->fault, via->place,
                          "'via' needs nodes with coordinates; give them some, or give the edge a 'length'");
    if ((via->kind != PP_NODE_LIST || via->count > 0) && !pp_read_waypoints(in, via, false, &points))
        return false;
    if (points.bends)
        return pp_fail_at(in->fault, via->place, "an arc cannot be part of 'via'; give points along it");
    edge->via = points.poses;
    edge->via_count = points.count;
    return true;
}

static bool read_edge(pp_scene_reader *in, const pp_node *node, pp_roadmap *roadmap, pp_edge *edge) {
    static const char *const keys[] = {"from", "to", "one_way", "via", "cost", "length", NULL};
    pp_fault *fault = in->fault;
    *edge = (pp_edge){.line = node->place.line, .cost = PP_RATE_SCALE, .length = roadmap->poses ? -1 : 1};
    if (node->kind == PP_NODE_LIST && node->count == 2)
        return find_node(in, roadmap, node->items[0], &edge->from) &&
               find_node(in, roadmap, node->items[1], &edge->to);
    if (node->kind != PP_NODE_MAP)
        return pp_node_reject(node, "an edge", "[A, B] or {from: A, to: B}", fault);
    const pp_node *from, *to, *via = pp_node_get(node, "via"), *length = pp_node_get(node, "length");
    if (length) roadmap->length_place = length->place;
    return pp_node_is_map_of(node, "an edge", keys, fault) &&
           (from = pp_node_need(node, "from", "the edge", fault)) &&
           (to = pp_node_need(node, "to", "the edge", fault)) && find_node(in, roadmap, from, &edge->from) &&
           find_node(in, roadmap, to, &edge->to) &&
           pp_node_flag(pp_node_get(node, "one_way"), "one_way", &edge->one_way, fault) &&
           pp_node_rate(pp_node_get(node, "cost"), "the cost", &edge->cost, fault) &&
           pp_node_number(length, "the length", PP_NOT_NEGATIVE, &edge->length, fault) &&
           (!via || read_via(in, via, roadmap, edge));
}

static bool read_roadmap(pp_scene_reader *in, const pp_node *node, pp_roadmap *roadmap, pp_names *names) {
    static const char *const keys[] = {"nodes", "edges", "grid", NULL};
    const pp_node *grid = pp_node_get(node, "grid"), *nodes = pp_node_get(node, "nodes"),
                  *edges = pp_node_get(node, "edges");
    if (!pp_node_is_map_of(node, "a roadmap", keys, in->fault)) return false;
    if (grid ? nodes || edges : !nodes)
        return pp_fail_at(in->fault, node->place, "roadmap '%s' needs either a grid, or nodes and edges",
                          roadmap->name);
    if (grid) return read_grid(in, grid, roadmap);
    if (!read_nodes(in, nodes, roadmap, names)) return false;
    if (!edges) return true;
    if (edges->kind != PP_NODE_LIST)
        return pp_node_reject(edges, "edges", "a list such as [[A, B], [B, C]]", in->fault);
    if (!PP_NEW(&in->scene->arena, roadmap->edges, edges->count, in->fault)) return false;
    for (; roadmap->edge_count < edges->count; roadmap->edge_count++)
        if (!read_edge(in, edges->items[roadmap->edge_count], roadmap, &roadmap->edges[roadmap->edge_count]))
            return false;
    return true;
}

bool pp_read_roadmaps(pp_scene_reader *in, const pp_node *map) {
    pp_scene *scene = in->scene;
    if (map->kind != PP_NODE_MAP)
        return pp_node_reject(map, "roadmaps", "a map from names to roadmaps", in->fault);
    if (!PP_NEW(&scene->arena, scene->roadmaps, map->count, in->fault) ||
        !PP_NEW(&in->scratch, in->node_names, map->count, in->fault) ||
        !pp_names_build(map->keys, map->count, "roadmap", &in->scratch, &in->roadmap_names, in->fault))
        return false;
    for (int k = 0; k < map->count; k++) {
        pp_roadmap *roadmap = &scene->roadmaps[scene->roadmap_count++];
        const char *name = map->keys[k]->text;
        if (!(roadmap->name = pp_arena_text(&scene->arena, name, strlen(name), in->fault)) ||
            !read_roadmap(in, map->items[k], roadmap, &in->node_names[k]))
            return false;
    }
    return true;
}

static bool read_end(pp_scene_reader *in, const pp_node *node, const char *key, pp_robot *robot, int *out) {
    const pp_grid_map *grid = &robot->roadmap->grid;
    char who[128], what[160];
    pp_format(who, sizeof who, "robot '%s'", robot->name);
    pp_format(what, sizeof what, "the %s of %s", key, who);
    const pp_node *end = pp_node_need(node, key, who, in->fault);
    if (!end) return false;
    robot->goal_place = end->place;
    if (!grid->cells) return find_node(in, robot->roadmap, end, out);
    int cell[2];
    if (!pp_node_cell(end, what, cell, in->fault) ||
        !pp_grid_check_cell(grid, cell, what, end->place, in->fault))
        return false;
    *out = 0;
    for (int high = robot->roadmap->node_count - 1; *out < high;) { /* the nodes are in the order of rows */
        const int middle = (*out + high) / 2;
        const pp_vec3 at = robot->roadmap->poses[middle].at;
        if (at.y < cell[1] || (at.y == cell[1] && at.x < cell[0]))
            *out = middle + 1;
        else
            high = middle;
    }
    return true;
}

bool pp_read_journey(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    const pp_node *name = pp_node_get(node, "roadmap");
    int index;
    if (!pp_names_find(&in->roadmap_names, name, "roadmap", "the scene", &index, in->fault)) return false;
    const pp_roadmap *roadmap = robot->roadmap = &in->scene->roadmaps[index];
    if (robot->shape.kind != PP_SHAPE_NONE && !roadmap->poses)
        return pp_fail_at(in->fault, name->place,
                          "robot '%s' has a shape, but the nodes of '%s' have no coordinates; give them "
                          "some, or remove the shape",
                          robot->name, roadmap->name);
    if (robot->shape.kind != PP_SHAPE_NONE && roadmap->length_place.line > 0)
        return pp_fail_at(in->fault, roadmap->length_place,
                          "'length' is for robots without a shape, and '%s' has one; use 'via' for a longer "
                          "way, or 'cost' for a dearer one",
                          robot->name);
    return read_end(in, node, "start", robot, &robot->start) &&
           read_end(in, node, "goal", robot, &robot->goal);
}
