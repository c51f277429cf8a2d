/* Single objectives, and the strategy that each picks from a front. */
#pragma once

#include "core/front.h"

typedef enum {
    PP_AIM_PARETO,
    PP_AIM_SUM,
    PP_AIM_MAKESPAN, /* the greatest loss */
    PP_AIM_WEIGHTED,
    PP_AIM_CHEBYSHEV,     /* the greatest weighted distance from the ideal point */
    PP_AIM_LEXICOGRAPHIC, /* robot by robot, by falling weight and then by index */
    PP_AIM_COUNT,
} pp_aim_kind;

extern const char *const pp_aim_names[PP_AIM_COUNT];

typedef struct {
    pp_aim_kind kind;
    const double *weights; /* by robot; NULL for all ones */
    const double *ideal;   /* by robot, or NULL: least losses that the front at hand may not show */
} pp_aim;

static inline double pp_aim_weight(const pp_aim *aim, int robot) {
    return aim->weights ? aim->weights[robot] : 1;
}

static inline bool pp_aim_is_sum(const pp_aim *aim) {
    return aim->kind == PP_AIM_SUM || aim->kind == PP_AIM_WEIGHTED;
}

/* The rest needs a front that is not empty. */

/* Each robot's least and greatest loss. */
void pp_front_extremes(const pp_front *front, double *ideal, double *nadir);

/* Picks the best strategy, group by group, and gives its value. Ties go to the least sum, then to
 * the first. */
bool pp_aim_pick(const pp_aim *aim, const pp_front *front, int *rows, double *value, pp_fault *fault);

/* Leaves the front with just that strategy. */
bool pp_front_keep(pp_front *front, const int *rows, pp_fault *fault);

/* Whole numbers below 2^62 in the proportions of weights[k] * units[k]. They are exact for weights of up
 * to six decimals that allow it. None becomes 0 that was not. */
void pp_whole_weights(const double *weights, const int64_t *units, int count, uint64_t *whole);
