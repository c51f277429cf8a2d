/* What a solver found, and how it was asked. */
#pragma once

#include "core/field.h"
#include "core/front.h"

typedef enum {
    PP_STATUS_OPTIMAL,
    PP_STATUS_FEASIBLE,
    PP_STATUS_INFEASIBLE,
    PP_STATUS_UNKNOWN,
    PP_STATUS_COUNT,
} pp_solution_status;

/* The words that JSON and HDF5 use. */
extern const char *const pp_status_names[PP_STATUS_COUNT];

typedef struct {
    pp_solution_status status;
    bool stopped;      /* at a limit, or cancelled */
    char reason[1024]; /* for infeasible and stopped runs */
    char method[32], objective[32];
    double seconds;
    double states; /* summed over the groups */

    int threads;
    double time_limit, memory_limit; /* 0: none given */

    pp_front front;
    pp_field *fields; /* one a factor, in the front's arena; NULL if not kept or left in a file */
} pp_solution;

void pp_solution_drop_fields(pp_solution *solution);
void pp_solution_free(pp_solution *solution);
