#include "search/offset_net.h"

#include "search/vectors.h"

#include <string.h>

static int32_t next_cut(const pp_offset_problem *problem, int from, int to, int32_t below) {
    return below > 0 ? problem->bans[problem->first_ban[from * problem->robots + to] + below - 1].high
                     : -2 * PP_FAR;
}

bool pp_net_init(pp_offset_net *net, const pp_offset_problem *problem, pp_arena *arena, pp_fault *fault) {
    int n = problem->robots;
    *net =
        (pp_offset_net){.problem = problem, .width = (size_t)pp_padded_length(n), .epoch = 1, .fault = fault};
    if (!PP_NEW(arena, net->rows, 3 * net->width * n, fault) || !PP_NEW(arena, net->dirty, n, fault) ||
        !PP_NEW(arena, net->is_dirty, n, fault) || !PP_NEW(arena, net->saved_in, n, fault) ||
        !PP_NEW(arena, net->heads, n, fault) || !PP_NEW(arena, net->tails, net->width, fault))
        return false;
    for (int from = 0; from < n; from++)
        for (int to = 0; (size_t)to < net->width; to++) {
            int32_t *cell = pp_net_row(net, from) + to,
                    bans = to < n ? problem->first_ban[from * n + to + 1] - problem->first_ban[from * n + to]
                                  : 0;
            cell[0] = to == from ? 0 : PP_FAR;
            cell[net->width] = next_cut(problem, from, to, bans);
            cell[2 * net->width] = bans;
        }
    return true;
}

size_t pp_net_save(pp_offset_net *net) {
    net->epoch++;
    return net->trail.count;
}

void pp_net_restore(pp_offset_net *net, size_t mark) {
    size_t length = 3 * net->width;
    while (net->trail.count > mark) {
        int32_t *row = pp_net_row(net, net->trail.items[--net->trail.count]);
        memcpy(row, net->trail.items + (net->trail.count -= length), length * sizeof *row);
    }
    while (net->dirty_count > 0) net->is_dirty[net->dirty[--net->dirty_count]] = false;
    net->epoch++;
}

/* row[k] = min(row[k], base + other[k]) */
PP_VECTORISED bool lower_row(pp_offset_net *net, int from, int32_t base, const int32_t *other) {
    int32_t *row = pp_net_row(net, from);
    size_t width = net->width;
    if (net->saved_in[from] != net->epoch) {
        if ((net->failed |= !PP_RESERVE(net->trail, 3 * width + 1, net->fault))) return false;
        for (size_t k = 0; k < 3 * width; k += PP_VECTOR_LANES)
            *(pp_lanes *)(net->trail.items + net->trail.count + k) = *(pp_lanes *)(row + k);
        net->trail.count += 3 * width;
        net->trail.items[net->trail.count++] = from;
        net->saved_in[from] = net->epoch;
    }
    pp_lanes cut = {0};
    for (size_t k = 0; k < width; k += PP_VECTOR_LANES) {
        pp_lanes own = *(pp_lanes *)(row + k), excess = *(const pp_lanes *)(other + k) + base - own;
        *(pp_lanes *)(row + k) = own += excess & (excess >> 31);
        cut |= own - *(pp_lanes *)(row + width + k);
    }
    if (!net->is_dirty[from] && pp_any_negative(&cut))
        net->is_dirty[net->dirty[net->dirty_count++] = from] = true;
    return true;
}

PP_VECTORISED bool add_arc(pp_offset_net *net, int from, int to, int32_t most) {
    const int32_t *onward = pp_net_row(net, to);
    if (most + onward[from] < 0) return false;
    for (int origin = 0, n = net->problem->robots; origin < n; origin++) {
        const int32_t *row = pp_net_row(net, origin);
        if (row[from] + most < row[to] && !lower_row(net, origin, row[from] + most, onward)) return false;
    }
    return true;
}

/* An offset that has come to lie inside a ban drops to its low end. A dirty row has been saved already. */
PP_VECTORISED bool clear_bans(pp_offset_net *net) {
    const pp_offset_problem *problem = net->problem;
    while (net->dirty_count > 0) {
        int from = net->dirty[--net->dirty_count];
        int32_t *row = pp_net_row(net, from), *cuts = row + net->width, *below = cuts + net->width;
        net->is_dirty[from] = false;
        for (int to = 0; to < problem->robots; to++) {
            if (row[to] >= cuts[to]) continue;
            const pp_gap_ban *bans = problem->bans + problem->first_ban[from * problem->robots + to];
            int32_t most = row[to];
            while (below[to] > 0 && most < bans[below[to] - 1].high) {
                below[to]--;
                most = PP_MIN(most, bans[below[to]].low);
            }
            cuts[to] = next_cut(problem, from, to, below[to]);
            if (most < row[to] && !add_arc(net, from, to, most)) return false;
        }
    }
    return true;
}

PP_FOR_EACH_PROCESSOR static bool limit_offsets(pp_offset_net *net, int from, int to, int32_t most) {
    return add_arc(net, from, to, most) && clear_bans(net);
}

bool pp_net_limit(pp_offset_net *net, int from, int to, int32_t most) {
    return limit_offsets(net, from, to, most);
}

int32_t pp_net_earliest(const pp_offset_net *net) {
    int32_t makespan = 0;
    for (int i = 0, n = net->problem->robots; i < n; i++) {
        const int32_t *row = pp_net_row(net, i);
        int32_t least = 0;
        for (size_t j = 0; j < net->width; j++) least = PP_MIN(least, row[j]);
        makespan = PP_MAX(makespan, (net->heads[i] = -least) + net->problem->length[i]);
    }
    return makespan;
}

/* A robot starts no earlier than its head, and no later than the span less its tail. */
bool pp_net_limit_span(pp_offset_net *net, int32_t span) {
    int n = net->problem->robots;
    if (pp_net_earliest(net) > span) return false;
    for (size_t j = 0; j < net->width; j++) {
        net->tails[j] = 0;
        for (int k = 0; k < n && j < (size_t)n; k++)
            net->tails[j] = PP_MIN(net->tails[j], pp_net_row(net, k)[j] - net->problem->length[k]);
    }
    for (int i = 0; i < n; i++)
        if (!lower_row(net, i, span - net->heads[i], net->tails)) return false;
    return clear_bans(net);
}
