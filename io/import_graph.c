#include "io/import_graph.h"

#include "core/format.h"

bool pp_graph_omit(pp_graph *graph, const char *owner, const char *key, pp_place place) {
    const size_t most_kinds = 200;
    if (graph->omissions.count >= most_kinds) key = "others";
    for (size_t k = 0; k < graph->omissions.count; k++) {
        pp_omission *known = &graph->omissions.items[k];
        if (strcmp(known->owner, owner) != 0 || strcmp(known->key, key) != 0) continue;
        known->count++;
        return true;
    }
    return PP_PUSH(graph->omissions, ((pp_omission){owner, key, place, 1}), graph->job->fault);
}

static bool says_nothing(const pp_graph *graph, const pp_node *value) {
    double number;
    if (value->kind != PP_NODE_SCALAR) return value->count == 0;
    return graph->writes_blanks && (!*value->text || strcasecmp(value->text, "false") == 0 ||
                                    (pp_parse_number(value->text, &number) && number == 0));
}

bool pp_graph_omit_others(pp_graph *graph, const char *owner, const pp_node *map, const char *const *known) {
    for (int k = 0; map && map->kind == PP_NODE_MAP && k < map->count; k++) {
        const char *const *key = known;
        while (*key && strcmp(*key, map->keys[k]->text) != 0) key++;
        if (!*key && !says_nothing(graph, map->items[k]) &&
            !pp_graph_omit(graph, owner, map->keys[k]->text, map->keys[k]->place))
            return false;
    }
    return true;
}

static void warn_of_omissions(pp_graph *graph) {
    pp_omission *all = graph->omissions.items;
    for (size_t first = 0; first < graph->omissions.count; first++) {
        char text[900] = "";
        for (size_t k = first; all[first].key && k < graph->omissions.count; k++) {
            if (!all[k].key || strcmp(all[k].owner, all[first].owner) != 0) continue;
            pp_append(text, sizeof text,
                      k == first ? "a scene cannot honour this of %s, so it is left out: " : ", ",
                      all[k].owner);
            pp_append(text, sizeof text, all[k].count > 1 ? "%s (%d times)" : "%s", all[k].key, all[k].count);
            if (k > first) all[k].key = NULL;
        }
        if (*text) pp_import_warn(graph->job, all[first].place, text);
    }
}

bool pp_graph_index(pp_graph *graph) {
    const pp_importer *job = graph->job;
    const pp_node **names = pp_arena_alloc(job->arena, graph->nodes.count, sizeof(pp_node *), job->fault);
    if (!names) return false;
    if (graph->nodes.count == 0)
        return pp_fail_at(job->fault, (pp_place){job->sources->name, 0}, "there are no nodes to move on");
    for (size_t k = 0; k < graph->nodes.count; k++) names[k] = graph->nodes.items[k].name;
    return pp_names_build(names, (int)graph->nodes.count, "node", job->arena, &graph->names, job->fault);
}

bool pp_graph_find(const pp_graph *graph, const pp_node *name, int *node) {
    return pp_names_find(&graph->names, name, "node", "the graph", node, graph->job->fault);
}

const pp_node *pp_graph_word(const pp_graph *graph, pp_place place, const char *format, ...) {
    char text[512];
    pp_node *word;
    va_list values;
    va_start(values, format);
    pp_vformat(text, sizeof text, format, values);
    va_end(values);
    if (!PP_NEW(graph->job->arena, word, 1, graph->job->fault)) return NULL;
    *word = (pp_node){.kind = PP_NODE_SCALAR,
                      .place = place,
                      .text = pp_arena_text(graph->job->arena, text, strlen(text), graph->job->fault)};
    return word->text ? word : NULL;
}

bool pp_graph_choose(const pp_graph *graph, const char *flag, const char *wanted, const pp_node *const *names,
                     int count, int *chosen) {
    char all[600] = "", text[800];
    for (*chosen = 0; wanted && *chosen < count && strcmp(names[*chosen]->text, wanted) != 0;) ++*chosen;
    for (int k = 0; k < count && k < 20; k++)
        pp_append(all, sizeof all, "%s'%.80s'", k > 0 ? ", " : "", names[k]->text);
    if (*chosen == count)
        return pp_fail_at(graph->job->fault, (pp_place){graph->job->sources->name, 0},
                          "%s is '%s', but the file has %s", flag, wanted ? wanted : "",
                          count > 0 ? all : "none");
    if (wanted || count == 1) return true;
    pp_format(text, sizeof text, "a scene takes only the first of %s; %s picks another", all, flag);
    pp_import_warn(graph->job, names[1]->place, text);
    return true;
}

static int by_ends(const void *a, const void *b, void *edges) {
    const int i = *(const int *)a, j = *(const int *)b;
    const pp_graph_edge *x = (pp_graph_edge *)edges + i, *y = (pp_graph_edge *)edges + j;
    int low = PP_MIN(x->from, x->to) - PP_MIN(y->from, y->to),
        high = PP_MAX(x->from, x->to) - PP_MAX(y->from, y->to);
    return low != 0 ? low : high != 0 ? high : i - j;
}

/* A straight lane and its opposite become one two-way edge, which has half the positions. Dropped edges
 * become loops. */
static bool join_opposites(pp_graph *graph) {
    pp_graph_edge *edges = graph->edges.items, *kept = NULL;
    int *order;
    if (!PP_NEW(graph->job->arena, order, graph->edges.count, graph->job->fault)) return false;
    for (size_t k = 0; k < graph->edges.count; k++) order[k] = (int)k;
    qsort_r(order, graph->edges.count, sizeof *order, by_ends, edges);
    for (size_t k = 0; k < graph->edges.count; k++) {
        pp_graph_edge *next = &edges[order[k]];
        if (next->via_count > 0) continue;
        bool is_same = kept && kept->from == next->from && kept->to == next->to,
             is_opposite = kept && kept->from == next->to && kept->to == next->from;
        if (!(is_same || is_opposite) || kept->length != next->length) {
            kept = next;
            continue;
        }
        kept->one_way &= is_same && next->one_way;
        next->to = next->from;
    }
    return true;
}

static void write_name(const char *before, const pp_graph *graph, int node, FILE *out) {
    fputs(before, out);
    pp_write_quoted(graph->nodes.items[node].name->text, out);
}

static void write_point(const char *before, pp_vec2 at, FILE *out) {
    fprintf(out, "%s[%s, %s]", before, pp_number_text(at.x + 0.0).text, pp_number_text(at.y + 0.0).text);
}

static void write_roadmap(const pp_graph *graph, FILE *out) {
    bool has_edges = false;
    fputs("roadmaps:\n  map:\n    nodes:", out);
    for (int k = 0; (size_t)k < graph->nodes.count; k++) {
        write_name(graph->lacks_coordinates ? "\n      - " : "\n      ", graph, k, out);
        if (!graph->lacks_coordinates) write_point(": ", graph->nodes.items[k].at, out);
    }
    fputs("\n    edges:", out);
    for (size_t e = 0; e < graph->edges.count; e++) {
        const pp_graph_edge *edge = &graph->edges.items[e];
        if (edge->from == edge->to && edge->via_count == 0) continue;
        has_edges = true;
        write_name("\n      - {from: ", graph, edge->from, out);
        write_name(", to: ", graph, edge->to, out);
        if (edge->one_way) fputs(", one_way: true", out);
        if (graph->lacks_coordinates) fprintf(out, ", length: %s", pp_number_text(edge->length).text);
        for (int k = 0; k < edge->via_count; k++) write_point(k > 0 ? ", " : ", via: [", edge->via[k], out);
        fputs(edge->via_count > 0 ? "]}" : "}", out);
    }
    fputs(has_edges ? "\n" : " []\n", out);
}

static void write_robots(const pp_graph *graph, FILE *out) {
    fputs("robots:\n", out);
    for (const pp_graph_robot *robot = graph->robots.items; robot < graph->robots.items + graph->robots.count;
         robot++) {
        fputs(robot->name ? "  - {name: " : "  - {", out);
        if (robot->name) pp_write_quoted(robot->name, out), fputs(", ", out);
        if (!graph->lacks_coordinates)
            fprintf(out, "shape: {disc: %s}, ", pp_number_text(graph->radius).text);
        fprintf(out, "speed: %s, roadmap: map", pp_number_text(graph->speed).text);
        write_name(", start: ", graph, robot->start, out);
        write_name(", goal: ", graph, robot->goal, out);
        fputs("}\n", out);
    }
}

/* Lanes are long beside the robots, so the usual step would make the search slow. This one is up to a
 * diameter. */
static void write_step(const pp_graph *graph, FILE *out) {
    double most = 2 * graph->radius / graph->speed, power = pow(10, floor(log10(most) + 1e-9)),
           digit = most / power + 1e-9;
    if (!graph->lacks_coordinates)
        fprintf(out, "dt: %s\n",
                pp_number_text(pp_tidy_sum(power * (digit >= 5   ? 5
                                                    : digit >= 2 ? 2
                                                                 : 1)))
                    .text);
}

static void settle_sizes(pp_graph *graph) {
    const double usual_radius = 0.3;
    const pp_importer *job = graph->job;
    const pp_place whole = {job->sources->name, 0};
    if (graph->lacks_coordinates)
        pp_import_warn(
            job, whole,
            "the nodes have no coordinates, so the robots get no shapes, and meet only on nodes and edges");
    else if (job->radius == 0 && graph->radius == 0)
        pp_import_warn(
            job, whole,
            "nothing says how large the robots are, so they are discs of 0.3 m; --radius sets that");
    graph->radius = job->radius > 0 ? job->radius : graph->radius > 0 ? graph->radius : usual_radius;
    graph->speed = job->speed > 0 ? job->speed : graph->speed > 0 ? graph->speed : 1;
}

bool pp_graph_finish(pp_graph *graph, bool ok) {
    if (ok) warn_of_omissions(graph), settle_sizes(graph);
    if ((ok = ok && join_opposites(graph) && pp_graph_place_robots(graph))) {
        write_step(graph, graph->job->out);
        write_roadmap(graph, graph->job->out);
        write_robots(graph, graph->job->out);
    }
    void *owned[] = {graph->nodes.items, graph->edges.items, graph->robots.items, graph->omissions.items};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
    return ok;
}
