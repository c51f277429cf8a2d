/* The timing problem as a mixed-integer linear programme that minimises column 0, the makespan. */
#pragma once

#include "milp/schedule.h"

/* C, then t<robot> and s<robot> for each robot, then y<k>. No name comes from the user. That is also the
 * order in which they first appear in the rows, which is how GLPK numbers them. */
typedef struct {
    char name[16];
    char kind; /* the name's letter */
    int index; /* of its robot, or for a binary of its disjunction; 1 means that the first robot leads */
    double lower, upper;
} pp_column;

typedef struct {
    int column;
    double factor;
} pp_linear_term;

/* sum of terms >= bound */
typedef struct {
    size_t first, end;
    double bound;
} pp_linear_row;

typedef struct {
    const pp_timing_problem *problem;
    PP_LIST(pp_column) columns;
    PP_LIST(pp_linear_term) terms;
    PP_LIST(pp_linear_row) rows;
    int *start_column, *scale_column; /* by robot; -1 for a scale that is fixed */
    int *binary_column;               /* by disjunction; -1 if its order is forced */
    int8_t *forced_leader;            /* by disjunction */
    pp_arena arena;
} pp_linear_model;

/* `known` is the makespan of some schedule, or INFINITY. The model keeps all schedules that are no longer
 * than that. Free it even if this fails. */
bool pp_linear_model_build(const pp_timing_problem *problem, double known, pp_linear_model *model,
                           pp_fault *fault);
void pp_linear_model_free(pp_linear_model *model);

/* A schedule as a value for each column. */
void pp_linear_values(const pp_linear_model *model, const pp_schedule *schedule, double *values);

/* Reads only the binaries. Returns the column of one that is neither 0 nor 1, or -1. */
int pp_linear_leaders(const pp_linear_model *model, const double *values, int8_t *leaders);
