#include "roadmap/unhindered.h"

#include "core/heap.h"
#include "core/integers.h"

/* Dijkstra's algorithm, backwards from the goal. An entry's item holds the moves left, then the position. */
static bool settle(pp_track *track, const pp_arrivals *backwards, pp_heap *open, pp_fault *fault) {
    if (!pp_heap_push(open, (pp_heap_entry){0, (uint64_t)track->goal}, fault)) return false;
    while (open->count > 0) {
        pp_heap_entry best = pp_heap_pop(open);
        int32_t to = (int32_t)(best.item & UINT32_MAX), moves = (int32_t)(best.item >> 32) + 1;
        if (best.key != track->unhindered[to] || moves != track->moves_left[to] + 1) continue;
        for (int32_t k = backwards->first[to]; k < backwards->first[to + 1]; k++) {
            const pp_move *move = &track->moves[backwards->arrivals[k].move];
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

/* Where all moves cost the same, breadth first is enough. */
static bool spread(pp_track *track, const pp_arrivals *backwards, pp_fault *fault) {
    int32_t *end = backwards->queue;
    *end++ = track->goal;
    for (const int32_t *to = backwards->queue; to < end; to++) {
        if (track->unhindered[*to] > INT64_MAX / 4) return pp_fail_overflow(fault);
        for (int32_t k = backwards->first[*to]; k < backwards->first[*to + 1]; k++) {
            int32_t from = backwards->arrivals[k].from;
            if (track->unhindered[from] != PP_UNREACHABLE) continue;
            track->unhindered[from] = track->unhindered[*to] + backwards->common_cost;
            track->moves_left[from] = track->moves_left[*to] + 1;
            *end++ = from;
        }
    }
    return true;
}

static bool reverse(const pp_track *track, pp_arrivals *backwards, pp_fault *fault) {
    pp_arena_free(&backwards->arena);
    *backwards = (pp_arrivals){.moves = track->moves};
    if (!PP_NEW(&backwards->arena, backwards->first, track->position_count + 2, fault) ||
        !PP_NEW(&backwards->arena, backwards->arrivals, track->move_count, fault) ||
        !PP_NEW(&backwards->arena, backwards->queue, track->position_count, fault))
        return false;
    int32_t *first = backwards->first;
    for (int32_t m = 0; m < track->move_count; m++)
        first[track->moves[m].to + 2] += !pp_move_waits(track, &track->moves[m]);
    pp_counts_to_offsets(first, track->position_count);
    for (int32_t m = 0, placed = 0; m < track->move_count; m++) {
        const pp_move *move = &track->moves[m];
        if (pp_move_waits(track, move)) continue;
        backwards->arrivals[first[move->to + 1]++] = (struct pp_arrival){move->from, m};
        backwards->common_cost = placed++ == 0 || move->cost == backwards->common_cost ? move->cost : -1;
    }
    return true;
}

bool pp_find_unhindered(pp_track *track, pp_arrivals *backwards, pp_arena *arena, pp_fault *fault) {
    if (!PP_NEW(arena, track->unhindered, track->position_count, fault) ||
        !PP_NEW(arena, track->moves_left, track->position_count, fault) ||
        (backwards->moves != track->moves && !reverse(track, backwards, fault)))
        return false;
    for (int32_t p = 0; p < track->position_count; p++)
        track->unhindered[p] = pp_track_wait(track, p)->to == track->goal ? 0 : PP_UNREACHABLE;
    pp_heap open = {0};
    bool ok = backwards->common_cost >= 0 ? spread(track, backwards, fault)
                                          : settle(track, backwards, &open, fault);
    free(open.items);
    return ok;
}
