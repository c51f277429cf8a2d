#include "search/lookout.h"

enum { NONE = -1 };

static bool index_bans(pp_lookout *lookout) {
    const pp_bans *bans = &lookout->ledger->bans[lookout->member];
    pp_fault *fault = lookout->ledger->task->fault;
    lookout->last_ban = lookout->parks_from = 0;
    for (size_t k = 0; k < bans->count; k++)
        lookout->last_ban = PP_MAX(lookout->last_ban, bans->items[k].from + 1);
    lookout->barriers.count = lookout->first_barrier.count = 0;
    if (!PP_RESERVE(lookout->barriers, bans->count, fault) ||
        !PP_RESERVE(lookout->first_barrier, (size_t)lookout->last_ban + 1, fault))
        return false;
    for (int32_t step = 0; step <= lookout->last_ban; step++) lookout->first_barrier.items[step] = NONE;
    /* The earliest decision comes first in each chain, so that it gets the blame. */
    for (size_t k = bans->count; k-- > 0;) {
        const pp_ban *ban = &bans->items[k];
        pp_barrier barrier = {pp_ban_moves(lookout->ledger, ban), ban->from, ban->cause, NONE,
                              ban->kind == PP_BAN_OTHERS,         false};
        int32_t parks_from = ban->lasts ? PP_FOR_EVER : ban->from + 1;
        if ((ban->kind == PP_BAN_PARKING ||
             pp_move_set_has(&barrier.moves, pp_parked_move(lookout->track)) != barrier.is_inverted) &&
            parks_from >= lookout->parks_from)
            lookout->parks_from = parks_from, lookout->parking_cause = ban->cause;
        if (ban->kind == PP_BAN_PARKING) continue;
        int32_t *first = &lookout->first_barrier.items[ban->lasts ? lookout->last_ban : ban->from];
        barrier.next = *first;
        *first = (int32_t)lookout->barriers.count;
        lookout->barriers.items[lookout->barriers.count++] = barrier;
    }
    return true;
}

static bool count_parked_clashes(pp_lookout *lookout) {
    const pp_ledger *ledger = lookout->ledger;
    lookout->parked_clashes.count = 0;
    if (!PP_RESERVE(lookout->parked_clashes, (size_t)lookout->last_change + 1, ledger->task->fault))
        return false;
    int32_t *clashes = lookout->parked_clashes.items;
    for (int32_t step = 0; step <= lookout->last_change; step++) clashes[step] = 0;
    for (size_t k = 0; k < lookout->others.count; k++) {
        int other = lookout->others.items[k];
        const pp_route *route = &ledger->routes[other];
        const pp_move_set near = pp_moves_against(pp_team_table(ledger->team, lookout->member, other),
                                                  pp_parked_move(lookout->track));
        for (size_t step = 0; step < route->moves.count; step++)
            clashes[step] += pp_move_set_has(&near, route->moves.items[step]);
    }
    lookout->quiet_from = 0;
    for (int32_t step = lookout->last_change; step-- > 0;) {
        if (clashes[step] > 0 && lookout->quiet_from == 0 &&
            (step + 1) * lookout->cheapest_step <= lookout->budget)
            lookout->quiet_from = step + 1;
        clashes[step] += clashes[step + 1];
    }
    return true;
}

bool pp_lookout_open(pp_lookout *lookout, pp_ledger *ledger, int member, const int *ignored,
                     int ignored_count) {
    lookout->ledger = ledger;
    lookout->member = member;
    lookout->track = ledger->team->tracks[member];
    lookout->budget = ledger->budgets[member];
    lookout->cheapest_step = ledger->team->cheapest_step[member];
    lookout->parking_is_blamed = false;
    lookout->least_overrun = PP_ENDLESS;
    lookout->others.count = lookout->traffic.count = lookout->sieves.count = 0;
    lookout->lasting = (pp_sieve){0};
    if (!index_bans(lookout)) return false;
    lookout->last_change = lookout->last_ban;
    for (const int *other = ledger->present; other < ledger->present + ledger->count; other++) {
        bool counts = ledger->routes[*other].exists && pp_team_table(ledger->team, member, *other);
        for (int k = 0; k < ignored_count; k++) counts &= ignored[k] != *other;
        if (!counts) continue;
        if (!PP_PUSH(lookout->others, *other, ledger->task->fault)) return false;
        lookout->last_change = PP_MAX(lookout->last_change, (int32_t)ledger->routes[*other].moves.count);
    }
    return count_parked_clashes(lookout);
}

static void sift(pp_sieve *sieve, pp_move_set moves) {
    for (const pp_run *run = moves.runs; run < moves.end; run++)
        for (uint32_t at = (uint32_t)run->begin, end = PP_MIN((uint32_t)run->end, at + 64 * PP_SIEVE_WORDS),
                      count;
             at < end; at += count) {
            count = PP_MIN(64 - at % 64, end - at);
            sieve->words[at / 64 % PP_SIEVE_WORDS] |= UINT64_MAX >> (64 - count) << at % 64;
        }
}

static void sift_barrier(pp_sieve *sieve, const pp_barrier *barrier) {
    static const pp_run all = {0, 64 * PP_SIEVE_WORDS};
    sift(sieve, barrier->is_inverted ? pp_move_set_of(&all, &all + 1) : barrier->moves);
}

static bool watch_next_step(pp_lookout *lookout) {
    const pp_ledger *ledger = lookout->ledger;
    const pp_barrier *barriers = lookout->barriers.items;
    int32_t step = (int32_t)lookout->sieves.count;
    for (int32_t k = lookout->first_barrier.items[lookout->last_ban]; k != NONE; k = barriers[k].next)
        if (barriers[k].from == step) sift_barrier(&lookout->lasting, &barriers[k]);
    if (!PP_PUSH(lookout->sieves, lookout->lasting, ledger->task->fault) ||
        !PP_RESERVE(lookout->traffic, lookout->others.count, ledger->task->fault))
        return false;
    pp_sieve *sieve = &lookout->sieves.items[step];
    for (int32_t k = step < lookout->last_ban ? lookout->first_barrier.items[step] : NONE; k != NONE;
         k = barriers[k].next)
        sift_barrier(sieve, &barriers[k]);
    for (size_t k = 0; k < lookout->others.count; k++) {
        int other = lookout->others.items[k];
        sift(sieve, lookout->traffic.items[lookout->traffic.count++] = pp_moves_against(
                        pp_team_table(ledger->team, other, lookout->member),
                        pp_route_move(&ledger->routes[other], ledger->team->tracks[other], step)));
    }
    return true;
}

/* `step` is the one that follows the option. Sets its estimate. */
static inline bool is_affordable(pp_lookout *lookout, pp_option *option, int32_t step) {
    int64_t rest = lookout->track->unhindered[option->to];
    if (rest == PP_UNREACHABLE) return false;
    int64_t least = option->cost + rest;
    if (least <= lookout->budget && step < lookout->parks_from) {
        least = PP_MAX(least, option->cost + (lookout->parks_from - step) * lookout->cheapest_step);
        lookout->parking_is_blamed |= least > lookout->budget;
    }
    option->estimate = PP_MAX(least, option->cost + (lookout->quiet_from - step) * lookout->cheapest_step);
    if (least > lookout->budget) lookout->least_overrun = PP_MIN(lookout->least_overrun, least);
    return least <= lookout->budget;
}

static inline bool is_barred(pp_lookout *lookout, int32_t first, int32_t move, int32_t step) {
    for (int32_t k = first; k != NONE; k = lookout->barriers.items[k].next) {
        pp_barrier *barrier = &lookout->barriers.items[k];
        if (step >= barrier->from && pp_move_set_has(&barrier->moves, move) != barrier->is_inverted)
            return barrier->is_blamed = true;
    }
    return false;
}

/* False if the option is barred. Otherwise counts its clashes. */
static bool look_closely(pp_lookout *lookout, pp_option *option, int32_t step) {
    const int32_t *chains = lookout->first_barrier.items;
    if (is_barred(lookout, chains[lookout->last_ban], option->move, step) ||
        (step < lookout->last_ban && is_barred(lookout, chains[step], option->move, step)))
        return false;
    for (size_t k = 0; k < lookout->others.count; k++)
        option->clashes +=
            pp_move_set_has(&lookout->traffic.items[step * lookout->others.count + k], option->move);
    return true;
}

/* An option that arrives at the goal gets a twin that stays there. The list has room. */
static void offer_parking(pp_lookout *lookout, pp_option option, int32_t step) {
    lookout->parking_is_blamed |= step < lookout->parks_from;
    if (step < lookout->parks_from) return;
    option.parks = true;
    option.estimate = option.cost;
    option.clashes += lookout->parked_clashes.items[PP_MIN(step, lookout->last_change)];
    lookout->options.items[lookout->options.count++] = option;
}

bool pp_lookout_begin(pp_lookout *lookout) {
    pp_option start = {.move = NONE, .to = lookout->track->start};
    lookout->options.count = 0;
    if (!PP_RESERVE(lookout->options, 2, lookout->ledger->task->fault)) return false;
    lookout->parking_is_blamed |= lookout->parks_from == PP_FOR_EVER;
    if (lookout->parks_from == PP_FOR_EVER || !is_affordable(lookout, &start, 0)) return true;
    lookout->options.items[lookout->options.count++] = start;
    if (start.to == lookout->track->goal) offer_parking(lookout, start, 0);
    return true;
}

bool pp_lookout_list(pp_lookout *lookout, int32_t position, int32_t step, int64_t cost) {
    const pp_track *track = lookout->track;
    pp_fault *fault = lookout->ledger->task->fault;
    int32_t first = track->first_move[position], end = track->first_move[position + 1],
            watched = PP_MIN(step, lookout->last_change);
    lookout->options.count = 0;
    if (!PP_RESERVE(lookout->options, 2 * (size_t)(end - first), fault)) return false;
    while (lookout->sieves.count <= (size_t)watched)
        if (!watch_next_step(lookout)) return false;
    pp_option *options = lookout->options.items;
    const uint64_t *sieve = lookout->sieves.items[watched].words;
    size_t count = 0;
    for (int32_t move = first; move < end; move++) {
        bool is_free = move == first && position == track->goal && track->goal_wait_free;
        int64_t total = cost + (is_free ? 0 : track->moves[move].cost);
        options[count] =
            (pp_option){.move = move, .to = track->moves[move].to, .cost = PP_MIN(total, PP_TOO_DEAR)};
        count += is_affordable(lookout, &options[count], step + 1) &&
                 (!(sieve[(uint32_t)move / 64 % PP_SIEVE_WORDS] >> move % 64 & 1) ||
                  look_closely(lookout, &options[count], watched));
    }
    lookout->options.count = count;
    for (size_t o = 0; o < count; o++)
        if (options[o].to == track->goal && options[o].move != first)
            offer_parking(lookout, options[o], step + 1);
    return true;
}

bool pp_lookout_blame(const pp_lookout *lookout) {
    pp_blame *blame = &lookout->ledger->blame;
    pp_fault *fault = lookout->ledger->task->fault;
    for (size_t k = lookout->barriers.count; k-- > 0;)
        if (lookout->barriers.items[k].is_blamed &&
            !pp_blame_cause(blame, lookout->barriers.items[k].cause, fault))
            return false;
    return (!lookout->parking_is_blamed || pp_blame_cause(blame, lookout->parking_cause, fault)) &&
           pp_blame_member(blame, (pp_term){lookout->member, lookout->least_overrun}, fault);
}

size_t pp_lookout_bytes(const pp_lookout *lookout) {
    return lookout->traffic.room * sizeof(pp_move_set) + lookout->sieves.room * sizeof(pp_sieve);
}

void pp_lookout_free(pp_lookout *lookout) {
    void *owned[] = {lookout->barriers.items, lookout->first_barrier.items,  lookout->others.items,
                     lookout->traffic.items,  lookout->parked_clashes.items, lookout->options.items,
                     lookout->sieves.items};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
}
