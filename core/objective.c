#include "core/objective.h"

#include "core/format.h"
#include "core/integers.h"

#include <math.h>

const char *const pp_aim_names[PP_AIM_COUNT] = {"pareto",   "sum",       "makespan",
                                                "weighted", "chebyshev", "lexicographic"};

static const double *row_losses(const pp_factor *factor, int row) {
    return factor->losses + (size_t)row * factor->robot_count;
}

void pp_front_extremes(const pp_front *front, double *ideal, double *nadir) {
    for (const pp_factor *factor = front->factors; factor < front->factors + front->factor_count; factor++)
        for (int m = 0; m < factor->robot_count; m++) {
            int robot = factor->robots[m];
            ideal[robot] = nadir[robot] = factor->losses[m];
            for (int row = 1; row < factor->size; row++) {
                ideal[robot] = fmin(ideal[robot], row_losses(factor, row)[m]);
                nadir[robot] = fmax(nadir[robot], row_losses(factor, row)[m]);
            }
        }
}

/* Rounding must not break a tie. */
static bool is_below(double a, double b) { return a < b - 1e-13 * fabs(b); }

static bool is_greatest_kind(const pp_aim *aim) {
    return aim->kind == PP_AIM_MAKESPAN || aim->kind == PP_AIM_CHEBYSHEV;
}

static double score(const pp_aim *aim, const double *ideal, const pp_factor *factor, int row) {
    double total = 0;
    for (int m = 0; m < factor->robot_count; m++) {
        int robot = factor->robots[m];
        double term = pp_aim_weight(aim, robot) *
                      (row_losses(factor, row)[m] - (aim->kind == PP_AIM_CHEBYSHEV ? ideal[robot] : 0));
        total = is_greatest_kind(aim) ? fmax(total, term) : total + term;
    }
    return total;
}

static double least_score(const pp_aim *aim, const double *ideal, const pp_factor *factor) {
    double least = score(aim, ideal, factor, 0);
    for (int row = 1; row < factor->size; row++) least = fmin(least, score(aim, ideal, factor, row));
    return least;
}

static int least_sum_within(const pp_aim *aim, const double *ideal, const pp_factor *factor, double bound) {
    const pp_aim sum = {.kind = PP_AIM_SUM};
    int best = -1;
    for (int row = 0; row < factor->size; row++)
        if (!is_below(bound, score(aim, ideal, factor, row)) &&
            (best < 0 || is_below(score(&sum, ideal, factor, row), score(&sum, ideal, factor, best))))
            best = row;
    return best;
}

/* The foremost robot whose losses in two rows differ decides between them. */
static int first_by_priority(const pp_aim *aim, const pp_factor *factor) {
    int best = 0;
    for (int row = 1; row < factor->size; row++) {
        const double *own = row_losses(factor, row), *known = row_losses(factor, best);
        int decider = -1;
        for (int m = 0; m < factor->robot_count; m++)
            if (own[m] != known[m] && (decider < 0 || pp_aim_weight(aim, factor->robots[m]) >
                                                          pp_aim_weight(aim, factor->robots[decider])))
                decider = m;
        if (decider >= 0 && own[decider] < known[decider]) best = row;
    }
    return best;
}

bool pp_aim_pick(const pp_aim *aim, const pp_front *front, int *rows, double *value, pp_fault *fault) {
    if (aim->kind == PP_AIM_LEXICOGRAPHIC) {
        int foremost = 0;
        for (int g = 0; g < front->factor_count; g++) rows[g] = first_by_priority(aim, &front->factors[g]);
        for (int i = 1; i < front->robot_count; i++)
            if (pp_aim_weight(aim, i) > pp_aim_weight(aim, foremost)) foremost = i;
        *value = pp_front_loss(front, rows, foremost);
        return true;
    }
    double *ideal;
    if (!PP_ALLOC(ideal, 2 * (size_t)front->robot_count, fault)) return false;
    pp_front_extremes(front, ideal, ideal + front->robot_count);
    for (int i = 0; aim->ideal && i < front->robot_count; i++) ideal[i] = fmin(ideal[i], aim->ideal[i]);
    *value = 0;
    for (int g = 0; g < front->factor_count; g++) {
        double least = least_score(aim, ideal, &front->factors[g]);
        *value = is_greatest_kind(aim) ? fmax(*value, least) : *value + least;
    }
    /* Under a greatest term, a group that is not the bottleneck has slack to lower its sum with. */
    for (int g = 0; g < front->factor_count; g++)
        rows[g] =
            least_sum_within(aim, ideal, &front->factors[g],
                             is_greatest_kind(aim) ? *value : least_score(aim, ideal, &front->factors[g]));
    *value = pp_tidy_sum(*value);
    free(ideal);
    return true;
}

bool pp_front_keep(pp_front *front, const int *rows, pp_fault *fault) {
    for (int g = 0; g < front->factor_count; g++) {
        pp_factor *factor = &front->factors[g];
        size_t skipped = (size_t)rows[g] * factor->robot_count;
        factor->size = 1;
        factor->losses += skipped;
        if (!factor->first_key) continue;
        factor->first_key += skipped;
        factor->keys += factor->first_key[0];
        for (int m = factor->robot_count; m >= 0; m--) factor->first_key[m] -= factor->first_key[0];
    }
    return pp_front_index(front, fault);
}

static bool exact_weights(const double *weights, const int64_t *units, int count, uint64_t *whole) {
    int64_t common_unit = 0, common = 0;
    for (int k = 0; k < count; k++) common_unit = pp_gcd(common_unit, units[k]);
    for (int k = 0; k < count; k++) {
        double millionths = round(weights[k] * 1e6);
        int64_t product;
        if (millionths / 1e6 != weights[k] || millionths > 0x1p53 ||
            __builtin_mul_overflow((int64_t)millionths, units[k] / PP_MAX(common_unit, 1), &product))
            return false;
        whole[k] = (uint64_t)product;
        common = pp_gcd(common, product);
    }
    bool small = true;
    for (int k = 0; k < count; k++) small &= (whole[k] /= (uint64_t)PP_MAX(common, 1)) < 1ULL << 62;
    return small;
}

void pp_whole_weights(const double *weights, const int64_t *units, int count, uint64_t *whole) {
    if (exact_weights(weights, units, count, whole)) return;
    double largest = 0;
    for (int k = 0; k < count; k++) largest = fmax(largest, weights[k] * (double)units[k]);
    for (int k = 0; k < count; k++) {
        double product = weights[k] * (double)units[k];
        whole[k] = product > 0 ? (uint64_t)fmax(1, round(product / largest * 0x1p61)) : 0;
    }
}
