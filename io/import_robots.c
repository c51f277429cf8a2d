/* Robots for a map. Those that are made up can run one after another, so the scene has a plan. */
#include "io/import_graph.h"

#include "collision/box_index.h"
#include "core/format.h"
#include "core/integers.h"

static bool read_journeys(pp_graph *graph) {
    const pp_importer *job = graph->job;
    const pp_place place = {"--journeys", 0};
    graph->robots.count = 0;
    for (const char *at = job->journeys;; at++) {
        size_t length = strcspn(at, ","), first = strcspn(at, ":,");
        if (first == length)
            return pp_fail_at(job->fault, place, "'%.*s' is no journey; expected START:GOAL", (int)length,
                              at);
        const pp_node *start = pp_graph_word(graph, place, "%.*s", (int)first, at),
                      *goal = pp_graph_word(graph, place, "%.*s", (int)(length - first - 1), at + first + 1);
        pp_graph_robot robot = {0};
        if (!start || !goal || !pp_graph_find(graph, start, &robot.start) ||
            !pp_graph_find(graph, goal, &robot.goal) || !PP_PUSH(graph->robots, robot, job->fault))
            return false;
        if (!*(at += length)) return true;
    }
}

typedef struct {
    pp_graph *graph;
    int32_t *first_way,
        *ways; /* by node: twice the index of each edge that leaves it, plus 1 if against its sense */
    int32_t *came_by, *queue;
    bool *is_reached;
    int *parked;    /* by edge: how many robots stand in its way */
    bool *is_taken; /* by node: too near a route so far */
    pp_box_index nodes;
} placer;

static double room_needed(const pp_graph *graph) { return 2.01 * graph->radius; }

static pp_box box_at(pp_vec2 at) { return (pp_box){{at.x, at.y, 0}, {at.x, at.y, 0}}; }

static bool passes(const pp_graph *graph, const pp_graph_edge *edge, int node) {
    const pp_vec2 at = graph->nodes.items[node].at;
    if (edge->from == node || edge->to == node || graph->lacks_coordinates)
        return edge->from == node || edge->to == node;
    for (int k = 0; k <= edge->via_count; k++) {
        const pp_vec2 from = k > 0 ? edge->via[k - 1] : graph->nodes.items[edge->from].at,
                      to = k < edge->via_count ? edge->via[k] : graph->nodes.items[edge->to].at;
        if (pp_norm2(pp_nearest_on_segment(pp_sub2(from, at), pp_sub2(to, at))) < room_needed(graph))
            return true;
    }
    return false;
}

static void park(const placer *run, int node, int change) {
    for (size_t e = 0; e < run->graph->edges.count; e++)
        run->parked[e] += change * passes(run->graph, &run->graph->edges.items[e], node);
}

static bool list_ways(placer *run) {
    const pp_graph *graph = run->graph;
    pp_arena *arena = graph->job->arena;
    pp_fault *fault = graph->job->fault;
    size_t nodes = graph->nodes.count, ends = 2 * graph->edges.count;
    if (!PP_NEW(arena, run->first_way, nodes + 2, fault) || !PP_NEW(arena, run->ways, ends, fault) ||
        !PP_NEW(arena, run->came_by, nodes, fault) || !PP_NEW(arena, run->queue, nodes, fault) ||
        !PP_NEW(arena, run->parked, ends / 2, fault) || !PP_NEW(arena, run->is_taken, nodes, fault))
        return false;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t way = 0; way < ends; way++) {
            const pp_graph_edge *edge = &graph->edges.items[way / 2];
            int node = way % 2 ? edge->to : edge->from;
            if (way % 2 && edge->one_way) continue;
            if (pass == 0)
                run->first_way[node + 2]++;
            else
                run->ways[run->first_way[node + 1]++] = (int32_t)way;
        }
        if (pass == 0) pp_counts_to_offsets(run->first_way, (int32_t)nodes);
    }
    return PP_NEW(arena, run->is_reached, nodes, fault);
}

static int end_of_way(const placer *run, int32_t way) {
    return way % 2 ? run->graph->edges.items[way / 2].from : run->graph->edges.items[way / 2].to;
}

/* The place that is the most edges away, or the fewest, or failing that any node. A far one lies off the
 * routes so far. Each node on the way is left with the way that came to it. */
static int find_goal(const placer *run, int start, bool far) {
    const pp_graph *graph = run->graph;
    int goal = start, reached = 1;
    run->queue[0] = start;
    for (int next = 0; next < reached; next++) {
        int node = run->queue[next];
        const bool is_better =
            (far && graph->nodes.items[node].is_place) || goal == start || !graph->nodes.items[goal].is_place;
        if (is_better && !(far && run->is_taken[node])) goal = node;
        for (int32_t k = run->first_way[node]; k < run->first_way[node + 1]; k++) {
            int end = end_of_way(run, run->ways[k]);
            if (end == start || run->is_reached[end] || run->parked[run->ways[k] / 2] > 0) continue;
            run->came_by[end] = run->ways[k];
            run->is_reached[end] = true;
            run->queue[reached++] = end;
        }
    }
    for (int k = 0; k < reached; k++) run->is_reached[run->queue[k]] = false;
    return goal;
}

/* These cannot be kept apart, and far goals would make a hard puzzle. */
static void give_goals(const placer *run) {
    pp_graph_robot *robots = run->graph->robots.items, *end = robots + run->graph->robots.count;
    for (const pp_graph_robot *robot = robots; robot < end; robot++) park(run, robot->start, 1);
    for (pp_graph_robot *robot = robots; robot < end; robot++) {
        park(run, robot->start, -1);
        park(run, robot->goal = find_goal(run, robot->start, false), 1);
    }
}

static bool index_nodes(placer *run) {
    const pp_graph *graph = run->graph;
    pp_box *boxes;
    if (graph->lacks_coordinates) return true;
    if (!PP_ALLOC(boxes, graph->nodes.count, graph->job->fault)) return false;
    for (size_t k = 0; k < graph->nodes.count; k++) boxes[k] = box_at(graph->nodes.items[k].at);
    bool ok = pp_box_index_build(boxes, (int32_t)graph->nodes.count, graph->job->arena, &run->nodes,
                                 graph->job->fault);
    free(boxes);
    return ok;
}

static bool take_edge(const placer *run, const pp_graph_edge *edge, pp_item_list *near) {
    const pp_graph *graph = run->graph;
    run->is_taken[edge->from] = run->is_taken[edge->to] = true;
    if (graph->lacks_coordinates) return true;
    pp_box box =
        pp_box_join(box_at(graph->nodes.items[edge->from].at), box_at(graph->nodes.items[edge->to].at));
    for (int k = 0; k < edge->via_count; k++) box = pp_box_join(box, box_at(edge->via[k]));
    box = pp_box_widen(box, room_needed(graph));
    near->count = 0;
    if (!pp_box_index_find(&run->nodes, &box, 0, near, graph->job->fault)) return false;
    for (size_t k = 0; k < near->count; k++)
        run->is_taken[near->items[k]] |= passes(graph, edge, near->items[k]);
    return true;
}

static bool take_route(const placer *run, const pp_graph_robot *robot) {
    pp_item_list near = {0};
    bool ok = true;
    for (int node = robot->goal; ok && node != robot->start; node = end_of_way(run, run->came_by[node] ^ 1))
        ok = take_edge(run, &run->graph->edges.items[run->came_by[node] / 2], &near);
    free(near.items);
    return ok;
}

/* Places are tried first. */
static bool make_up(const placer *run, size_t wanted) {
    pp_graph *graph = run->graph;
    for (size_t k = 0; k < 2 * graph->nodes.count && graph->robots.count < wanted; k++) {
        int start = (int)(k % graph->nodes.count);
        if (run->is_taken[start] || graph->nodes.items[start].is_place != (k < graph->nodes.count)) continue;
        const pp_graph_robot robot = {NULL, start, find_goal(run, start, true)};
        if (robot.goal == start) continue;
        park(run, robot.goal, 1);
        if (!take_route(run, &robot) || !PP_PUSH(graph->robots, robot, graph->job->fault)) return false;
    }
    return graph->robots.count > 0 || PP_PUSH(graph->robots, (pp_graph_robot){0}, graph->job->fault);
}

bool pp_graph_place_robots(pp_graph *graph) {
    const int usual_count = 2;
    const pp_importer *job = graph->job;
    const pp_place whole = {job->sources->name, 0};
    placer run = {.graph = graph};
    int count;
    if (job->journeys && !read_journeys(graph)) return false;
    if (graph->robots.count > 0) {
        if (!pp_import_agent_count(job, job->sources, (int)graph->robots.count, &count)) return false;
        graph->robots.count = (size_t)count;
        if (graph->robots.items->goal != PP_ANY_NODE) return true;
        pp_import_warn(
            job, whole,
            "the robots have no goals, so each is sent to the next place; --journeys START:GOAL,... "
            "gives yours");
        return list_ways(&run) && (give_goals(&run), true);
    }
    if (!list_ways(&run) || !index_nodes(&run) ||
        !make_up(&run, (size_t)(job->agents > 0 ? PP_MIN(job->agents, PP_MAX_ROBOTS) : usual_count)))
        return false;
    char text[200];
    pp_format(text, sizeof text,
              "there are no robots, so %zu %s made up%s; --journeys START:GOAL,... gives yours",
              graph->robots.count, graph->robots.count == 1 ? "is" : "are",
              (int)graph->robots.count < job->agents ? ", which is all that had room" : "");
    pp_import_warn(job, whole, text);
    return true;
}
