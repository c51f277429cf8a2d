#include "search/boxes.h"

#include "search/hasten.h"
#include "search/tangles.h"
#include "search/untangle.h"

typedef struct {
    pp_fleet *fleet;
    pp_tangles tangles;
    pp_loom *looms;        /* by worker */
    pp_untangled *results; /* by tangle */
    atomic_size_t first_stuck;
    pp_rota rota;
    double makespan; /* of the plan so far */
    pp_fleet_plan *plan;
    pp_arena arena;
} planner;

static bool set_up_looms(planner *run, int threads, pp_fault *fault) {
    size_t robots = (size_t)run->fleet->robots;
    if (!PP_NEW(&run->arena, run->looms, threads, fault)) return false;
    for (pp_loom *loom = run->looms; loom < run->looms + threads; loom++) {
        loom->fleet = run->fleet;
        if (!PP_NEW(&run->arena, loom->team, robots, fault) ||
            !PP_NEW(&run->arena, loom->cells, robots, fault) ||
            !PP_NEW(&run->arena, loom->column_of, robots, fault) ||
            !PP_NEW(&run->arena, loom->obstructions, robots, fault))
            return false;
        for (size_t i = 0; i < robots; i++) loom->team[i] = -1;
    }
    return true;
}

/* Each tangle refines only the diagrams among its own robots. */
static bool untangle(void *data, const pp_task *task) {
    planner *run = data;
    const int32_t *first = run->tangles.first + task->index;
    pp_loom *loom = &run->looms[task->worker];
    loom->task = task;
    size_t stuck = atomic_load(&run->first_stuck);
    if (stuck < task->index) return true;
    if (!pp_untangle(loom, run->tangles.robots + first[0], first[1] - first[0], &run->results[task->index]))
        return false;
    while (run->results[task->index].is_stuck && task->index < stuck &&
           !atomic_compare_exchange_weak(&run->first_stuck, &stuck, task->index))
        continue;
    return true;
}

static bool hasten_all(planner *run, const int *robots, int count, const pp_task *task) {
    const int most_passes = 4;
    bool helped = true;
    for (int pass = 0; helped && pass < (count > 1 ? most_passes : 1); pass++) {
        helped = false;
        for (int k = 0; k < count; k++) {
            bool own = false;
            bool is_late = pp_rota_arrival(&run->rota, robots[k]) >
                           pp_trace_duration(&run->fleet->traces[robots[k]]) * (1 + 1e-12);
            if (is_late &&
                (!pp_hasten(&run->rota, robots[k], &own, task->fault) || !pp_task_may_continue(task)))
                return false;
            helped |= own;
        }
    }
    return true;
}

static bool place_everyone(planner *run, const pp_task *task, double *makespan) {
    pp_rota_free(&run->rota);
    if (!pp_rota_init(&run->rota, run->fleet, task->fault)) return false;
    *makespan = 0;
    for (int t = 0; t < run->tangles.count; t++) {
        const pp_strand *tangle = &run->results[t].strand;
        if (!pp_rota_place(&run->rota, tangle, task->fault) ||
            !hasten_all(run, tangle->robots.items, (int)tangle->robots.count, task))
            return false;
        for (size_t k = 0; k < tangle->robots.count; k++) {
            pp_rota_note_leaving(&run->rota, tangle->robots.items[k]);
            *makespan = pp_most(*makespan, pp_rota_arrival(&run->rota, tangle->robots.items[k]));
        }
    }
    return true;
}

static bool make_rota(void *data, const pp_task *task) {
    planner *run = data;
    double makespan;
    if (!place_everyone(run, task, &makespan)) return false;
    if (makespan > run->makespan) return true;
    run->makespan = makespan;
    run->plan->milestones.count = 0;
    for (int i = 0; i < run->fleet->robots; i++)
        if (!pp_rota_milestones(&run->rota, i, &run->plan->milestones, task->fault)) return false;
    return true;
}

static bool refine_diagram(void *data, const pp_task *task) {
    const planner *run = data;
    bool did;
    return pp_diagram_refine(run->fleet, &run->fleet->diagrams.items[task->index], task, &did);
}

/* A robot that waits for a large box could often follow the other through it. So such boxes are split until
 * they are about as large as the robots, and further while the makespan is long and that shortens it. */
static bool time_plan(planner *run, pp_control *control, pp_fault *fault) {
    const int most_rounds = 16;
    double bound = 0, share = 2, before = INFINITY;
    for (int i = 0; i < run->fleet->robots; i++)
        bound = pp_most(bound, pp_trace_duration(&run->fleet->traces[i]));
    for (int round = 0; pp_parallel_for(control, "timing", 1, make_rota, run, fault); round++) {
        while (round < most_rounds && !pp_rota_doubt_waits(&run->rota, share)) {
            if (!(run->makespan >= 1.5 * bound && run->makespan < 0.95 * before)) return true;
            before = run->makespan;
            share /= 2;
        }
        if (round == most_rounds) return true;
        if (!pp_parallel_for(control, "refining", run->fleet->diagrams.count, refine_diagram, run, fault))
            return false;
    }
    return false;
}

static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static bool conclude(planner *run, pp_control *control, pp_fault *fault) {
    pp_fleet_plan *plan = run->plan;
    size_t stuck = atomic_load(&run->first_stuck);
    if (stuck < (size_t)run->tangles.count) {
        const pp_strand *strand = &run->results[stuck].strand;
        if (!PP_APPEND(plan->stuck, strand->robots.items, strand->robots.count, fault)) return false;
        if (plan->stuck.items) qsort(plan->stuck.items, plan->stuck.count, sizeof(int), ascending);
        return true;
    }
    for (int k = 0; k < control->threads; k++) plan->nodes += (double)run->looms[k].nodes;
    for (int t = 0; t < run->tangles.count; t++)
        plan->most_coupled = PP_MAX(plan->most_coupled, run->results[t].most_coupled);
    return time_plan(run, control, fault);
}

bool pp_plan_fleet(pp_fleet *fleet, pp_control *control, pp_fleet_plan *plan, pp_fault *fault) {
    planner run = {.fleet = fleet, .first_stuck = SIZE_MAX, .makespan = INFINITY, .plan = plan};
    *plan = (pp_fleet_plan){0};
    bool ok = pp_find_tangles(fleet, &run.arena, &run.tangles, fault) &&
              set_up_looms(&run, control->threads, fault) &&
              PP_NEW(&run.arena, run.results, run.tangles.count, fault) &&
              pp_parallel_for(control, "searching", (size_t)run.tangles.count, untangle, &run, fault) &&
              conclude(&run, control, fault);
    for (int t = 0; run.results && t < run.tangles.count; t++) pp_strand_free(&run.results[t].strand);
    pp_rota_free(&run.rota);
    pp_arena_free(&run.arena);
    return ok;
}
