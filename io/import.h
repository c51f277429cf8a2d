/* Importers: each reads another tool's files and writes a scene that stands alone. */
#pragma once

#include "io/quote.h"
#include "io/text.h"

enum { PP_MOST_IMPORTED_FILES = 3 };

typedef struct {
    const pp_source *sources;
    int source_count;
    int agents; /* the first so many; 0 for all */
    /* Told whatever a file says that a scene cannot honour. May be NULL. */
    void (*warn)(void *user, const char *message);
    void *user;
    const char *journeys, *level, *fleet; /* for lane graphs, as in pp_import_options */
    double radius, speed;
    FILE *out;
    pp_arena *arena;
    pp_fault *fault;
} pp_importer;

bool pp_import_files(const char *kind, const char *const *paths, int path_count, pp_importer *job);

bool pp_import_movingai(const pp_importer *job);
bool pp_import_jobshop(const pp_importer *job);
bool pp_import_lmrp(const pp_importer *job);
bool pp_import_rmf(const pp_importer *job);
bool pp_import_graphml(const pp_importer *job);
bool pp_import_lif(const pp_importer *job);

/* ---- For the importers ---- */

void pp_import_warn(const pp_importer *job, pp_place place, const char *message);

/* How many of `available` agents to take; fails if more were asked for. */
bool pp_import_agent_count(const pp_importer *job, const pp_source *source, int available, int *count);

/* The scene up to "robots:", with one roadmap named "map". */
void pp_write_grid_scene(const pp_grid_map *map, FILE *out);
void pp_write_grid_robot(const char *name, const int start[2], const int goal[2], FILE *out);
