#include "api/result.h"

#include "core/comparison.h"

struct pp_comparison {
    const pp_front *front;
    pp_overview overview;
    pp_pick *picks;
    pp_arena arena;
};

static bool compare(const pp_result *result, const pp_options *given, pp_comparison *comparison,
                    pp_fault *fault) {
    const pp_front *front = comparison->front = &result->solution.front;
    pp_overview *overview = &comparison->overview;
    pp_options options;
    pp_control control;
    const double *weights;
    if (!pp_accept_options(given, &options, &control, fault) ||
        !pp_accept_weights(&options, result->scene, &comparison->arena, &weights, fault) ||
        !pp_solution_is_comparable(&result->solution, fault) ||
        !pp_survey_front(front, weights, &control, &comparison->arena, overview, fault) ||
        !PP_NEW(&comparison->arena, comparison->picks, overview->choice_count, fault))
        return false;
    for (int k = 0; k < overview->choice_count; k++) {
        const pp_choice *choice = &overview->choices[k];
        comparison->picks[k] = (pp_pick){(pp_objective)choice->aim.kind,
                                         choice->order ? NULL : choice->aim.weights,
                                         choice->order,
                                         choice->strategy,
                                         choice->losses,
                                         choice->value};
    }
    return true;
}

pp_code pp_compare(const pp_result *result, const pp_options *options, pp_comparison **comparison,
                   pp_error *error) {
    pp_fault fault;
    pp_comparison *made = NULL;
    bool ok = pp_accept_result(result, &fault) && PP_GIVEN(comparison, &fault) && PP_ALLOC(made, 1, &fault) &&
              compare(result, options, made, &fault);
    if (!ok) pp_comparison_free(made);
    if (comparison) *comparison = ok ? made : NULL;
    return pp_conclude(ok, &fault, error);
}

void pp_comparison_free(pp_comparison *comparison) {
    if (!comparison) return;
    pp_arena_free(&comparison->arena);
    free(comparison);
}

const double *pp_comparison_ideal(const pp_comparison *comparison) { return comparison->overview.ideal; }
const double *pp_comparison_nadir(const pp_comparison *comparison) { return comparison->overview.nadir; }

const pp_pick *pp_comparison_pick(const pp_comparison *comparison, int index) {
    return index >= 0 && index < comparison->overview.choice_count ? &comparison->picks[index] : NULL;
}

const double *pp_comparison_group_weights(const pp_comparison *comparison, int group) {
    return group >= 0 && group < comparison->front->factor_count ? comparison->overview.weights[group] : NULL;
}

static void copy_weights(const void *source, const int *rows, size_t strategy, void *out) {
    const pp_comparison *comparison = source;
    const pp_front *front = comparison->front;
    const bool supported = pp_strategy_is_supported(&comparison->overview, front, rows);
    for (int i = 0; i < front->robot_count; i++)
        ((double *)out)[strategy * front->robot_count + i] =
            supported ? comparison->overview.weights[front->factor_of[i]][pp_front_cell(front, rows, i)] : 0;
}

pp_code pp_comparison_weights(const pp_comparison *comparison, const char *first, size_t count,
                              double *weights, pp_error *error) {
    pp_fault fault;
    bool ok = PP_GIVEN(comparison, &fault) && PP_GIVEN(weights, &fault) &&
              pp_visit_strategies(comparison->front, first, count, copy_weights, comparison, weights, &fault);
    return pp_conclude(ok, &fault, error);
}
