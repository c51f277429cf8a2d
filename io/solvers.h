/* The external MILP solvers. */
#pragma once

#include "io/lp_file.h"

typedef enum { PP_CBC, PP_GLPK, PP_HIGHS, PP_ANY_SOLVER } pp_external_solver;

/* Fails with how to install it. For PP_ANY_SOLVER, picks the first that is there. */
bool pp_find_solver(pp_external_solver *solver, pp_fault *fault);

typedef struct {
    pp_external_solver solver;
    const double *warm_start; /* by column, or NULL */
    size_t memory_limit;      /* 0: none */

    pp_lp_answer answer;
    double bound; /* on the objective, from its log; 0 if there is none */
    bool stopped; /* by a limit, or cancelled */
    pp_fault stop;
} pp_solver_run;

/* A solver that crashes, or writes nonsense, is a failure unless it had been stopped. */
bool pp_run_solver(const pp_linear_model *model, const pp_scene *scene, pp_control *control,
                   pp_solver_run *run, pp_fault *fault);
