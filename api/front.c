#include "api/result.h"

double pp_front_size(const pp_front *front) { return front->size; }
const char *pp_front_size_text(const pp_front *front) { return front->size_text; }
int pp_front_group_count(const pp_front *front) { return front->factor_count; }

static const pp_factor *factor_or_none(const pp_front *front, int group) {
    static const pp_factor none = {0};
    return group >= 0 && group < front->factor_count ? &front->factors[group] : &none;
}

const int *pp_front_group_robots(const pp_front *front, int group, int *robot_count) {
    *robot_count = factor_or_none(front, group)->robot_count;
    return factor_or_none(front, group)->robots;
}

const double *pp_front_group_losses(const pp_front *front, int group, size_t *rows) {
    *rows = (size_t)factor_or_none(front, group)->size;
    return factor_or_none(front, group)->losses;
}

bool pp_visit_strategies(const pp_front *front, const char *first, size_t count, pp_strategy_visitor *visit,
                         const void *source, void *out, pp_fault *fault) {
    if (count == 0) return true;
    int *rows;
    if (!PP_ALLOC(rows, front->factor_count, fault)) return false;
    bool ok = pp_front_find(front, first, rows, fault);
    for (size_t k = 0; ok && k < count; k++) {
        if (k > 0 && !pp_front_next(front, rows))
            ok = pp_fail(fault, PP_FAULT_INPUT,
                         "%zu strategies were asked for, but the front ends after %zu of them", count, k);
        if (ok) visit(source, rows, k, out);
    }
    free(rows);
    return ok;
}

static void copy_losses(const void *source, const int *rows, size_t strategy, void *out) {
    const pp_front *front = source;
    for (int i = 0; i < front->robot_count; i++)
        ((double *)out)[strategy * front->robot_count + i] = pp_front_loss(front, rows, i);
}

static void copy_next_state(const void *source, const int *rows, size_t strategy, void *out) {
    const pp_front *front = source;
    for (int i = 0; i < front->robot_count; i++)
        ((int32_t *)out)[strategy * front->robot_count + i] =
            front->factors[front->factor_of[i]].next_positions[pp_front_cell(front, rows, i)];
}

pp_code pp_front_losses(const pp_front *front, const char *first, size_t count, double *losses,
                        pp_error *error) {
    pp_fault fault;
    return pp_conclude(PP_GIVEN(front, &fault) && PP_GIVEN(losses, &fault) &&
                           pp_visit_strategies(front, first, count, copy_losses, front, losses, &fault),
                       &fault, error);
}

pp_code pp_front_next_states(const pp_front *front, const char *first, size_t count, int32_t *states,
                             pp_error *error) {
    pp_fault fault;
    bool ok = PP_GIVEN(front, &fault) && PP_GIVEN(states, &fault) &&
              (front->factors->next_positions ||
               pp_fail(&fault, PP_FAULT_INPUT, "only a front from pp_query has first moves")) &&
              pp_visit_strategies(front, first, count, copy_next_state, front, states, &fault);
    return pp_conclude(ok, &fault, error);
}

void pp_front_free(pp_front *front) {
    if (!front) return;
    pp_arena_free(&front->arena);
    free(front);
}
