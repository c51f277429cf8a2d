#include "milp/greedy.h"

#include "core/integers.h"

#include <string.h>

/* Robot `other` forbids this one to start between `from` and `to` after it. */
typedef struct {
    int other;
    double from, to;
} ban;

typedef struct {
    const pp_timing_problem *problem;
    ban *bans, *active; /* by robot, and scratch */
    int32_t *first_ban;
    double *lengths, *starts; /* a start is NAN while the robot is out; it may be negative */
    uint64_t random;
} packer;

static int by_from(const void *a, const void *b) {
    double x = ((const ban *)a)->from, y = ((const ban *)b)->from;
    return (x > y) - (x < y);
}

/* From the first start to the last end of the robots that are placed. */
typedef struct {
    double begin, end;
} extent;

static void cover(const packer *pack, int robot, extent *placed) {
    placed->begin = pp_least(placed->begin, pack->starts[robot]);
    placed->end = pp_most(placed->end, pack->starts[robot] + pack->lengths[robot]);
}

static bool fit_in(const packer *pack, int robot, extent placed) {
    size_t count = 0;
    for (const ban *own = pack->bans + pack->first_ban[robot]; own < pack->bans + pack->first_ban[robot + 1];
         own++)
        if (!isnan(pack->starts[own->other]))
            pack->active[count++] =
                (ban){0, pack->starts[own->other] + own->from, pack->starts[own->other] + own->to};
    qsort(pack->active, count, sizeof(ban), by_from);
    const double begin = isinf(placed.begin) ? 0 : placed.begin, end = isinf(placed.begin) ? 0 : placed.end;
    double free_from = -INFINITY, least = INFINITY;
    for (size_t k = 0; k <= count; k++) {
        double free_to = k < count ? pack->active[k].from : INFINITY,
               start = pp_clamp(begin, free_from, free_to);
        double span = pp_most(end, start + pack->lengths[robot]) - pp_least(begin, start);
        if (free_from <= free_to + pp_timing_slack(pack->problem) && isfinite(start) && span < least)
            least = span, pack->starts[robot] = start;
        if (k < count) free_from = pp_most(free_from, pack->active[k].to);
    }
    return isfinite(least);
}

static int random_below(packer *pack, int limit) {
    pack->random = pack->random * 6364136223846793005ULL + 1442695040888963407ULL;
    return (int)((pack->random >> 33) % (uint64_t)limit);
}

/* Takes out the first `count` robots of the order, and fits them in again in that order. Returns the
 * makespan, or INFINITY if one found no place. */
static double refit(const packer *pack, const int *order, int count) {
    for (int k = 0; k < count; k++) pack->starts[order[k]] = NAN;
    extent placed = {INFINITY, -INFINITY};
    for (int i = 0; i < pack->problem->robots; i++)
        if (!isnan(pack->starts[i])) cover(pack, i, &placed);
    for (int k = 0; k < count; k++) {
        if (!fit_in(pack, order[k], placed)) return INFINITY;
        cover(pack, order[k], &placed);
    }
    return placed.end - placed.begin;
}

static void shuffle(packer *pack, int *order, int count) {
    for (int k = 0; k < count; k++) {
        int pick = k + random_below(pack, pack->problem->robots - k), robot = order[pick];
        order[pick] = order[k];
        order[k] = robot;
    }
}

static void move_in_order(int *order, int from, int to) {
    int robot = order[from], step = from < to ? 1 : -1;
    for (; from != to; from += step) order[from] = order[from + step];
    order[to] = robot;
}

static bool list_bans(packer *pack, pp_arena *arena, pp_fault *fault) {
    const pp_timing_problem *problem = pack->problem;
    size_t count = 2 * (size_t)problem->count;
    if (!PP_NEW(arena, pack->bans, count, fault) || !PP_NEW(arena, pack->active, count, fault) ||
        !PP_NEW(arena, pack->first_ban, problem->robots + 2, fault))
        return false;
    for (size_t k = 0; k < count; k++) pack->first_ban[problem->disjunctions[k / 2].robot[k % 2] + 2]++;
    pp_counts_to_offsets(pack->first_ban, problem->robots);
    for (size_t k = 0; k < count; k++) {
        const pp_disjunction *choice = &problem->disjunctions[k / 2];
        int own = (int)(k % 2);
        pack->bans[pack->first_ban[choice->robot[own] + 1]++] =
            (ban){choice->robot[1 - own], -pp_lead_lag(choice, own, problem->least_scale),
                  pp_lead_lag(choice, 1 - own, problem->least_scale)};
    }
    return true;
}

/* Keeps the better of the two sets of starts in both. */
static bool keep_better(const packer *pack, double makespan, double *best, double *least) {
    bool keep = makespan <= *least && isfinite(makespan);
    memcpy(keep ? best : pack->starts, keep ? pack->starts : best,
           (size_t)pack->problem->robots * sizeof *best);
    *least = pp_least(*least, makespan);
    return keep;
}

/* Leaves the best starts in `best`, and returns their makespan. */
static double improve(packer *pack, int *order, double *best) {
    const pp_timing_problem *problem = pack->problem;
    const double most_work = 3e6;
    int robots = problem->robots;
    double least = INFINITY, bound = pp_makespan_bound(problem) + pp_timing_slack(problem);
    double affordable = most_work / (4.0 * robots + 24.0 * problem->count / robots);
    for (int round = 0; round < pp_clamp(affordable * 4 / robots, 1, 20.0 * robots) && least > bound;
         round++) {
        int from = random_below(pack, robots), to = random_below(pack, robots);
        if (isinf(least)) shuffle(pack, order, robots);
        move_in_order(order, from, to);
        if (!keep_better(pack, refit(pack, order, robots), best, &least)) move_in_order(order, to, from);
    }
    for (int round = 0; round < pp_least(affordable, 10.0 * robots) && least > bound && isfinite(least);
         round++) {
        int count = PP_MIN(2 + round % 3, robots);
        shuffle(pack, order, count);
        keep_better(pack, refit(pack, order, count), best, &least);
    }
    return least;
}

bool pp_greedy_schedule(const pp_timing_problem *problem, pp_schedule *schedule, pp_fault *fault) {
    pp_arena arena = {0};
    packer pack = {.problem = problem};
    int *order, robots = problem->robots;
    bool ok = list_bans(&pack, &arena, fault) && PP_NEW(&arena, pack.lengths, robots, fault) &&
              PP_NEW(&arena, pack.starts, robots, fault) && PP_NEW(&arena, order, robots, fault);
    for (int i = 0; ok && i < robots; i++)
        pack.lengths[order[i] = i] = problem->duration[i] * problem->least_scale[i];
    if (ok && isfinite(improve(&pack, order, schedule->starts))) {
        for (int d = 0; d < problem->count; d++) {
            const pp_disjunction *choice = &problem->disjunctions[d];
            double offset = schedule->starts[choice->robot[1]] - schedule->starts[choice->robot[0]];
            schedule->leaders[d] = (int8_t)(-offset - pp_lead_lag(choice, 1, problem->least_scale) >
                                            offset - pp_lead_lag(choice, 0, problem->least_scale));
        }
        ok = pp_schedule_from_leaders(schedule, problem, fault);
    }
    pp_arena_free(&arena);
    return ok;
}
