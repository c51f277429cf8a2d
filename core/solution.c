#include "core/solution.h"

const char *const pp_status_names[PP_STATUS_COUNT] = {"optimal", "feasible", "infeasible", "unknown"};

void pp_solution_drop_fields(pp_solution *solution) {
    for (int g = 0; solution->fields && g < solution->front.factor_count; g++)
        pp_field_free(&solution->fields[g]);
    solution->fields = NULL;
}

void pp_solution_free(pp_solution *solution) {
    pp_solution_drop_fields(solution);
    for (int row = 0; solution->laws.costs && row < solution->front.factors->size; row++)
        pp_costs_free(&solution->laws.costs[row]);
    pp_arena_free(&solution->front.arena);
}

bool pp_solution_is_comparable(const pp_solution *solution, pp_fault *fault) {
    if (pp_is_scheduled(solution) || pp_is_boxed(solution))
        return pp_fail(fault, PP_FAULT_INPUT,
                       "--method %s gives one schedule and no front, so there is nothing to compare; use the "
                       "view 'gantt'",
                       solution->method);
    if (pp_is_free(solution))
        return pp_fail(fault, PP_FAULT_INPUT,
                       "--method free-space only samples the front, so there is nothing to compare; use the "
                       "view 'front'");
    if (solution->front.size == 0)
        return pp_fail(fault, PP_FAULT_INPUT, "the result holds no strategy to compare");
    return solution->aim.kind == PP_AIM_PARETO ||
           pp_fail(fault, PP_FAULT_INPUT,
                   "the result holds only what the objective %s picked; solve without --objective to compare",
                   pp_aim_names[solution->aim.kind]);
}
