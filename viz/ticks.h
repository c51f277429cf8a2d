/* Ranges of values, and round numbers to mark along them. */
#pragma once

#include "viz/text.h"

typedef struct {
    double low, high;
} pp_range;

#define PP_EMPTY_RANGE ((pp_range){INFINITY, -INFINITY})

static inline double pp_range_size(pp_range range) { return range.high - range.low; }

static inline void pp_range_include(pp_range *range, double value) {
    *range = (pp_range){pp_least(range->low, value), pp_most(range->high, value)};
}

/* With a share of its size added at each end. A single value gets some room around it. */
pp_range pp_range_padded(pp_range range, double share);

/* The same middle, and a new size. */
pp_range pp_range_resized(pp_range range, double size);

/* Labels show (value - offset) / 10^exponent, which keeps them to a few digits whatever the range. */
typedef struct {
    double first, step, offset;
    int count, exponent, decimals;
} pp_ticks;

/* The first of 1, 2 or 5 times a power of ten that is at least so large. */
double pp_round_step(double least);

pp_ticks pp_ticks_every(pp_range range, double step);

/* Round steps, with at most `most` of them in the range. */
pp_ticks pp_ticks_choose(pp_range range, double most);

static inline double pp_tick_value(const pp_ticks *ticks, int k) { return ticks->first + k * ticks->step; }

pp_label pp_tick_label(const pp_ticks *ticks, int k);

/* "x (m)", or with the offset and the exponent: "x − 5000000 (10³ m)". */
pp_label pp_ticks_title(const pp_ticks *ticks, const char *quantity, const char *unit);
