#include "roadmap/cubic.h"

#include "roadmap/kinematics.h"

#include <string.h>

bool pp_cubic_init(pp_cubic *cubic, size_t count, int width, pp_arena *arena, pp_fault *fault) {
    *cubic = (pp_cubic){.width = width};
    return PP_NEW(arena, cubic->times, count, fault) && PP_NEW(arena, cubic->values, count * width, fault) &&
           PP_NEW(arena, cubic->rates, count * width, fault);
}

void pp_cubic_append(pp_cubic *cubic, double time, const double *values, const double *rates) {
    int knot = cubic->count++;
    cubic->times[knot] = time;
    memcpy(pp_cubic_values(cubic, knot), values, cubic->width * sizeof *values);
    if (rates) memcpy(pp_cubic_rates(cubic, knot), rates, cubic->width * sizeof *rates);
}

void pp_cubic_state(const pp_cubic *cubic, int piece, double fraction, pp_kinetic_state *state) {
    const int width = cubic->width;
    const double *from = pp_cubic_values(cubic, piece), *to = from + width;
    const double *first = pp_cubic_rates(cubic, piece), *last = first + width;
    double span = pp_cubic_span(cubic, piece), rest = 1 - fraction;
    for (int c = 0; c < width; c++) {
        if (span == 0) {
            state->position[c] = from[c];
            state->velocity[c] = state->acceleration[c] = 0;
            continue;
        }
        double mean = (to[c] - from[c]) / span, early = first[c] - mean, late = last[c] - mean;
        state->position[c] =
            rest == 0 ? to[c] : pp_hermite(from[c], span * first[c], to[c], span * last[c], fraction);
        state->velocity[c] = rest * first[c] + fraction * last[c] - 3 * fraction * rest * (early + late);
        state->acceleration[c] = ((6 * fraction - 4) * early + (6 * fraction - 2) * late) / span;
    }
}

/* One equation for the rates: before, at and after a knot they weigh as much as the mean rates of two
 * neighbouring pieces do. */
typedef struct {
    double before, at, after;
    int piece; /* the first of the two */
    double means[2];
} equation;

static equation equation_at(const pp_cubic *cubic, int knot) {
    int last = cubic->count - 1, piece = PP_MIN(PP_MAX(knot - 1, 0), last - 2);
    double a = pp_cubic_span(cubic, piece), b = pp_cubic_span(cubic, piece + 1), both = a + b;
    if (knot > 0 && knot < last) return (equation){b, 2 * both, a, piece, {3 * b, 3 * a}};
    if (last == 2) return knot == 0 ? (equation){0, 1, 1, 0, {2, 0}} : (equation){1, 1, 0, 0, {0, 2}};
    return knot == 0 ? (equation){0, b, both, piece, {(a + 2 * both) * b / both, a * a / both}}
                     : (equation){both, a, 0, piece, {b * b / both, (b + 2 * both) * a / both}};
}

static double mean_rate(const pp_cubic *cubic, int piece, int c) {
    return (pp_cubic_values(cubic, piece + 1)[c] - pp_cubic_values(cubic, piece)[c]) /
           pp_cubic_span(cubic, piece);
}

bool pp_cubic_fit_spline(pp_cubic *cubic, pp_fault *fault) {
    const int width = cubic->width;
    for (int c = 0; cubic->count == 2 && c < width; c++)
        cubic->rates[c] = cubic->rates[width + c] = mean_rate(cubic, 0, c);
    if (cubic->count <= 2) return true;
    double *carry; /* by knot: how much of the next rate is still in its own, after elimination */
    if (!PP_ALLOC(carry, cubic->count, fault)) return false;
    for (int k = 0; k < cubic->count; k++) {
        const equation row = equation_at(cubic, k);
        double *rates = pp_cubic_rates(cubic, k), pivot = row.at - (k > 0 ? row.before * carry[k - 1] : 0);
        carry[k] = row.after / pivot;
        for (int c = 0; c < width; c++)
            rates[c] = (row.means[0] * mean_rate(cubic, row.piece, c) +
                        row.means[1] * mean_rate(cubic, row.piece + 1, c) -
                        (k > 0 ? row.before * rates[c - width] : 0)) /
                       pivot;
    }
    for (int k = cubic->count - 2; k >= 0; k--)
        for (int c = 0; c < width; c++)
            pp_cubic_rates(cubic, k)[c] -= carry[k] * pp_cubic_rates(cubic, k + 1)[c];
    free(carry);
    return true;
}

double pp_row_distance(const double *a, const double *b, int width) {
    double squared = 0;
    for (int c = 0; c < width; c++) {
        double change = b ? a[c] - b[c] : a[c];
        squared += change * change;
    }
    return sqrt(squared);
}
