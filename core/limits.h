/* What the library refuses, so that no input can exhaust it. docs/scenes.md lists these for users. */
#pragma once

enum {
    PP_MAX_FILE_BYTES = 256 << 20,
    PP_MAX_FILES = 40000, /* of one scene */
    PP_MAX_NESTING = 64,
    PP_MAX_YAML_NODES = 20000000, /* with aliases expanded */
    PP_MAX_ROBOTS = 10000,
    PP_MAX_POSITIONS = 4000000, /* of one robot */
    PP_MAX_MOVES = 40000000,
    PP_MAX_ZONES = 4000000, /* listed conflicts, with their cycles */
    PP_MAX_POLYGON_CORNERS = 1000,
    PP_MAX_OBSTACLES = 100000,
    PP_MAX_LINKS = 1024,
    PP_MAX_COORDINATES = 64,    /* joints of one arm that its path drives */
    PP_MAX_TRIANGLES = 5000000, /* of one mesh */
    PP_MAX_MESH_PARTS = 10000,
    PP_MAX_AXES = 32, /* robots in one swept group; also HDF5's greatest rank */
    PP_MAX_THREADS = 1024,
    PP_MAX_RUNS = 1000000, /* of a study */
};

#define PP_MAX_MAGNITUDE 1e9 /* coordinates, sizes and speeds */
#define PP_MAX_RATE 1e6      /* loss rates and edge costs */
