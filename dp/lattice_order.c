#include "dp/lattice_order.h"

#include "core/heap.h"
#include "core/integers.h"

enum { STRAIGHT = 1000, DIAGONAL = 1414 };

/* The first wave after those of the neighbours that are clearly nearer the goal, and that holds no neighbour.
 */
static int32_t choose_wave(const pp_lattice *lattice, const int32_t *wave_of, int32_t node) {
    int32_t wave = 0;
    for (bool moved = true; moved;) {
        moved = false;
        for (int k = 0; k < PP_NEIGHBOURS; k++) {
            int32_t other = node + pp_neighbour_offset(lattice, k);
            if (!(lattice->links[node] >> k & 1) || wave_of[other] < wave) continue;
            if (wave_of[other] == wave || lattice->distance[other] < lattice->distance[node] - 0.3F)
                wave = wave_of[other] + 1, moved = true;
        }
    }
    return wave;
}

static bool settle_nodes(pp_lattice *lattice, int32_t *wave_of, pp_heap *open, pp_fault *fault) {
    for (int32_t node = 0; node < lattice->count; node++) {
        wave_of[node] = -1;
        lattice->distance[node] = INFINITY;
        if (lattice->parked[node] >= 0 && !pp_heap_push(open, (pp_heap_entry){0, (uint64_t)node}, fault))
            return false;
    }
    while (open->count > 0) {
        const pp_heap_entry next = pp_heap_pop(open);
        int32_t node = (int32_t)next.item;
        if (wave_of[node] >= 0) continue;
        lattice->distance[node] = (float)next.key / STRAIGHT;
        wave_of[node] = choose_wave(lattice, wave_of, node);
        lattice->wave_count = PP_MAX(lattice->wave_count, wave_of[node] + 1);
        for (int k = 0; k < PP_NEIGHBOURS; k++) {
            int32_t other = node + pp_neighbour_offset(lattice, k);
            if (lattice->links[node] >> k & 1 && wave_of[other] < 0 &&
                !pp_heap_push(
                    open, (pp_heap_entry){next.key + (k % 2 ? STRAIGHT : DIAGONAL), (uint64_t)other}, fault))
                return false;
        }
    }
    return true;
}

bool pp_order_lattice(pp_lattice *lattice, pp_arena *arena, pp_fault *fault) {
    pp_heap open = {0};
    int32_t *wave_of = NULL;
    bool ok = PP_ALLOC(wave_of, lattice->count, fault) &&
              PP_NEW(arena, lattice->distance, lattice->count, fault) &&
              settle_nodes(lattice, wave_of, &open, fault) &&
              PP_NEW(arena, lattice->order, lattice->count, fault) &&
              PP_NEW(arena, lattice->first_of_wave, lattice->wave_count + 2, fault);
    for (int32_t node = 0; ok && node < lattice->count; node++)
        if (wave_of[node] < 0)
            lattice->links[node] = 0;
        else
            lattice->first_of_wave[wave_of[node] + 2]++;
    if (ok) pp_counts_to_offsets(lattice->first_of_wave, lattice->wave_count);
    for (int32_t node = 0; ok && node < lattice->count; node++)
        if (wave_of[node] >= 0) lattice->order[lattice->first_of_wave[wave_of[node] + 1]++] = node;
    free(wave_of);
    free(open.items);
    return ok;
}
