/* The module that calls Assimp. */
#pragma once

#include "io/mesh_soup.h"

typedef struct {
    /* Adds the faces of a COLLADA document, each node's as an object. Assimp trusts what it is given, so that
     * must come from io/mesh_collada.c. */
    bool (*read_collada)(const char *text, size_t size, pp_soup *soup);
} pp_assimp_functions;
