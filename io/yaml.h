/* A YAML or JSON document as a tree whose nodes know their lines. JSON goes through libyaml as well, because
 * JSON libraries drop the lines that our messages need. */
#pragma once

#include "core/scene.h"

typedef enum { PP_NODE_NULL, PP_NODE_SCALAR, PP_NODE_LIST, PP_NODE_MAP } pp_node_kind;

typedef struct pp_node {
    pp_node_kind kind;
    pp_place place;
    const char *text;             /* a scalar's; "" otherwise */
    const struct pp_node **items; /* a list's items, or a map's values */
    const struct pp_node **keys;  /* a map's, all scalars and all different */
    int count;
    bool is_merge_key; /* an unquoted << */
    double weight;     /* nodes in it with aliases expanded */
} pp_node;

/* Aliases and merge keys are resolved. */
const pp_node *pp_yaml_parse(const pp_source *source, pp_arena *arena, pp_fault *fault);
