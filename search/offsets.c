#include "search/offsets.h"

#include "core/integers.h"
#include "search/offset_search.h"

/* Robots that are linked by disjunctions, and solved together. */
typedef struct {
    const pp_timing_problem *problem;
    const int *parent;
    int root;
    int *member_of; /* by robot */
    double tick;
    bool cautious;
} part;

static bool in_part(const part *own, int robot) { return own->parent[robot] == own->root; }
static bool holds_pair(const part *own, const int *pair) {
    return in_part(own, pair[0]) && in_part(own, pair[1]);
}

/* The lengths, then both lags of each disjunction. */
static double nth_time(const pp_timing_problem *problem, int k) {
    if (k < problem->robots) return problem->duration[k] * problem->least_scale[k];
    k -= problem->robots;
    return pp_lead_lag(&problem->disjunctions[k / 2], k % 2, problem->least_scale);
}

/* The largest decimal that divides every time, if the horizon is not too many of those. */
static double choose_tick(const pp_timing_problem *problem) {
    double finest = pp_most(problem->horizon, 1e-9) / (PP_MOST_TICKS - 4.0 * problem->robots), scale = 1;
    for (int digits = 0; digits <= 9 && problem->horizon * scale < 1e10; digits++, scale *= 10) {
        int64_t common = 0;
        int k = 0, count = problem->robots + 2 * problem->count;
        for (; k < count; k++) {
            double time = fabs(nth_time(problem, k)) * scale;
            if (isinf(time)) continue;
            if (fabs(time - round(time)) > pp_timing_slack(problem) * scale) break;
            common = pp_gcd(common, llround(time));
        }
        if (k == count) return pp_most((double)common / scale, finest);
    }
    return finest;
}

static int32_t ticks(const part *own, double time, bool upwards) {
    const double noise = 1e-3;
    return isinf(time)
               ? 2 * PP_MOST_TICKS
               : (int32_t)(upwards ? ceil(time / own->tick - noise) : floor(time / own->tick + noise));
}

static pp_gap_ban ban_of(const part *own, const pp_disjunction *choice, int k) {
    const double *scales = own->problem->least_scale;
    return (pp_gap_ban){-ticks(own, pp_lead_lag(choice, 1 - k, scales), own->cautious),
                        ticks(own, pp_lead_lag(choice, k, scales), own->cautious),
                        own->member_of[choice->robot[k]], own->member_of[choice->robot[1 - k]]};
}

static bool to_ticks(const part *own, pp_arena *arena, pp_offset_problem *out, pp_fault *fault) {
    const pp_timing_problem *problem = own->problem;
    for (int i = own->root; i < problem->robots; i++)
        if (in_part(own, i)) own->member_of[i] = out->robots++;
    int n = out->robots, bans = 0;
    if (!PP_NEW(arena, out->length, n, fault) || !PP_NEW(arena, out->first_ban, (size_t)n * n + 2, fault))
        return false;
    for (int i = own->root; i < problem->robots; i++)
        if (in_part(own, i)) out->length[own->member_of[i]] = ticks(own, nth_time(problem, i), false);
    for (int d = 0; d < 2 * problem->count; d++) {
        const int *pair = problem->disjunctions[d / 2].robot;
        if (holds_pair(own, pair))
            out->first_ban[own->member_of[pair[d % 2]] * n + own->member_of[pair[1 - d % 2]] + 2]++, bans++;
    }
    pp_counts_to_offsets(out->first_ban, n * n);
    if (!PP_NEW(arena, out->bans, bans, fault)) return false;
    for (int d = 0; d < 2 * problem->count; d++) {
        int k = d % 2; /* seen from the second robot, the bans come in reverse */
        const pp_disjunction *choice = &problem->disjunctions[k ? problem->count - 1 - d / 2 : d / 2];
        if (!holds_pair(own, choice->robot)) continue;
        pp_gap_ban ban = ban_of(own, choice, k);
        out->bans[out->first_ban[ban.from * n + ban.to + 1]++] = ban;
    }
    return true;
}

static bool solve_part(const part *own, const double *starts, pp_control *control, pp_offset_outcome *outcome,
                       bool *has_schedule, pp_fault *fault) {
    const pp_timing_problem *problem = own->problem;
    pp_arena arena = {0};
    pp_offset_problem whole = {0};
    pp_offset_answer answer = {.makespan =
                                   starts ? 0 : ticks(own, problem->horizon, true) + problem->robots + 1};
    for (int i = own->root; starts && i < problem->robots; i++)
        if (in_part(own, i))
            answer.makespan = PP_MAX(answer.makespan, ticks(own, starts[i] + nth_time(problem, i), false));
    int32_t enough = ticks(own, outcome->bound, false);
    bool ok = answer.makespan <= enough ||
              (to_ticks(own, &arena, &whole, fault) && PP_NEW(&arena, answer.starts, whole.robots, fault) &&
               pp_search_offsets(&whole, enough, control, &answer, fault));
    for (int d = 0; outcome->leaders && answer.improved && d < problem->count; d++) {
        if (!in_part(own, problem->disjunctions[d].robot[0])) continue;
        pp_gap_ban ban = ban_of(own, &problem->disjunctions[d], 0);
        outcome->leaders[d] = (int8_t)(answer.starts[ban.to] - answer.starts[ban.from] < ban.high);
    }
    *has_schedule = starts || answer.improved;
    if (ok && *has_schedule && !own->cautious)
        outcome->bound = pp_most(outcome->bound, answer.makespan * own->tick);
    outcome->nodes += (double)answer.nodes;
    pp_arena_free(&arena);
    return ok;
}

/* A search that is stopped proves nothing. So a large part first gets a bound: the optimum of its longest
 * robots alone. */
static bool bound_by_sample(part own, const double *starts, pp_control *control, pp_offset_outcome *outcome,
                            pp_fault *fault) {
    enum { SAMPLE = 12, LARGE = 16 };
    int *sample, robots = own.problem->robots, members = 0;
    for (int i = 0; i < robots; i++) members += in_part(&own, i);
    if (members < LARGE) return true;
    if (!PP_ALLOC(sample, robots, fault)) return false;
    for (int i = 0; i < robots; i++) sample[i] = -1;
    for (int k = 0; k < SAMPLE; k++) {
        int longest = -1;
        for (int i = 0; i < robots; i++)
            if (in_part(&own, i) && sample[i] < 0 &&
                (longest < 0 || nth_time(own.problem, i) > nth_time(own.problem, longest)))
                longest = i;
        sample[PP_MAX(longest, 0)] = own.root;
    }
    own.parent = sample;
    pp_offset_outcome alone = {.bound = outcome->bound};
    bool ok = solve_part(&own, starts, control, &alone, &alone.has_schedule, fault);
    outcome->bound = alone.bound;
    outcome->nodes += alone.nodes;
    free(sample);
    return ok;
}

bool pp_solve_offsets(const pp_timing_problem *problem, const double *starts, bool cautious,
                      pp_control *control, pp_offset_outcome *outcome, pp_fault *fault) {
    int *parent, robots = problem->robots;
    if (!PP_ALLOC(parent, 3 * (size_t)robots, fault)) return false;
    for (int i = 0; i < robots; i++) parent[i] = i;
    for (int d = 0; d < problem->count; d++)
        pp_unite(parent, problem->disjunctions[d].robot[0], problem->disjunctions[d].robot[1]);
    for (int i = 0; i < robots; i++) parent[i] = pp_find_root(parent, i);
    part own = {.problem = problem,
                .parent = parent,
                .member_of = parent + robots,
                .tick = choose_tick(problem),
                .cautious = cautious};
    bool ok = true, known = outcome->has_schedule, has_schedule = true;
    int *known_end = own.member_of + robots; /* by root, in ticks */
    for (int i = 0; known && i < robots; i++)
        known_end[parent[i]] =
            PP_MAX(known_end[parent[i]], ticks(&own, starts[i] + nth_time(problem, i), false));
    for (; own.root < robots && has_schedule; own.root++) {
        if (parent[own.root] != own.root ||
            (known && known_end[own.root] <= ticks(&own, outcome->bound, false)))
            continue;
        has_schedule = known;
        ok = ok && bound_by_sample(own, known ? starts : NULL, control, outcome, fault) &&
             solve_part(&own, known ? starts : NULL, control, outcome, &has_schedule, fault);
    }
    outcome->has_schedule = has_schedule;
    free(parent);
    return ok;
}
