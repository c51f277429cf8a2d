/* VDMA's Layout Interchange Format: one layout, as one type of vehicle may use it. */
#include "io/import_graph.h"

#include "io/import_nurbs.h"
#include "io/node.h"

typedef struct {
    pp_graph graph;
    pp_fault *fault;
    const pp_node *layout;
    const char *vehicle;
    pp_names everywhere; /* the nodes of all layouts */
} reader;

static const pp_node *need_list(const reader *in, const pp_node *owner, const char *key, const char *what) {
    const pp_node *list = pp_node_need(owner, key, what, in->fault);
    return !list || list->kind == PP_NODE_LIST || pp_node_reject(list, key, "a list", in->fault) ? list
                                                                                                 : NULL;
}

static bool choose_layout(reader *in, const pp_node *layouts) {
    PP_LIST(const pp_node *) ids = {0}, nodes = {0};
    const pp_importer *job = in->graph.job;
    bool ok = true;
    int chosen;
    for (int k = 0; ok && k < layouts->count; k++) {
        const pp_node *id = pp_node_need(layouts->items[k], "layoutId", "a layout", in->fault),
                      *list = id ? need_list(in, layouts->items[k], "nodes", "a layout") : NULL;
        ok = list && PP_PUSH(ids, id, in->fault); /* NOLINT(bugprone-sizeof-expression) */
        for (int n = 0; ok && n < list->count; n++)
            ok = (id = pp_node_need(list->items[n], "nodeId", "a node", in->fault)) &&
                 PP_PUSH(nodes, id, in->fault); /* NOLINT(bugprone-sizeof-expression) */
    }
    const pp_node **kept =
        ok ? pp_arena_copy(job->arena, nodes.items, nodes.count, sizeof(pp_node *), in->fault) : NULL;
    ok = kept && pp_names_build(kept, (int)nodes.count, "node", job->arena, &in->everywhere, in->fault) &&
         pp_graph_choose(&in->graph, "--level", job->level, ids.items, (int)ids.count, &chosen);
    if (ok) in->layout = layouts->items[chosen];
    free(ids.items);
    free(nodes.items);
    return ok;
}

static bool choose_vehicle(reader *in, const pp_node *nodes) {
    enum { MOST_TYPES = 256 };
    const pp_node *types[MOST_TYPES];
    int count = 0, index;
    for (int k = 0; k < nodes->count; k++) {
        const pp_node *list = need_list(in, nodes->items[k], "vehicleTypeNodeProperties", "a node");
        for (int t = 0; list && t < list->count; t++) {
            const pp_node *type =
                pp_node_need(list->items[t], "vehicleTypeId", "a node's properties", in->fault);
            if (!type) return false;
            for (index = 0; index < count && strcmp(types[index]->text, type->text) != 0;) index++;
            if (index == count && count < MOST_TYPES) types[count++] = type;
        }
        if (!list) return false;
    }
    if (count == 0) return pp_fail_at(in->fault, nodes->place, "no vehicle may use any node of this layout");
    if (!pp_graph_choose(&in->graph, "--fleet", in->graph.job->fleet, types, count, &index)) return false;
    in->vehicle = types[index]->text;
    return true;
}

/* NULL if the vehicle may not use that node or edge. */
static const pp_node *properties_in(const reader *in, const pp_node *list) {
    for (int k = 0; k < list->count; k++) {
        const pp_node *type = pp_node_get(list->items[k], "vehicleTypeId");
        if (type && strcmp(type->text, in->vehicle) == 0) return list->items[k];
    }
    return NULL;
}

static bool read_nodes(reader *in, const pp_node *nodes) {
    static const char *const known[] = {"vehicleTypeId", NULL};
    for (int k = 0; k < nodes->count; k++) {
        const pp_node *item = nodes->items[k],
                      *own = properties_in(in, pp_node_get(item, "vehicleTypeNodeProperties")), *position;
        pp_graph_node node = {.name = pp_node_get(item, "nodeId")};
        if (own &&
            (!(position = pp_node_need(item, "nodePosition", "a node", in->fault)) ||
             !pp_read_xy(position, &node.at, in->fault) || !PP_PUSH(in->graph.nodes, node, in->fault) ||
             !pp_graph_omit_others(&in->graph, "the nodes", own, known)))
            return false;
    }
    return pp_graph_index(&in->graph);
}

/* A name that is nowhere in the file is an error. One that is elsewhere gives -1. */
static bool find_node(const reader *in, const pp_node *name, int *node) {
    if (!name || !pp_names_find(&in->everywhere, name, "node", "the file", node, in->fault)) return false;
    if (!pp_names_has(&in->graph.names, name->text, node)) *node = -1;
    return true;
}

/* A curve that misses its nodes cannot be driven as it stands. */
static bool read_curve(reader *in, const pp_node *trajectory, pp_graph_edge *edge) {
    const double near = 0.01;
    pp_vec2 *points;
    int count;
    if (!pp_sample_nurbs(trajectory, in->graph.job->arena, &points, &count, in->fault)) return false;
    if (pp_norm2(pp_sub2(points[0], in->graph.nodes.items[edge->from].at)) > near ||
        pp_norm2(pp_sub2(points[count - 1], in->graph.nodes.items[edge->to].at)) > near)
        return pp_graph_omit(&in->graph, "the edges",
                             "a trajectory that does not meet its nodes, for which the edge is straight",
                             trajectory->place);
    edge->via = points + 1, edge->via_count = count - 2;
    return true;
}

static bool read_edge(reader *in, const pp_node *item) {
    static const char *const known[] = {"vehicleTypeId", "trajectory", NULL};
    const pp_node *list = need_list(in, item, "vehicleTypeEdgeProperties", "an edge"),
                  *own = list ? properties_in(in, list) : NULL;
    pp_graph_edge edge = {.one_way = true};
    if (!list || !find_node(in, pp_node_need(item, "startNodeId", "an edge", in->fault), &edge.from) ||
        !find_node(in, pp_node_need(item, "endNodeId", "an edge", in->fault), &edge.to))
        return false;
    if (!own) return true;
    if (edge.from < 0 || edge.to < 0)
        return pp_graph_omit(&in->graph, "the edges",
                             "an edge to another layout, or to a node that the vehicle may not use",
                             item->place);
    const pp_node *trajectory = pp_node_get(own, "trajectory");
    return (!trajectory || read_curve(in, trajectory, &edge)) && PP_PUSH(in->graph.edges, edge, in->fault) &&
           pp_graph_omit_others(&in->graph, "the edges", own, known);
}

/* A station's nodes are places to send robots to. */
static bool read_station(reader *in, const pp_node *station) {
    const pp_node *list = need_list(in, station, "interactionNodeIds", "a station");
    for (int k = 0, node; list && k < list->count; k++) {
        if (!find_node(in, list->items[k], &node)) return false;
        if (node >= 0) in->graph.nodes.items[node].is_place = true;
    }
    return list != NULL;
}

static bool read_file(reader *in, const pp_node *root) {
    const pp_node *layouts = need_list(in, root, "layouts", "a LIF file"), *edges, *stations;
    if (!layouts || (layouts->count == 0 && !pp_node_reject(layouts, "layouts", "one or more", in->fault)) ||
        !choose_layout(in, layouts) || !choose_vehicle(in, pp_node_get(in->layout, "nodes")) ||
        !read_nodes(in, pp_node_get(in->layout, "nodes")) ||
        !(edges = need_list(in, in->layout, "edges", "a layout")))
        return false;
    for (int k = 0; k < edges->count; k++)
        if (!read_edge(in, edges->items[k])) return false;
    if (!pp_node_get(in->layout, "stations")) return true;
    stations = need_list(in, in->layout, "stations", "a layout");
    for (int k = 0; stations && k < stations->count; k++)
        if (!read_station(in, stations->items[k])) return false;
    return stations != NULL;
}

bool pp_import_lif(const pp_importer *job) {
    reader in = {.graph = {.job = job}, .fault = job->fault};
    const pp_node *root = pp_yaml_parse(job->sources, job->arena, job->fault);
    return pp_graph_finish(&in.graph, root && read_file(&in, root));
}
