/* Finding an item by its name among many. */
#pragma once

#include "io/yaml.h"

typedef struct {
    const pp_node *const *nodes; /* scalars */
    int *order;                  /* of the nodes, by text */
    int count;
} pp_names;

/* Fails if a name is no scalar or comes twice. `kind` is what they name, such as "node". */
bool pp_names_build(const pp_node *const *nodes, int count, const char *kind, pp_arena *arena,
                    pp_names *names, pp_fault *fault);

bool pp_names_has(const pp_names *names, const char *text, int *index);

/* Fails with the nearest name. `owner` says where it was looked for, such as "roadmap 'site'". */
bool pp_names_find(const pp_names *names, const pp_node *name, const char *kind, const char *owner,
                   int *index, pp_fault *fault);
