/* A planar robot's path as pieces: its straight and curved stretches, and its parking at either end. Own time
 * is extended for that: it is at its start from -1 to 0, and at its goal for one more second after its
 * duration. */
#pragma once

#include "collision/body.h"
#include "collision/bounds.h"

/* Of own times; `to` is excluded. */
typedef struct {
    double from, to;
} pp_interval;

typedef struct {
    pp_interval time;
    pp_box bounds; /* of all that the robot covers */
} pp_trace_piece;

typedef struct {
    const pp_curve *curve;
    const pp_body *body;
    double swing; /* the most of any part */
    pp_trace_piece *pieces;
    int count;
    pp_box bounds;
} pp_trace;

bool pp_trace_build(const pp_curve *curve, const pp_body *body, pp_arena *arena, pp_trace *trace,
                    pp_fault *fault);

static inline double pp_trace_duration(const pp_trace *trace) { return pp_curve_duration(trace->curve); }
