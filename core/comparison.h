/* A front beside what single objectives pick from it. */
#pragma once

#include "core/objective.h"
#include "core/support.h"

typedef struct {
    pp_aim aim;
    int *order; /* for a lexicographic pick: the robots, foremost first */
    int *rows;
    const char *strategy; /* its decimal index */
    double *losses;       /* by robot */
    double value;
} pp_choice;

typedef struct {
    double *ideal, *nadir; /* by robot */
    double **weights;      /* by factor, as pp_find_supports gives them */
    /* Sum, makespan, weighted if there are weights, and Chebyshev; then every order of priority or, for more
     * than five robots, one with each of the first 200 robots first. */
    pp_choice *choices;
    int choice_count;
} pp_overview;

/* The front must not be empty. `weights` may be NULL. */
bool pp_survey_front(const pp_front *front, const double *weights, pp_control *control, pp_arena *arena,
                     pp_overview *overview, pp_fault *fault);

static inline bool pp_row_is_supported(const pp_overview *overview, const pp_front *front, int group,
                                       int row) {
    return overview->weights[group][(size_t)row * front->factors[group].robot_count] > 0;
}

static inline bool pp_strategy_is_supported(const pp_overview *overview, const pp_front *front,
                                            const int *rows) {
    for (int g = 0; g < front->factor_count; g++)
        if (!pp_row_is_supported(overview, front, g, rows[g])) return false;
    return true;
}
