/* The timing model in CPLEX's LP format, and solvers' answers to it. */
#pragma once

#include "io/text.h"
#include "milp/linear.h"

#include <stdio.h>

/* Keeps to the part of the format that CBC, GLPK and HiGHS all read alike. */
void pp_write_lp(const pp_linear_model *model, const pp_scene *scene, FILE *out);

typedef enum { PP_CLAIMS_NOTHING, PP_CLAIMS_OPTIMAL, PP_CLAIMS_INFEASIBLE } pp_claim;

typedef struct {
    pp_claim claim;
    bool has_values; /* false also where a solver prints values that mean nothing */
    double *values;  /* by column, zeroed by the caller: solvers leave zeros out */
} pp_lp_answer;

/* Reads a solution file of CBC, GLPK (-w or -o), HiGHS, SCIP, Gurobi or CPLEX, or lines of "name value". */
bool pp_read_lp_answer(const pp_source *source, const pp_linear_model *model, pp_lp_answer *answer,
                       pp_fault *fault);
