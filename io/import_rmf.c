/* Open-RMF: a navigation graph or a building map, and perhaps a fleet's configuration. A building map is in
 * pixels, shares its vertices with walls and floors, and writes each parameter as [type, value]. */
#include "io/import_graph.h"

#include "core/format.h"
#include "io/node.h"

typedef struct {
    pp_graph graph;
    pp_fault *fault;
    const pp_node *vertices, *lanes;
    bool is_building;
    pp_vec2 scale;
    int *node_of; /* by vertex; 0 until a lane uses it, and then 1 more than its node */
} reader;

static bool is_row(const pp_node *row, int least, const char *what, const char *form, pp_fault *fault) {
    return (row->kind == PP_NODE_LIST && row->count >= least) || pp_node_reject(row, what, form, fault);
}

/* A row's parameters, without their types; empty if it has none. */
static const pp_node *parameters_of(const reader *in, const pp_node *row) {
    static const pp_node none = {.kind = PP_NODE_MAP, .text = ""};
    const pp_node *given = row->items[row->count - 1];
    pp_node *plain;
    if (given->kind != PP_NODE_MAP || !in->is_building) return given->kind == PP_NODE_MAP ? given : &none;
    if (!PP_COPY(in->graph.job->arena, plain, given, 1, in->fault) ||
        !(plain->items = pp_arena_copy(in->graph.job->arena, given->items, (size_t)given->count,
                                       sizeof(pp_node *), in->fault)))
        return NULL;
    for (int k = 0; k < plain->count; k++)
        if (plain->items[k]->kind == PP_NODE_LIST && plain->items[k]->count == 2)
            plain->items[k] = plain->items[k]->items[1];
    return plain;
}

static bool read_ends(const reader *in, const pp_node *row, int ends[2]) {
    if (!is_row(row, 2, "the row", "[from, to, {...}]", in->fault)) return false;
    for (int side = 0; side < 2; side++) {
        ends[side] = -1;
        if (!pp_node_whole(row->items[side], "a vertex's number", PP_NOT_NEGATIVE, &ends[side], in->fault))
            return false;
        if (ends[side] < 0 || ends[side] >= in->vertices->count)
            return pp_fail_at(in->fault, row->place,
                              "there is no vertex %d; the level has %d, counted from 0", ends[side],
                              in->vertices->count);
    }
    return true;
}

static bool read_position(const reader *in, int vertex, pp_vec2 *at) {
    const pp_node *row = in->vertices->items[vertex];
    return is_row(row, 2, "a vertex", "[x, y, ...]", in->fault) &&
           pp_node_number(row->items[0], "x", PP_ANY_SIGN, &at->x, in->fault) &&
           pp_node_number(row->items[1], "y", PP_ANY_SIGN, &at->y, in->fault);
}

/* The mean of what the measurements say. An image's y runs downwards. */
static bool read_scale(reader *in, const pp_node *root, const pp_node *level) {
    static const char *const systems[] = {"reference_image", "cartesian_meters", NULL};
    const pp_node *list = pp_node_get(level, "measurements");
    int system = 0;
    double sum = 0;
    in->scale = (pp_vec2){1, 1};
    if (in->is_building && !pp_node_choice(pp_node_get(root, "coordinate_system"), "coordinate_system",
                                           systems, &system, in->fault))
        return false;
    if (!in->is_building || system == 1) return true;
    if (!list || list->kind != PP_NODE_LIST || list->count == 0)
        return pp_fail_at(
            in->fault, level->place,
            "the level has no measurements, so its pixels have no size; add one in the traffic editor");
    for (int k = 0; k < list->count; k++) {
        int ends[2];
        pp_vec2 from, to;
        double metres;
        const pp_node *parameters, *distance;
        if (!read_ends(in, list->items[k], ends) || !read_position(in, ends[0], &from) ||
            !read_position(in, ends[1], &to) || !(parameters = parameters_of(in, list->items[k])))
            return false;
        if (!(distance = pp_node_get(parameters, "distance")) || pp_norm2(pp_sub2(from, to)) < 1e-9)
            return pp_node_reject(list->items[k], "a measurement", "two different points and their distance",
                                  in->fault);
        if (!pp_node_number(distance, "the distance", PP_POSITIVE, &metres, in->fault)) return false;
        sum += metres / pp_norm2(pp_sub2(from, to));
    }
    in->scale = (pp_vec2){sum / list->count, -sum / list->count};
    return true;
}

static bool add_node(reader *in, int vertex) {
    /* These only say what a place is for. */
    static const char *const known[] = {
        "name",       "spawn_robot_name", "spawn_robot_type", "is_parking_spot", "is_holding_point",
        "is_charger", "pickup_dispenser", "dropoff_ingestor", "workcell_name",   NULL};
    const pp_node *row = in->vertices->items[vertex], *parameters;
    pp_graph_node node;
    if (!read_position(in, vertex, &node.at) || !(parameters = parameters_of(in, row))) return false;
    node.at = (pp_vec2){node.at.x * in->scale.x, node.at.y * in->scale.y};
    node.name = in->is_building && row->count > 3 ? row->items[3] : pp_node_get(parameters, "name");
    node.is_place = node.name && *node.name->text;
    if (!node.is_place && !(node.name = pp_graph_word(&in->graph, row->place, "#%d", vertex))) return false;
    const pp_node *robot = pp_node_get(parameters, "spawn_robot_name");
    in->node_of[vertex] = (int)in->graph.nodes.count + 1;
    return (!robot || !*robot->text ||
            PP_PUSH(in->graph.robots,
                    ((pp_graph_robot){robot->text, (int)in->graph.nodes.count, PP_ANY_NODE}), in->fault)) &&
           PP_PUSH(in->graph.nodes, node, in->fault) &&
           pp_graph_omit_others(&in->graph, "the vertices", parameters, known);
}

static const pp_node *graph_of(const pp_node *parameters) {
    static const pp_node first = {.kind = PP_NODE_SCALAR, .text = "0"};
    return pp_node_get(parameters, "graph_idx") ? pp_node_get(parameters, "graph_idx") : &first;
}

static bool choose_graph(const reader *in, const char **chosen) {
    enum { MOST_GRAPHS = 64 };
    const pp_node *names[MOST_GRAPHS];
    int count = 0, index;
    for (int k = 0; k < in->lanes->count; k++) {
        const pp_node *parameters = is_row(in->lanes->items[k], 2, "a lane", "[from, to, {...}]", in->fault)
                                        ? parameters_of(in, in->lanes->items[k])
                                        : NULL;
        if (!parameters) return false;
        for (index = 0; index < count && strcmp(names[index]->text, graph_of(parameters)->text) != 0;)
            index++;
        if (index == count && count < MOST_GRAPHS) names[count++] = graph_of(parameters);
    }
    if (!pp_graph_choose(&in->graph, "--fleet", in->graph.job->fleet, names, count, &index)) return false;
    *chosen = names[index]->text;
    return true;
}

static bool read_lanes(reader *in) {
    static const char *const known[] = {"bidirectional", "graph_idx", NULL};
    const char *graph;
    if (!choose_graph(in, &graph) ||
        !PP_NEW(in->graph.job->arena, in->node_of, in->vertices->count, in->fault))
        return false;
    for (int k = 0; k < in->lanes->count; k++) {
        const pp_node *parameters = parameters_of(in, in->lanes->items[k]);
        int ends[2];
        bool is_two_way = false;
        if (!parameters || !read_ends(in, in->lanes->items[k], ends)) return false;
        if (strcmp(graph_of(parameters)->text, graph) != 0) continue;
        for (int side = 0; side < 2; side++)
            if (in->node_of[ends[side]] == 0 && !add_node(in, ends[side])) return false;
        if (!pp_node_flag(pp_node_get(parameters, "bidirectional"), "bidirectional", &is_two_way,
                          in->fault) ||
            !PP_PUSH(in->graph.edges,
                     ((pp_graph_edge){.from = in->node_of[ends[0]] - 1,
                                      .to = in->node_of[ends[1]] - 1,
                                      .one_way = !is_two_way}),
                     in->fault) ||
            !pp_graph_omit_others(&in->graph, "the lanes", parameters, known))
            return false;
    }
    return pp_graph_index(&in->graph);
}

static bool choose_level(const reader *in, const pp_node *root, const pp_node **level) {
    const pp_node *levels = pp_node_need(root, "levels", "an RMF map", in->fault), **names;
    int count = 0, chosen;
    if (!levels ||
        (levels->kind != PP_NODE_MAP &&
         !pp_node_reject(levels, "levels", "a map from names to levels", in->fault)) ||
        !(names = pp_arena_alloc(in->graph.job->arena, (size_t)levels->count, sizeof(pp_node *), in->fault)))
        return false;
    for (int k = 0; k < levels->count; k++) {
        const pp_node *lanes = pp_node_get(levels->items[k], "lanes");
        if (lanes && lanes->kind == PP_NODE_LIST && lanes->count > 0) names[count++] = levels->keys[k];
    }
    if (count == 0)
        return pp_fail_at(in->fault, levels->place, "no level has lanes, so robots have nowhere to go");
    return pp_graph_choose(&in->graph, "--level", in->graph.job->level, names, count, &chosen) &&
           (*level = pp_node_get(levels, names[chosen]->text));
}

static bool read_map(reader *in, const pp_node *root) {
    static const char *const of_root[] = {"levels",    "name", "building_name", "coordinate_system", "graphs",
                                          "crowd_sim", NULL};
    /* The last few only say how to draw the level. */
    static const char *const of_level[] = {
        "lanes",     "vertices", "measurements", "drawing", "elevation",          "features",
        "fiducials", "floors",   "constraints",  "layers",  "flattened_x_offset", "flattened_y_offset",
        NULL};
    const pp_node *level;
    if (!choose_level(in, root, &level) ||
        !(in->vertices = pp_node_need(level, "vertices", "the level", in->fault)) ||
        !is_row(in->vertices, 1, "vertices", "a list", in->fault))
        return false;
    in->lanes = pp_node_get(level, "lanes");
    in->is_building =
        in->vertices->items[0]->count > 2 && in->vertices->items[0]->items[2]->kind == PP_NODE_SCALAR;
    return read_scale(in, root, level) && read_lanes(in) &&
           pp_graph_omit_others(&in->graph, "the building", root, of_root) &&
           pp_graph_omit_others(&in->graph, "the level", level, of_level);
}

static bool read_fleet(reader *in, const pp_node *fleet) {
    static const char *const known[] = {"name", "limits", "profile", "robots", NULL},
                             *const of_profile[] = {"footprint", NULL}, *const of_limits[] = {"linear", NULL};
    pp_graph *graph = &in->graph;
    const pp_node *limits = pp_node_get(fleet, "limits"), *profile = pp_node_get(fleet, "profile"),
                  *robots = pp_node_get(fleet, "robots"),
                  *linear = limits ? pp_node_get(limits, "linear") : NULL;
    if ((linear &&
         (!is_row(linear, 1, "the linear limits", "[speed, acceleration]", in->fault) ||
          !pp_node_number(linear->items[0], "the speed", PP_POSITIVE, &graph->speed, in->fault) ||
          (linear->count > 1 && !pp_graph_omit(graph, "the fleet", "acceleration", linear->place)))) ||
        (profile && !pp_node_number(pp_node_get(profile, "footprint"), "the footprint", PP_POSITIVE,
                                    &graph->radius, in->fault)))
        return false;
    size_t spawned = graph->robots.count;
    for (int k = 0; spawned == 0 && robots && robots->kind == PP_NODE_MAP && k < robots->count; k++) {
        const pp_node *charger = pp_node_get(robots->items[k], "charger");
        pp_graph_robot robot = {robots->keys[k]->text, 0, PP_ANY_NODE};
        if (charger && pp_names_has(&graph->names, charger->text, &robot.start)
                ? !PP_PUSH(graph->robots, robot, in->fault)
                : !pp_graph_omit(graph, "the fleet", "a robot whose charger is not on this map",
                                 robots->keys[k]->place))
            return false;
    }
    return pp_graph_omit_others(graph, "the fleet", limits, of_limits) &&
           pp_graph_omit_others(graph, "the fleet", profile, of_profile) &&
           pp_graph_omit_others(graph, "the fleet", fleet, known);
}

bool pp_import_rmf(const pp_importer *job) {
    reader in = {.graph = {.job = job, .writes_blanks = true}, .fault = job->fault};
    const pp_node *map = NULL, *fleet = NULL;
    for (const pp_source *source = job->sources; source < job->sources + job->source_count; source++) {
        const pp_node *root = pp_yaml_parse(source, job->arena, job->fault),
                      *own = root ? pp_node_get(root, "rmf_fleet") : NULL;
        if (!root) return false;
        if (own ? fleet : map)
            return pp_fail_at(job->fault, root->place,
                              "this is a second %s; give one map, and at most one fleet",
                              own ? "fleet" : "map");
        *(own ? &fleet : &map) = own ? own : root;
    }
    if (!map)
        return pp_fail_at(job->fault, (pp_place){job->sources->name, 0},
                          "this describes only a fleet; give its map too");
    return pp_graph_finish(&in.graph, read_map(&in, map) && (!fleet || read_fleet(&in, fleet)));
}
