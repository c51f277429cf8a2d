/* GraphML, and Continuous-CBS's task and configuration. */
#include "io/import_graph.h"

#include "core/format.h"
#include "io/node.h"
#include "io/xml.h"

typedef struct {
    pp_graph graph;
    pp_fault *fault;
    const pp_element *root;
    size_t placed; /* nodes with coordinates */
} reader;

static const pp_node *need(const reader *in, const pp_element *element, const char *key) {
    const pp_node *value = pp_xml_attribute(element, key);
    if (!value) pp_fault_set_at(in->fault, element->place, "<%s> has no '%s'; add it", element->name, key);
    return value;
}

/* What a <data> stands for: its key's attr.name, or failing that the key itself. */
static const char *meaning_of(const reader *in, const pp_element *data) {
    const pp_node *id = pp_xml_attribute(data, "key");
    for (const pp_element *key = pp_xml_child(in->root, "key"); id && key && strcmp(key->name, "key") == 0;
         key = key->next_sibling) {
        const pp_node *own = pp_xml_attribute(key, "id"), *name = pp_xml_attribute(key, "attr.name");
        if (own && name && strcmp(own->text, id->text) == 0) return name->text;
    }
    return id ? id->text : "data";
}

static bool is_one_of(const char *word, const char *first, const char *second) {
    return strcasecmp(word, first) == 0 || strcasecmp(word, second) == 0;
}

static bool read_pair(const reader *in, const pp_node *text, pp_vec2 *at) {
    size_t length = strcspn(text->text, ", \t\n");
    const char *second = text->text + length + strspn(text->text + length, ", \t\n");
    const pp_node *x = pp_graph_word(&in->graph, text->place, "%.*s", (int)length, text->text),
                  *y = pp_graph_word(&in->graph, text->place, "%s", second);
    return x && y && pp_node_number(x, "x of the pair 'x,y'", PP_ANY_SIGN, &at->x, in->fault) &&
           pp_node_number(y, "y of the pair 'x,y'", PP_ANY_SIGN, &at->y, in->fault);
}

static bool read_node(reader *in, const pp_element *element) {
    pp_graph_node node = {need(in, element, "id"), {NAN, NAN}, false};
    bool ok = node.name != NULL;
    for (const pp_element *data = element->first_child; ok && data; data = data->next_sibling) {
        const char *meaning = strcmp(data->name, "data") == 0 ? meaning_of(in, data) : data->name;
        if (is_one_of(meaning, "coords", "pos"))
            ok = read_pair(in, &data->text, &node.at);
        else if (is_one_of(meaning, "x", "y"))
            ok = pp_node_number(&data->text, meaning, PP_ANY_SIGN,
                                strcasecmp(meaning, "x") == 0 ? &node.at.x : &node.at.y, in->fault);
        else
            ok = pp_graph_omit(&in->graph, "the nodes", meaning, data->place);
    }
    in->placed += !isnan(node.at.x) || !isnan(node.at.y);
    if (ok && in->placed > 0 && (isnan(node.at.x + node.at.y) || in->placed <= in->graph.nodes.count))
        return pp_fail_at(in->fault, element->place,
                          "some nodes have both x and y, and others not; give them to all or to none");
    return ok && PP_PUSH(in->graph.nodes, node, in->fault);
}

static bool read_edge(reader *in, const pp_element *element, bool is_directed) {
    pp_graph *graph = &in->graph;
    pp_graph_edge edge = {.one_way = is_directed, .length = 1};
    const pp_node *source = need(in, element, "source"),
                  *target = source ? need(in, element, "target") : NULL;
    if (!target || !pp_graph_find(graph, source, &edge.from) || !pp_graph_find(graph, target, &edge.to) ||
        !pp_node_flag(pp_xml_attribute(element, "directed"), "directed", &edge.one_way, in->fault))
        return false;
    double distance = pp_norm2(pp_sub2(graph->nodes.items[edge.from].at, graph->nodes.items[edge.to].at));
    for (const pp_element *data = element->first_child; data; data = data->next_sibling) {
        const char *meaning = strcmp(data->name, "data") == 0 ? meaning_of(in, data) : data->name;
        if (is_one_of(meaning, "weight", "length")) {
            if (!pp_node_number(&data->text, meaning, PP_NOT_NEGATIVE, &edge.length, in->fault)) return false;
            if (graph->lacks_coordinates || fabs(edge.length - distance) <= 1e-3 * distance) continue;
            meaning = "a weight that is not the distance";
        }
        if (!pp_graph_omit(graph, "the edges", meaning, data->place)) return false;
    }
    if (!graph->lacks_coordinates) edge.length = 0;
    return PP_PUSH(graph->edges, edge, in->fault);
}

static bool read_graph(reader *in) {
    static const char *const senses[] = {"directed", "undirected", NULL};
    const pp_element *graph = pp_xml_child(in->root, "graph");
    int sense = 0;
    if (!graph) return pp_fail_at(in->fault, in->root->place, "<graphml> holds no <graph>");
    bool ok =
        pp_node_choice(pp_xml_attribute(graph, "edgedefault"), "edgedefault", senses, &sense, in->fault) &&
        (!pp_xml_next(graph) ||
         pp_graph_omit(&in->graph, "the file", "graphs after the first", pp_xml_next(graph)->place));
    for (const pp_element *key = pp_xml_child(in->root, "key"); ok && key; key = pp_xml_next(key))
        ok = !pp_xml_child(key, "default") ||
             pp_graph_omit(&in->graph, "the file", "a key's default", key->place);
    for (const pp_element *child = graph->first_child; ok && child; child = child->next_sibling)
        ok = strcmp(child->name, "node") == 0
                 ? read_node(in, child)
                 : strcmp(child->name, "edge") == 0 ||
                       pp_graph_omit(&in->graph, "the graph", child->name, child->place);
    in->graph.lacks_coordinates = in->placed == 0;
    ok = ok && pp_graph_index(&in->graph);
    for (const pp_element *edge = pp_xml_child(graph, "edge"); ok && edge; edge = pp_xml_next(edge))
        ok = read_edge(in, edge, sense == 0);
    return ok;
}

/* Continuous-CBS counts the nodes in the file's order. */
static bool read_end(const reader *in, const pp_element *agent, const char *key, int *node) {
    const pp_node *number = need(in, agent, key);
    return number && pp_node_whole(number, key, PP_NOT_NEGATIVE, node, in->fault) &&
           ((size_t)*node < in->graph.nodes.count ||
            pp_fail_at(in->fault, agent->place, "%s is %d, but the graph has %zu nodes, counted from 0", key,
                       *node, in->graph.nodes.count));
}

static bool read_companion(reader *in, const pp_element *root) {
    const pp_element *algorithm = pp_xml_child(root, "algorithm"),
                     *size = pp_xml_child(algorithm, "agent_size");
    if (!algorithm && !pp_xml_child(root, "agent"))
        return pp_fail_at(in->fault, root->place,
                          "expected a <graphml>, or Continuous-CBS's <agent> or <algorithm> elements");
    for (const pp_element *agent = pp_xml_child(root, "agent"); agent; agent = pp_xml_next(agent)) {
        pp_graph_robot robot = {0};
        if (!read_end(in, agent, "start_id", &robot.start) || !read_end(in, agent, "goal_id", &robot.goal) ||
            !PP_PUSH(in->graph.robots, robot, in->fault))
            return false;
        if (in->graph.radius == 0) in->graph.radius = sqrt(2) / 4; /* that solver's default */
    }
    return !size || pp_node_number(&size->text, "agent_size", PP_POSITIVE, &in->graph.radius, in->fault);
}

bool pp_import_graphml(const pp_importer *job) {
    reader in = {.graph = {.job = job}, .fault = job->fault};
    const pp_element *roots[PP_MOST_IMPORTED_FILES];
    const int count = job->source_count;
    for (int k = 0; k < count; k++) {
        if (!(roots[k] = pp_xml_parse(&job->sources[k], job->arena, job->fault))) return false;
        if (!in.root && strcmp(roots[k]->name, "graphml") == 0) in.root = roots[k];
    }
    if (!in.root)
        return pp_fail_at(job->fault, (pp_place){job->sources->name, 0}, "none of the files is a <graphml>");
    bool ok = read_graph(&in);
    for (int k = 0; ok && k < count; k++) ok = roots[k] == in.root || read_companion(&in, roots[k]);
    return pp_graph_finish(&in.graph, ok);
}
