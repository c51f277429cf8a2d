/* A result: the scene, its model and the solution, whether just solved or read back. */
#pragma once

#include "api/boundary.h"
#include "io/store.h"

struct pp_result {
    pp_scene *scene;
    pp_model model;
    pp_solution solution;
    pp_summary summary;

    /* Set if it was read from a file. */
    const pp_hdf5_functions *hdf5;
    pp_store *store;
};

/* Ends a call that makes a result: hands it to the caller if `ok`, and otherwise frees it. */
pp_code pp_deliver(bool ok, pp_result *made, pp_result **result, const pp_fault *fault, pp_error *error);

/* Calls `visit` with the rows of `count` strategies from index `first` on, numbered from 0. */
typedef void pp_strategy_visitor(const void *source, const int *rows, size_t strategy, void *out);
bool pp_visit_strategies(const pp_front *front, const char *first, size_t count, pp_strategy_visitor *visit,
                         const void *source, void *out, pp_fault *fault);

/* Fails for NULL, and for a run that was stopped before it had its tracks. */
bool pp_accept_result(const pp_result *result, pp_fault *fault);

/* Its row in each factor; NULL on failure. */
int *pp_find_strategy(const pp_result *result, const char *strategy, pp_arena *arena, pp_fault *fault);
