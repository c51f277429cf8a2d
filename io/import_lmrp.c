/* libMultiRobotPlanning's grids and roadmaps. There every edge takes one step, and agents are points. */
#include "io/import.h"

#include "core/format.h"
#include "core/limits.h"
#include "io/grid.h"
#include "io/names.h"
#include "io/node.h"

#include <string.h>

typedef const pp_node *node_ref;

typedef struct {
    const char *name;
    const pp_node *start, *goal;
} agent;

static bool is_list(const pp_node *node, const char *what, const char *expected, pp_fault *fault) {
    return !node || node->kind == PP_NODE_LIST || pp_node_reject(node, what, expected, fault);
}

static bool read_agents(const pp_importer *job, const pp_node *root, agent **agents, int *count) {
    const pp_node *list = pp_node_need(root, "agents", "the file", job->fault);
    if (!list || !is_list(list, "agents", "a list of {name, start, goal}", job->fault) ||
        !pp_import_agent_count(job, job->sources, list->count, count) ||
        !PP_NEW(job->arena, *agents, *count, job->fault))
        return false;
    for (int k = 0; k < *count; k++) {
        agent *own = &(*agents)[k];
        const pp_node *name = pp_node_get(list->items[k], "name");
        char numbered[32];
        pp_format(numbered, sizeof numbered, "agent%d", k);
        if (!(own->name = name && *name->text
                              ? name->text
                              : pp_arena_text(job->arena, numbered, strlen(numbered), job->fault)) ||
            !(own->start = pp_node_need(list->items[k], "start", "the agent", job->fault)) ||
            !(own->goal = pp_node_need(list->items[k], "goal", "the agent", job->fault)))
            return false;
        for (int other = 0; other < k; other++)
            if (strcmp((*agents)[other].name, own->name) == 0)
                return pp_fail_at(job->fault, list->items[k]->place,
                                  "the agent on line %d is already named '%s'; give each its own name",
                                  list->items[other]->place.line, own->name);
    }
    return true;
}

static bool read_map(const pp_importer *job, const pp_node *node, pp_grid_map *map) {
    const pp_node *dimensions = pp_node_need(node, "dimensions", "the map", job->fault),
                  *obstacles = pp_node_get(node, "obstacles");
    int size[2], cell[2];
    if (!dimensions || !pp_node_cell(dimensions, "dimensions", size, job->fault) ||
        !is_list(obstacles, "obstacles", "a list of [x, y]", job->fault))
        return false;
    size_t cells = (size_t)size[0] * (size_t)size[1];
    if (cells == 0 || cells > (size_t)4 * PP_MAX_POSITIONS)
        return pp_node_reject(dimensions, "dimensions", "between 1 and 16,000,000 cells", job->fault);
    *map = (pp_grid_map){.columns = size[0], .rows = size[1]};
    if (!PP_NEW(job->arena, map->cells, cells, job->fault)) return false;
    memset(map->cells, '.', cells);
    for (int k = 0; obstacles && k < obstacles->count; k++) {
        if (!pp_node_cell(obstacles->items[k], "an obstacle", cell, job->fault)) return false;
        if (cell[0] < size[0] && cell[1] < size[1])
            map->cells[(size_t)cell[1] * size[0] + cell[0]] = '@';
        else
            pp_import_warn(job, obstacles->items[k]->place,
                           "this obstacle is outside the map, and is left out");
    }
    return true;
}

static bool import_grid(const pp_importer *job, const pp_node *node, const agent *agents, int count) {
    pp_grid_map map;
    int(*cells)[2];
    if (!read_map(job, node, &map) || !PP_NEW(job->arena, cells, 2 * count, job->fault)) return false;
    for (int k = 0; k < 2 * count; k++) {
        const pp_node *end = k % 2 ? agents[k / 2].goal : agents[k / 2].start;
        const char *what = k % 2 ? "the goal" : "the start";
        if (!pp_node_cell(end, what, cells[k], job->fault) ||
            !pp_grid_check_cell(&map, cells[k], what, end->place, job->fault))
            return false;
    }
    pp_write_grid_scene(&map, job->out);
    for (int k = 0; k < count; k++)
        pp_write_grid_robot(agents[k].name, cells[2 * k], cells[2 * k + 1], job->out);
    return true;
}

static int by_text_then_address(const void *a, const void *b) {
    const node_ref *x = *(const node_ref *const *)a, *y = *(const node_ref *const *)b;
    int order = strcmp((*x)->text, (*y)->text);
    return order != 0 ? order : (x > y) - (x < y);
}

/* Without a list of vertices, they are the edges' ends in order of first appearance. */
static bool names_from_edges(const pp_importer *job, const pp_node *edges, pp_names *names) {
    size_t ends = 2 * (size_t)edges->count;
    node_ref *all = pp_arena_alloc(job->arena, ends, sizeof(node_ref), job->fault), **sorted;
    if (!all || !(sorted = pp_arena_alloc(job->arena, ends, sizeof(node_ref *), job->fault))) return false;
    for (size_t k = 0; k < ends; k++) *(sorted[k] = &all[k]) = edges->items[k / 2]->items[k % 2];
    qsort(sorted, ends, sizeof(node_ref *), by_text_then_address);
    for (size_t k = ends; k-- > 1;)
        if (strcmp((*sorted[k])->text, (*sorted[k - 1])->text) == 0) *sorted[k] = NULL;
    int count = 0;
    for (size_t k = 0; k < ends; k++)
        if (all[k]) all[count++] = all[k];
    return pp_names_build(all, count, "vertex", job->arena, names, job->fault);
}

static bool check_roadmap(const pp_importer *job, const pp_node *edges, const pp_node *vertices,
                          const agent *agents, int count, pp_names *names) {
    double at[3];
    int index;
    for (int k = 0; k < edges->count; k++)
        if (edges->items[k]->kind != PP_NODE_LIST || edges->items[k]->count != 2)
            return pp_node_reject(edges->items[k], "an edge", "[from, to]", job->fault);
    if (vertices && vertices->kind != PP_NODE_MAP)
        return pp_node_reject(vertices, "vertices", "a map from names to [x, y]", job->fault);
    if (!(vertices ? pp_names_build(vertices->keys, vertices->count, "vertex", job->arena, names, job->fault)
                   : names_from_edges(job, edges, names)))
        return false;
    for (int k = 0; vertices && k < vertices->count; k++) {
        bool solid = vertices->items[0]->count == 3;
        if (!pp_node_numbers(vertices->items[k], "a vertex", solid ? "[x, y, z]" : "[x, y]", 2 + solid,
                             PP_ANY_SIGN, at, job->fault))
            return false;
    }
    for (int k = 0; k < 2 * edges->count; k++)
        if (!pp_names_find(names, edges->items[k / 2]->items[k % 2], "vertex", "the roadmap", &index,
                           job->fault))
            return false;
    for (int k = 0; k < 2 * count; k++)
        if (!pp_names_find(names, k % 2 ? agents[k / 2].goal : agents[k / 2].start, "vertex", "the roadmap",
                           &index, job->fault))
            return false;
    return true;
}

static void write_named(const char *before, const char *name, FILE *out) {
    fputs(before, out);
    pp_write_quoted(name, out);
}

static void write_roadmap(const pp_names *names, const pp_node *vertices, const pp_node *edges,
                          bool undirected, FILE *out) {
    fprintf(out, "dt: 1\n%sroadmaps:\n  map:\n    nodes:\n",
            vertices && vertices->items[0]->count == 3 ? "dimensions: 3\n" : "");
    for (int k = 0; k < names->count; k++) {
        write_named(vertices ? "      " : "      - ", names->nodes[k]->text, out);
        for (int axis = 0; vertices && axis < vertices->items[k]->count; axis++)
            fprintf(out, "%s%s", axis ? ", " : ": [", vertices->items[k]->items[axis]->text);
        fputs(vertices ? "]\n" : "\n", out);
    }
    fputs("    edges:\n", out);
    for (int k = 0; k < edges->count; k++) {
        const char *from = edges->items[k]->items[0]->text, *to = edges->items[k]->items[1]->text;
        if (strcmp(from, to) == 0) continue; /* a wait */
        write_named("      - {from: ", from, out);
        write_named(", to: ", to, out);
        fprintf(out, ", length: 1%s}\n", undirected ? "" : ", one_way: true");
    }
}

static bool import_roadmap(const pp_importer *job, const pp_node *node, const agent *agents, int count) {
    const pp_node *edges = pp_node_need(node, "edges", "the roadmap", job->fault),
                  *vertices = pp_node_get(node, "vertices");
    const pp_node *waits = pp_node_get(node, "allow_wait_actions"),
                  *conflicts = pp_node_get(node, "conflicts");
    bool undirected = false, may_wait = true;
    pp_names names;
    if (!edges || !is_list(edges, "edges", "a list of [from, to]", job->fault) ||
        !pp_node_flag(pp_node_get(node, "undirected"), "undirected", &undirected, job->fault) ||
        !pp_node_flag(waits, "allow_wait_actions", &may_wait, job->fault) ||
        !check_roadmap(job, edges, vertices, agents, count, &names))
        return false;
    if (waits && !may_wait)
        pp_import_warn(job, waits->place,
                       "allow_wait_actions is false, but in a scene robots may wait anywhere");
    if (conflicts)
        pp_import_warn(job, conflicts->place,
                       "the annotated conflicts are left out; give the robots shapes and remove the edges' "
                       "lengths to get them from geometry");
    write_roadmap(&names, vertices, edges, undirected, job->out);
    fputs("robots:\n", job->out);
    for (int k = 0; k < count; k++) {
        write_named("  - {name: ", agents[k].name, job->out);
        write_named(", roadmap: map, start: ", agents[k].start->text, job->out);
        write_named(", goal: ", agents[k].goal->text, job->out);
        fputs("}\n", job->out);
    }
    return true;
}

bool pp_import_lmrp(const pp_importer *job) {
    const pp_node *root = pp_yaml_parse(job->sources, job->arena, job->fault);
    if (!root) return false;
    const pp_node *map = pp_node_get(root, "map"), *roadmap = pp_node_get(root, "roadmap");
    if (!map == !roadmap)
        return pp_fail_at(
            job->fault, root->place,
            "expected either 'map' or 'roadmap', beside 'agents', as libMultiRobotPlanning writes them");
    agent *agents;
    int count;
    return read_agents(job, root, &agents, &count) &&
           (map ? import_grid(job, map, agents, count) : import_roadmap(job, roadmap, agents, count));
}
