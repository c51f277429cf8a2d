#include "search/order_graph.h"

/* One side of a rectangular region. */
typedef struct {
    pp_operation operation;
    int32_t index; /* 2 * rectangle + side */
} claim;

static int by_operation(const void *a, const void *b) {
    const claim *x = a, *y = b;
    if (x->operation.first != y->operation.first) return x->operation.first - y->operation.first;
    return x->operation.last != y->operation.last ? x->operation.last - y->operation.last
                                                  : x->index - y->index;
}

/* Is the order "begin this step only when the other has ended that one"? */
static bool is_plain(const pp_order_graph *graph, const pp_order *order) {
    const pp_event_arc *arc = order->forward.arcs;
    return !order->barred && order->forward.count == 1 &&
           arc->offset == graph->step_of[arc->from] + 1 - graph->step_of[arc->to];
}

/* The graph of which operations exclude each other. An operation's claims are consecutive. */
typedef struct {
    claim *claims;
    int32_t count;
    int32_t *first_claim; /* by index: the first claim of its operation, which stands for that operation */
    int32_t *stamp; /* by operation: the members of the growing clique that exclude it, if it is current */
    int32_t *owner; /* by operation: the clique that the stamp belongs to */
    bool *covered;  /* by rectangle */
} exclusions;

static int32_t rival(const exclusions *all, int32_t k) { return all->first_claim[all->claims[k].index ^ 1]; }
static bool belongs(const exclusions *all, int32_t k, int32_t operation) {
    return k < all->count && all->first_claim[all->claims[k].index] == operation;
}

/* Grows a clique from one rectangle, greedily. Returns its size. */
static int grow(const exclusions *all, int32_t seed, int32_t *members) {
    int32_t origin = all->first_claim[all->claims[seed].index], id = seed + 1;
    int size = 0;
    for (int32_t k = origin - 2; k < origin || belongs(all, k, origin); k++) {
        int32_t next = k == origin - 2 ? origin : rival(all, k == origin - 1 ? seed : k);
        if (size > 0 && (all->owner[next] != id || all->stamp[next] != size)) continue;
        for (int32_t other = next; belongs(all, other, next); other++) {
            int32_t excluded = rival(all, other);
            if (all->owner[excluded] != id) all->owner[excluded] = id, all->stamp[excluded] = 0;
            all->stamp[excluded] += all->stamp[excluded] == size;
        }
        members[size++] = next;
    }
    /* This tells the members apart: any other operation that they all exclude has joined them. */
    for (int m = 0; m < size; m++) all->stamp[members[m]] = size;
    for (int m = 0; m < size; m++)
        for (int32_t k = members[m]; belongs(all, k, members[m]); k++)
            all->covered[all->claims[k].index / 2] |= all->stamp[rival(all, k)] == size;
    return size;
}

static bool list_claims(const pp_order_graph *graph, pp_arena *scratch, exclusions *all, pp_fault *fault) {
    size_t most = 2 * (size_t)graph->region_count;
    if (!PP_NEW(scratch, all->claims, most, fault) || !PP_NEW(scratch, all->first_claim, most, fault) ||
        !PP_NEW(scratch, all->stamp, most, fault) || !PP_NEW(scratch, all->owner, most, fault) ||
        !PP_NEW(scratch, all->covered, most, fault))
        return false;
    for (const pp_order *pair = graph->orders; pair < graph->orders + most; pair += 2) {
        if (!is_plain(graph, pair) || !is_plain(graph, pair + 1) ||
            pair->forward.arcs->to > pair[1].forward.arcs->from ||
            pair[1].forward.arcs->to > pair->forward.arcs->from)
            continue;
        for (int side = 0; side < 2; side++, all->count++)
            all->claims[all->count] =
                (claim){{pair[side].forward.arcs->to, pair[1 - side].forward.arcs->from, pair[side].waiter},
                        all->count};
    }
    qsort(all->claims, (size_t)all->count, sizeof(claim), by_operation);
    for (int32_t k = 0, first = 0; k < all->count; k++) {
        if (all->claims[k].operation.first != all->claims[first].operation.first ||
            all->claims[k].operation.last != all->claims[first].operation.last)
            first = k;
        all->first_claim[all->claims[k].index] = first;
    }
    return true;
}

bool pp_find_cliques(pp_order_graph *graph, pp_arena *arena, pp_fault *fault) {
    pp_arena scratch = {0};
    exclusions all = {0};
    int32_t *members;
    bool ok = list_claims(graph, &scratch, &all, fault) && PP_NEW(&scratch, members, graph->members, fault) &&
              PP_NEW(arena, graph->cliques, all.count / 2, fault);
    for (int32_t seed = 0; ok && seed < all.count; seed++) {
        int size = all.covered[all.claims[seed].index / 2] ? 0 : grow(&all, seed, members);
        if (size < 3) continue; /* the two orders say all there is about a pair */
        pp_clique *clique = &graph->cliques[graph->clique_count++];
        ok = PP_NEW(arena, clique->operations, size, fault);
        for (; ok && clique->count < size; clique->count++)
            clique->operations[clique->count] = all.claims[members[clique->count]].operation;
    }
    pp_arena_free(&scratch);
    return ok;
}
