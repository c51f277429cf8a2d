/* Result files. docs/result-files.md gives the layout; core/module.h says why this is a table. */
#pragma once

#include "collision/model.h"
#include "core/solution.h"
#include "io/output.h"

#include <stdio.h>

enum { PP_FORMAT_VERSION = 1 };

/* An open result file. */
typedef struct pp_store pp_store;

/* What it takes to rebuild the model. It lives as long as the store. */
typedef struct {
    pp_source *sources;
    int source_count;
    double dt;
} pp_stored_scene;

typedef struct {
    /* Optional: pays HDF5's start-up costs now. */
    void (*warm_up)(void);
    bool (*save)(const pp_model *model, const pp_solution *solution, const pp_output *output,
                 pp_fault *fault);

    pp_store *(*open)(const char *path, pp_stored_scene *scene, pp_fault *fault);
    /* The stored scene, with the ways that its free robots had. Release it. */
    pp_scene *(*read_ways)(pp_store *store, const pp_scene *written, pp_fault *fault);
    /* Given the model's tracks, reads its tables and groups, and the solution but for its field. */
    bool (*load)(pp_store *store, pp_model *model, pp_solution *solution, pp_fault *fault);
    /* Reads only the chunks that the state's set lies in. */
    bool (*read_set)(pp_store *store, int group, int members, const int32_t *state, pp_arena *arena,
                     pp_field_set *set, pp_fault *fault);
    /* Likewise: fills in the window's values. */
    bool (*read_costs)(pp_store *store, int row, int axes, pp_cost_window *window, pp_arena *arena,
                       pp_fault *fault);
    /* A block of a group's field: `name` is "count" or "collision". */
    const uint32_t *(*read_block)(pp_store *store, int group, const char *name, int members,
                                  const int32_t *first, const int32_t *count, pp_arena *arena,
                                  pp_fault *fault);
    bool (*copy)(pp_store *store, FILE *out, pp_fault *fault);
    void (*close)(pp_store *store);
} pp_hdf5_functions;
