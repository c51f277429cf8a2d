/* Stress majorization: distances in the plane are fitted to those in edges. A large graph fits only the
 * distances to neighbours and to a few pivots, which bounds the work. */
#include "viz/layout.h"

#include "core/integers.h"

enum { MOST_DISTANCES = 250000, FEWEST_PIVOTS = 4, MOST_ROUNDS = 400, MOST_PULLS = 20000000 };

typedef struct {
    int count, pivot_count;
    int32_t *first, *neighbours; /* by node, as in pp_track */
    int *pivots;
    int *hops; /* [pivot][node] */
    pp_vec2 *places;
} graph;

static void link_nodes(graph *g, const pp_roadmap *map) {
    for (const pp_edge *edge = map->edges; edge < map->edges + map->edge_count; edge++) {
        g->first[edge->from + 2]++;
        g->first[edge->to + 2]++;
    }
    pp_counts_to_offsets(g->first, g->count);
    for (const pp_edge *edge = map->edges; edge < map->edges + map->edge_count; edge++) {
        g->neighbours[g->first[edge->from + 1]++] = edge->to;
        g->neighbours[g->first[edge->to + 1]++] = edge->from;
    }
}

/* Nodes out of reach count as a little further than any other, which sets their part of the graph aside. */
static void count_hops(const graph *g, int source, int *hops, int *queue) {
    int end = 0;
    for (int n = 0; n < g->count; n++) hops[n] = -1;
    hops[queue[end++] = source] = 0;
    for (int next = 0; next < end; next++)
        for (int32_t k = g->first[queue[next]]; k < g->first[queue[next] + 1]; k++)
            if (hops[g->neighbours[k]] < 0) hops[queue[end++] = g->neighbours[k]] = hops[queue[next]] + 1;
    for (int n = 0, beyond = hops[queue[end - 1]] + 2; n < g->count; n++)
        if (hops[n] < 0) hops[n] = beyond;
}

/* Each pivot is the node furthest from those before it. */
static void choose_pivots(graph *g, int *nearest, int *queue) {
    for (int p = 0, furthest = 0; p < g->pivot_count; p++) {
        int *hops = g->hops + (size_t)p * g->count;
        count_hops(g, g->pivots[p] = furthest, hops, queue);
        for (int n = 0; n < g->count; n++) nearest[n] = p == 0 ? hops[n] : PP_MIN(nearest[n], hops[n]);
        for (int n = 0; n < g->count; n++)
            if (nearest[n] > nearest[furthest]) furthest = n;
    }
}

static int hops_to(const graph *g, int pivot, int node) {
    return g->hops[(size_t)(pivot % g->pivot_count) * g->count + node];
}

/* Adds where `other` would have the node be, in x and y, and the weight of that wish in z. */
static pp_vec3 pull(const graph *g, int node, int other, double hops, pp_vec3 sum) {
    pp_vec2 away = pp_sub2(g->places[node], g->places[other]);
    double distance = pp_norm2(away);
    if (distance == 0) return sum;
    pp_vec2 wish = pp_add2(g->places[other], pp_scale2(away, hops / distance));
    return pp_add3(sum, pp_scale3((pp_vec3){wish.x, wish.y, 1}, 1 / (hops * hops)));
}

static void relax(const graph *g) {
    for (int n = 0; n < g->count; n++) {
        pp_vec3 sum = {0};
        for (int p = 0; p < g->pivot_count; p++) sum = pull(g, n, g->pivots[p], hops_to(g, p, n), sum);
        for (int32_t k = g->first[n]; g->pivot_count < g->count && k < g->first[n + 1]; k++)
            sum = pull(g, n, g->neighbours[k], 1, sum);
        if (sum.z > 0) g->places[n] = pp_scale2(pp_flat(sum), 1 / sum.z);
    }
}

/* Turns the principal axis level, with the first node in the left half. */
static void level(const graph *g) {
    pp_vec2 middle = {0}, doubled = {0};
    for (int n = 0; n < g->count; n++) middle = pp_add2(middle, pp_scale2(g->places[n], 1.0 / g->count));
    for (int n = 0; n < g->count; n++) {
        g->places[n] = pp_sub2(g->places[n], middle);
        doubled = pp_add2(doubled, pp_rotate2(g->places[n], g->places[n]));
    }
    double angle = -atan2(doubled.y, doubled.x) / 2;
    pp_vec2 turn = {cos(angle), sin(angle)};
    if (pp_rotate2(turn, g->places[0]).x > 0) turn = pp_scale2(turn, -1);
    for (int n = 0; n < g->count; n++) g->places[n] = pp_rotate2(turn, g->places[n]);
}

bool pp_lay_out(const pp_roadmap *map, pp_vec2 *places, pp_fault *fault) {
    const double golden_angle = 2.399963;
    graph g = {.count = map->node_count, .places = places};
    g.pivot_count = PP_MIN(g.count, PP_MAX(MOST_DISTANCES / g.count, FEWEST_PIVOTS));
    size_t distances = (size_t)g.pivot_count * g.count;
    pp_arena arena = {0};
    int *scratch;
    bool ok = PP_NEW(&arena, g.first, g.count + 2, fault) &&
              PP_NEW(&arena, g.neighbours, 2 * (size_t)map->edge_count, fault) &&
              PP_NEW(&arena, g.pivots, g.pivot_count, fault) && PP_NEW(&arena, g.hops, distances, fault) &&
              PP_NEW(&arena, scratch, 2 * (size_t)g.count, fault);
    if (ok) {
        link_nodes(&g, map);
        choose_pivots(&g, scratch, scratch + g.count);
        /* The nudge parts nodes that the first pivots cannot tell apart. */
        for (int n = 0; n < g.count; n++)
            places[n] =
                (pp_vec2){(hops_to(&g, 0, n) - hops_to(&g, 1, n)) / 2.0 + 0.1 * cos(golden_angle * n),
                          (hops_to(&g, 2, n) - hops_to(&g, 3, n)) / 2.0 + 0.1 * sin(golden_angle * n)};
        for (size_t k = 0; k < MOST_ROUNDS && k * distances < MOST_PULLS; k++) relax(&g);
        level(&g);
    }
    pp_arena_free(&arena);
    return ok;
}
