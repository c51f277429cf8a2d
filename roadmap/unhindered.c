#include "roadmap/unhindered.h"

#include "core/heap.h"
#include "core/integers.h"

/* Dijkstra's algorithm, backwards from the goal. An entry's item holds the moves left, then the position. */
static bool settle(pp_track *track, const int32_t *first, const int32_t *arrivals, pp_heap *open,
                   pp_fault *fault) {
    for (int32_t p = 0; p < track->position_count; p++) {
        bool is_goal = pp_track_wait(track, p)->to == track->goal;
        track->unhindered[p] = is_goal ? 0 : PP_UNREACHABLE;
    }
    if (!pp_heap_push(open, (pp_heap_entry){0, (uint64_t)track->goal}, fault)) return false;
    while (open->count > 0) {
        pp_heap_entry best = pp_heap_pop(open);
        int32_t to = (int32_t)(best.item & UINT32_MAX), moves = (int32_t)(best.item >> 32) + 1;
        if (best.key != track->unhindered[to] || moves != track->moves_left[to] + 1) continue;
        for (int32_t k = first[to]; k < first[to + 1]; k++) {
            const pp_move *move = &track->moves[arrivals[k]];
            int64_t cost, known = track->unhindered[move->from];
            if (__builtin_add_overflow(best.key, move->cost, &cost) || cost > INT64_MAX / 4)
                return pp_fail_overflow(fault);
            if (known != PP_UNREACHABLE &&
                (known < cost || (known == cost && track->moves_left[move->from] <= moves)))
                continue;
            track->unhindered[move->from] = cost;
            track->moves_left[move->from] = moves;
            if (!pp_heap_push(open, (pp_heap_entry){cost, (uint64_t)moves << 32 | (uint64_t)move->from},
                              fault))
                return false;
        }
    }
    return true;
}

bool pp_find_unhindered(pp_track *track, pp_arena *arena, pp_fault *fault) {
    int32_t *first = NULL, *arrivals = NULL;
    pp_heap open = {0};
    bool ok = PP_NEW(arena, track->unhindered, track->position_count, fault) &&
              PP_NEW(arena, track->moves_left, track->position_count, fault) &&
              PP_ALLOC(first, track->position_count + 2, fault) &&
              PP_ALLOC(arrivals, track->move_count, fault);
    if (ok) {
        for (int32_t m = 0; m < track->move_count; m++)
            first[track->moves[m].to + 2] += !pp_move_waits(track, &track->moves[m]);
        pp_counts_to_offsets(first, track->position_count);
        for (int32_t m = 0; m < track->move_count; m++)
            if (!pp_move_waits(track, &track->moves[m])) arrivals[first[track->moves[m].to + 1]++] = m;
        ok = settle(track, first, arrivals, &open, fault);
    }
    free(first);
    free(arrivals);
    free(open.items);
    return ok;
}
