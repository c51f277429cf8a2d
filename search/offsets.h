/* The built-in solver for start times. With fixed scales, each disjunction forbids an open interval of the
 * offset between two starts. */
#pragma once

#include "collision/zones.h"

typedef struct {
    int8_t *leaders;   /* by disjunction: those of a known schedule on entry, and of the best on return */
    bool has_schedule; /* likewise */
    double bound;      /* that no makespan is below; raised by what is proved */
    double nodes;
} pp_offset_outcome;

/* `starts` are those of the known schedule, if there is one. Times that are no short decimals are rounded to
 * one part in 2^27 of the horizon: so as to lose no schedule or, with `cautious`, so as to admit no false
 * one. After a stop, the outcome holds the best so far. */
bool pp_solve_offsets(const pp_timing_problem *problem, const double *starts, bool cautious,
                      pp_control *control, pp_offset_outcome *outcome, pp_fault *fault);
