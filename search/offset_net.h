/* What is known about the offsets between some robots' start times, in whole ticks: the greatest that each
 * can be, kept closed under addition, and clear of the intervals that zones forbid. */
#pragma once

#include "core/memory.h"

#include <stdint.h>

enum { PP_FAR = 1 << 29, PP_MOST_TICKS = 1 << 27 };

/* start[to] - start[from] may not lie strictly between `low` and `high`. */
typedef struct {
    int32_t low, high;
    int32_t from, to;
} pp_gap_ban;

typedef struct {
    int robots;
    int32_t *length; /* by robot */
    /* Each ban stands twice, once from either robot: bans[first_ban[from * robots + to]] on, ascending and
     * apart. */
    pp_gap_ban *bans;
    int32_t *first_ban;
} pp_offset_problem;

/* A row holds, for one robot `from` and each `to`: the greatest offset; the high end of the highest ban below
 * it, where the next cut falls; and how many bans lie below it. */
typedef struct {
    const pp_offset_problem *problem;
    size_t width; /* of each third of a row */
    int32_t *rows;
    int32_t *dirty, dirty_count; /* rows that may reach into a ban */
    bool *is_dirty;
    PP_LIST(int32_t) trail; /* a row is saved whole when it first changes after a mark */
    uint64_t *saved_in, epoch;
    int32_t *heads,
        *tails;  /* by robot: the least time before its start, and minus the least from there to the end */
    bool failed; /* out of memory */
    pp_fault *fault;
} pp_offset_net;

static inline int32_t *pp_net_row(const pp_offset_net *net, int from) {
    return net->rows + 3 * net->width * (size_t)from;
}
static inline int32_t pp_net_bans_below(const pp_offset_net *net, int from, int to) {
    return pp_net_row(net, from)[2 * net->width + (size_t)to];
}

bool pp_net_init(pp_offset_net *net, const pp_offset_problem *problem, pp_arena *arena, pp_fault *fault);

size_t pp_net_save(pp_offset_net *net);
void pp_net_restore(pp_offset_net *net, size_t mark);

/* These return false if no schedule is left. Restore a mark after that. */

/* start[to] - start[from] <= most */
bool pp_net_limit(pp_offset_net *net, int from, int to, int32_t most);

/* All robots start and end within this span. */
bool pp_net_limit_span(pp_offset_net *net, int32_t span);

/* Fills `heads`, which are the earliest starts, and returns their makespan. */
int32_t pp_net_earliest(const pp_offset_net *net);
