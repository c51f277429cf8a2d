#include "dp/lattice_order.h"

#include "core/heap.h"

enum { STRAIGHT = 1000, DIAGONAL = 1414 };

/* The first wave after those of the neighbours that are clearly nearer the goal, and that holds
 * no neighbour. */
static int32_t choose_wave(const pp_lattice *lattice, int32_t node) {
    int32_t wave = 0;
    for (bool moved = true; moved;) {
        moved = false;
        for (int k = 0; k < PP_NEIGHBOURS; k++) {
            int32_t other = node + pp_neighbour_offset(lattice, k);
            if (!(lattice->links[node] >> k & 1) || lattice->wave[other] < wave) continue;
            if (lattice->wave[other] == wave || lattice->distance[other] < lattice->distance[node] - 0.3F)
                wave = lattice->wave[other] + 1, moved = true;
        }
    }
    return wave;
}

static bool settle_nodes(pp_lattice *lattice, pp_heap *open, pp_control *control, pp_fault *fault) {
    for (int32_t node = 0; node < lattice->count; node++) {
        lattice->wave[node] = -1;
        lattice->distance[node] = INFINITY;
        if (lattice->parked[node] >= 0 && !pp_heap_push(open, (pp_heap_entry){0, (uint64_t)node}, fault))
            return false;
    }
    while (open->count > 0) {
        const pp_heap_entry next = pp_heap_pop(open);
        int32_t node = (int32_t)next.item;
        if (lattice->wave[node] >= 0) continue;
        lattice->distance[node] = (float)next.key / STRAIGHT;
        lattice->wave[node] = choose_wave(lattice, node);
        lattice->order[lattice->reached++] = node;
        if (lattice->reached % 65536 == 0 && !pp_control_allows(control, "laying the grid", 0, fault))
            return false;
        for (int k = 0; k < PP_NEIGHBOURS; k++) {
            int32_t other = node + pp_neighbour_offset(lattice, k);
            if (lattice->links[node] >> k & 1 && lattice->wave[other] < 0 &&
                !pp_heap_push(
                    open, (pp_heap_entry){next.key + (k % 2 ? STRAIGHT : DIAGONAL), (uint64_t)other}, fault))
                return false;
        }
    }
    return true;
}

static int by_wave(const void *a, const void *b, void *wave) {
    int32_t x = *(const int32_t *)a, y = *(const int32_t *)b;
    const int32_t *waves = wave;
    return waves[x] != waves[y] ? waves[x] - waves[y] : x - y;
}

bool pp_order_lattice(pp_lattice *lattice, pp_control *control, pp_arena *arena, pp_fault *fault) {
    pp_heap open = {0};
    bool ok = PP_NEW(arena, lattice->wave, lattice->count, fault) &&
              PP_NEW(arena, lattice->distance, lattice->count, fault) &&
              PP_NEW(arena, lattice->order, lattice->count, fault) &&
              settle_nodes(lattice, &open, control, fault);
    free(open.items);
    if (!ok) return false;
    for (int32_t node = 0; node < lattice->count; node++)
        if (lattice->wave[node] < 0) lattice->links[node] = 0;
    qsort_r(lattice->order, (size_t)lattice->reached, sizeof *lattice->order, by_wave, lattice->wave);
    return true;
}
