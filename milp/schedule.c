#include "milp/schedule.h"

#include "core/simplex.h"

#include <string.h>

bool pp_schedule_init(pp_schedule *schedule, const pp_timing_problem *problem, pp_arena *arena,
                      pp_fault *fault) {
    schedule->makespan = INFINITY;
    return PP_NEW(arena, schedule->starts, problem->robots, fault) &&
           PP_COPY(arena, schedule->scales, problem->least_scale, problem->robots, fault) &&
           PP_NEW(arena, schedule->leaders, problem->count, fault);
}

/* The unknowns are the starts, the scales and the makespan, with times counted in units of the horizon. */
typedef struct {
    const pp_timing_problem *problem;
    const int8_t *leaders;
    const double *x;
    bool first;
    double worst;
    int columns[4];
    double factors[4];
} inspection;

static void inspect(inspection *look, const int columns[4], const double factors[4], double bound) {
    double shortfall = bound;
    for (int k = 0; k < 4; k++) shortfall -= factors[k] * look->x[columns[k]];
    if (shortfall <= pp_most(look->worst, 1e-13) || (look->first && look->worst > 0)) return;
    look->worst = shortfall;
    memcpy(look->columns, columns, sizeof look->columns);
    memcpy(look->factors, factors, sizeof look->factors);
}

static double find_broken(void *user, const double *x, bool first, double *normal) {
    inspection *look = user;
    const pp_timing_problem *problem = look->problem;
    int n = problem->robots;
    double unit = problem->horizon;
    look->x = x, look->first = first, look->worst = 0;
    for (int i = 0; i < n; i++) {
        inspect(look, (int[4]){2 * n, i, n + i}, (double[4]){1, -1, -problem->duration[i] / unit}, 0);
        inspect(look, (int[4]){n + i}, (double[4]){-1}, -problem->most_scale[i]);
    }
    for (int d = 0; d < problem->count; d++) {
        const pp_disjunction *choice = &problem->disjunctions[d];
        const pp_lead *lead = &choice->leads[look->leaders[d]];
        int leader = choice->robot[look->leaders[d]], follower = choice->robot[1 - look->leaders[d]];
        for (int h = 0; h < lead->count; h++)
            inspect(look, (int[4]){follower, n + follower, leader, n + leader},
                    (double[4]){1, lead->handovers[h].entered / unit, -1, -lead->handovers[h].cleared / unit},
                    0);
    }
    memset(normal, 0, (2 * (size_t)n + 1) * sizeof *normal);
    for (int k = 0; k < 4 && look->worst > 0; k++) normal[look->columns[k]] += look->factors[k];
    return look->worst;
}

static bool choose_scales(pp_schedule *schedule, const pp_timing_problem *problem, pp_fault *fault) {
    const double tie_break = 1e-9; /* among equal makespans, the least sum of completions */
    size_t n = (size_t)problem->robots, unknowns = 2 * n + 1;
    double *cost;
    if (!PP_ALLOC(cost, 3 * unknowns, fault)) return false;
    double *lower = cost + unknowns, *x = lower + unknowns;
    for (size_t i = 0; i < n; i++) {
        cost[i] = tie_break;
        cost[n + i] = tie_break * (problem->duration[i] / problem->horizon + 1e-6);
        lower[n + i] = problem->least_scale[i];
    }
    cost[2 * n] = 1;
    inspection look = {.problem = problem, .leaders = schedule->leaders};
    bool feasible, ok = pp_solve_programme(
                       &(pp_programme){(int)unknowns, cost, lower, find_broken, &look, problem->control}, x,
                       &feasible, fault);
    for (size_t i = 0; ok && feasible && i < n; i++) {
        double round_scale = round(x[n + i] * 1e6) / 1e6,
               scale = fabs(round_scale - x[n + i]) < 1e-13 ? round_scale : x[n + i];
        schedule->scales[i] = pp_clamp(scale, problem->least_scale[i], problem->most_scale[i]);
    }
    free(cost);
    return ok;
}

/* Longest paths, by Bellman and Ford. False if the robots wait for each other in a circle. */
static bool push_starts(pp_schedule *schedule, const pp_timing_problem *problem) {
    double *starts = schedule->starts, slack = 4 * pp_timing_slack(problem);
    memset(starts, 0, (size_t)problem->robots * sizeof *starts);
    for (int round = 0; round <= problem->robots; round++) {
        bool moved = false;
        for (int d = 0; d < problem->count; d++) {
            const pp_disjunction *choice = &problem->disjunctions[d];
            int k = schedule->leaders[d] != 0;
            double earliest = starts[choice->robot[k]] + pp_lead_lag(choice, k, schedule->scales);
            if (isinf(earliest)) return false;
            if (earliest <= starts[choice->robot[1 - k]] + slack) continue;
            starts[choice->robot[1 - k]] = earliest;
            moved = true;
        }
        if (!moved) return true;
    }
    return false;
}

bool pp_schedule_from_leaders(pp_schedule *schedule, const pp_timing_problem *problem, pp_fault *fault) {
    bool scalable = false;
    for (int i = 0; i < problem->robots; i++) scalable |= pp_is_scalable(problem, i);
    if (scalable && !choose_scales(schedule, problem, fault)) return false;
    schedule->makespan = push_starts(schedule, problem) ? 0 : INFINITY;
    for (int i = 0; i < problem->robots; i++)
        schedule->makespan =
            pp_most(schedule->makespan, schedule->starts[i] + schedule->scales[i] * problem->duration[i]);
    return true;
}

/* The least makespan of two robots alone, if robot k leads: each handover is on a chain from 0 to the end. */
static double pair_bound(const pp_timing_problem *problem, const pp_disjunction *choice, int k) {
    const pp_lead *lead = &choice->leads[k];
    int follower = choice->robot[1 - k];
    double bound = lead->barred ? INFINITY : 0;
    for (int h = 0; h < lead->count; h++)
        bound = pp_most(bound, problem->least_scale[choice->robot[k]] * lead->handovers[h].cleared +
                                   problem->least_scale[follower] *
                                       (problem->duration[follower] - lead->handovers[h].entered));
    return bound;
}

double pp_makespan_bound(const pp_timing_problem *problem) {
    double bound = 0;
    for (int i = 0; i < problem->robots; i++)
        bound = pp_most(bound, problem->least_scale[i] * problem->duration[i]);
    for (int d = 0; d < problem->count; d++)
        bound = pp_most(bound, pp_least(pair_bound(problem, &problem->disjunctions[d], 0),
                                        pair_bound(problem, &problem->disjunctions[d], 1)));
    return bound;
}

/* A robot that no forced order puts before another could go last, and one that none puts after could go
 * first. */
int pp_find_deadlocked(const pp_timing_problem *problem, int *robots) {
    enum { LEADS = 1, FOLLOWS = 2, STAYS = 4 };
    int count = problem->robots;
    for (int d = 0; d < problem->count; d++) {
        const pp_disjunction *choice = &problem->disjunctions[d];
        if (!choice->leads[0].barred || !choice->leads[1].barred) continue;
        memcpy(robots, choice->robot, sizeof choice->robot);
        return 2;
    }
    for (int i = 0; i < problem->robots; i++) robots[i] = STAYS;
    for (int before = count + 1; count < before;) {
        for (int d = 0; d < 2 * problem->count; d++) {
            const pp_disjunction *choice = &problem->disjunctions[d / 2];
            int *follower = &robots[choice->robot[d % 2]], *leader = &robots[choice->robot[1 - d % 2]];
            if (choice->leads[d % 2].barred && (*leader & *follower & STAYS))
                *leader |= LEADS, *follower |= FOLLOWS;
        }
        before = count, count = 0;
        for (int i = 0; i < problem->robots; i++)
            count += (robots[i] = robots[i] == (STAYS | LEADS | FOLLOWS) ? STAYS : 0) != 0;
    }
    for (int i = 0, kept = 0; i < problem->robots; i++)
        if (robots[i]) robots[kept++] = i;
    return count;
}
