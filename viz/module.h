/* The pictures, as the rest of the library sees them. See core/module.h for why this is a table. */
#pragma once

#include "collision/model.h"
#include "core/solution.h"

#include <stdio.h>

typedef enum { PP_PICTURE_PNG, PP_PICTURE_SVG, PP_PICTURE_PDF, PP_PICTURE_GIF } pp_picture_format;

/* What a slice of a field holds where it has no value. */
enum { PP_WALLED = -3, PP_COLLIDES, PP_STRANDED };
enum { PP_NO_ROBOT = -1 };

/* A robot's positions, of which some are sampled evenly, with the first and the last. */
typedef struct {
    int robot;
    int32_t positions, samples;
} pp_slice_side;

static inline int32_t pp_sampled_position(const pp_slice_side *side, int32_t sample) {
    int64_t gaps = side->samples - 1;
    return gaps > 0 ? (int32_t)((sample * (side->positions - 1LL) + gaps / 2) / gaps) : 0;
}

/* The sizes of the minimal sets over the positions of one robot, or of two in one group. */
typedef struct {
    pp_slice_side sides[2]; /* the second may be one position of PP_NO_ROBOT */
    const int32_t *state;   /* by robot: where the rest are */
    float *values;          /* [first side's sample][second's] */
} pp_size_slice;

struct pp_result;

typedef struct {
    const pp_model *model;
    const pp_solution *solution;
    const int *rows;      /* the strategy to show; NULL if the front is empty */
    const char *strategy; /* its decimal index; NULL likewise */

    double step; /* between an animation's frames; 0 to suit the plan */

    /* For the view of the field, which the result is known to hold. */
    const double *state; /* one that a query accepts, or NULL */
    const struct pp_result *result;
    bool (*read_costs)(const struct pp_result *result, int row, pp_cost_window *window, pp_arena *arena,
                       pp_fault *fault);
    bool (*read_sizes)(const struct pp_result *result, const pp_size_slice *slice, pp_fault *fault);
} pp_subject;

typedef struct {
    /* Writes the named view to `out`. An unknown view is an input fault that lists the known ones. */
    bool (*draw)(const pp_subject *subject, const char *view, pp_picture_format format, FILE *out,
                 pp_fault *fault);
} pp_cairo_functions;
