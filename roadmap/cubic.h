/* Curves of cubic pieces in any number of coordinates. */
#pragma once

#include "core/limits.h"
#include "core/memory.h"

/* Each piece is fixed by the values and the rates at the knots on either side. */
typedef struct {
    double *times;
    double *values, *rates; /* [knot][coordinate] */
    int count, width;
} pp_cubic;

typedef struct {
    double position[PP_MAX_COORDINATES], velocity[PP_MAX_COORDINATES], acceleration[PP_MAX_COORDINATES];
} pp_kinetic_state;

/* Room for `count` knots, of which none is filled yet. */
bool pp_cubic_init(pp_cubic *cubic, size_t count, int width, pp_arena *arena, pp_fault *fault);

/* `rates` may be NULL, for a spline to fill in. */
void pp_cubic_append(pp_cubic *cubic, double time, const double *values, const double *rates);

static inline double *pp_cubic_values(const pp_cubic *cubic, int knot) {
    return cubic->values + (size_t)knot * cubic->width;
}

static inline double *pp_cubic_rates(const pp_cubic *cubic, int knot) {
    return cubic->rates + (size_t)knot * cubic->width;
}

/* 0 after the last knot. */
static inline double pp_cubic_span(const pp_cubic *cubic, int piece) {
    return piece + 1 < cubic->count ? cubic->times[piece + 1] - cubic->times[piece] : 0;
}

/* A fraction of the way from knot `piece` to the next. A piece without a span is at rest. */
void pp_cubic_state(const pp_cubic *cubic, int piece, double fraction, pp_kinetic_state *state);

/* Sets the rates to those of the not-a-knot spline: a line through two knots, a parabola through three. Times
 * must rise strictly. */
bool pp_cubic_fit_spline(pp_cubic *cubic, pp_fault *fault);

/* The Euclidean distance between two rows of coordinates; a NULL `b` is the origin. */
double pp_row_distance(const double *a, const double *b, int width);
