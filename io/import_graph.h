/* What the importers of lane graphs share: a planar roadmap with discs on it, and what had to be left out. */
#pragma once

#include "io/import.h"
#include "io/names.h"

typedef struct {
    const pp_node *name;
    pp_vec2 at;
    bool is_place; /* a spot that the file names, to which a robot would be sent */
} pp_graph_node;

typedef struct {
    int from, to;
    bool one_way;
    const pp_vec2 *via;
    int via_count;
    double length; /* only in a graph without coordinates */
} pp_graph_edge;

enum { PP_ANY_NODE = -1 };

typedef struct {
    const char *name; /* may be NULL */
    int start, goal;  /* the goal may be PP_ANY_NODE */
} pp_graph_robot;

typedef struct {
    const char *owner, *key;
    pp_place place; /* of the first */
    int count;
} pp_omission;

/* Starts zeroed but for the job. */
typedef struct {
    const pp_importer *job;
    PP_LIST(pp_graph_node) nodes;
    PP_LIST(pp_graph_edge) edges;
    PP_LIST(pp_graph_robot) robots;
    PP_LIST(pp_omission) omissions;
    pp_names names;
    bool lacks_coordinates;
    bool writes_blanks;   /* its format gives keys that are not in use as false, 0 or "" */
    double radius, speed; /* as a file gives them, or 0 */
} pp_graph;

/* Notes something that a scene cannot honour. Each owner, such as "the lanes", gets one warning for all its
 * keys. */
bool pp_graph_omit(pp_graph *graph, const char *owner, const char *key, pp_place place);

/* The same for each key of a map that is not in the NULL-terminated list, unless its value says nothing. */
bool pp_graph_omit_others(pp_graph *graph, const char *owner, const pp_node *map, const char *const *known);

/* Call once the nodes are there; fails if two have one name. */
bool pp_graph_index(pp_graph *graph);
bool pp_graph_find(const pp_graph *graph, const pp_node *name, int *node);

/* A scalar for text that the importer made up. NULL on failure. */
const pp_node *pp_graph_word(const pp_graph *graph, pp_place place, const char *format, ...) PP_PRINTF(3, 4);

/* Picks one of some alternatives by its flag, or else the first, with a warning about the rest. */
bool pp_graph_choose(const pp_graph *graph, const char *flag, const char *wanted, const pp_node *const *names,
                     int count, int *chosen);

/* If `ok`: places the robots, warns, and writes the scene. Frees the graph either way. */
bool pp_graph_finish(pp_graph *graph, bool ok);

/* ---- import_robots.c ---- */

/* Takes the robots from the options, or else completes the file's, or else makes some up. */
bool pp_graph_place_robots(pp_graph *graph);
