/* A plan as a line of states, each with one robot in a new cell. Only the robots that some diagram cuts take
 * part. */
#pragma once

#include "search/weave.h"

typedef struct {
    int robot;    /* the one that has moved */
    int32_t cell; /* where to */
    size_t shift; /* of the plan, in the course of which */
    double time;  /* its own, just inside that cell */
} pp_axis_state;

typedef struct {
    const pp_strand *strand;
    PP_LIST(pp_axis_state) states;
    PP_LIST(int32_t) cells; /* [state][column] */
    int columns;
} pp_axis;

/* Gives each robot that takes part a column, in `column_of`. That is by robot. */
bool pp_axis_build(const pp_strand *strand, const pp_cells_of_robot *cells, int *column_of, pp_axis *axis,
                   pp_fault *fault);

/* Appends the shifts that lead from one state to another, or with `to` past the last state, to the plan's
 * end. */
bool pp_axis_follow(const pp_axis *axis, const pp_cells_of_robot *cells, int32_t from, int32_t to,
                    pp_shifts *plan, pp_fault *fault);

void pp_axis_free(pp_axis *axis);
