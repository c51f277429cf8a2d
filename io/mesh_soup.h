/* What the mesh readers share: the loose triangles that each makes of a file, and the steps after that. */
#pragma once

#include "io/text.h"

typedef struct {
    int32_t corners[3];
    int32_t object; /* a stretch of the file: an STL solid, an OBJ object or group, a COLLADA instance */
} pp_facet;

typedef struct {
    const char *file;
    pp_vec3 scale;
    PP_LIST(pp_vec3) vertices; /* scaled */
    PP_LIST(pp_facet) facets;
    int32_t object;    /* that new facets belong to */
    int doubtful_line; /* if not 0, the file may have been cut short here; an open surface will settle it */
    pp_fault *fault;
} pp_soup;

/* Scales it. `line` is 0 in a binary file. */
bool pp_soup_add_vertex(pp_soup *soup, pp_vec3 vertex, int line);

/* A polygon of three or more corners, which may be concave. Overwrites `corners`. */
bool pp_soup_add_face(pp_soup *soup, int32_t *corners, int count, int line);

/* Adds the triangle of the last three vertices. */
bool pp_soup_close_triangle(pp_soup *soup, int line);

typedef struct {
    pp_vec3 low, high;
} pp_mesh_box;

#define PP_EMPTY_MESH_BOX ((pp_mesh_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline void pp_mesh_box_add(pp_mesh_box *box, pp_vec3 p) {
    box->low = (pp_vec3){pp_least(box->low.x, p.x), pp_least(box->low.y, p.y), pp_least(box->low.z, p.z)};
    box->high = (pp_vec3){pp_most(box->high.x, p.x), pp_most(box->high.y, p.y), pp_most(box->high.z, p.z)};
}

bool pp_read_stl(const pp_source *file, pp_soup *soup, pp_arena *scratch);
bool pp_read_obj(const pp_source *file, pp_soup *soup, pp_arena *scratch);
bool pp_read_collada(const pp_source *file, pp_soup *soup, pp_arena *scratch);

/* Welds the soup, and sets the mesh's parts but for their hulls. */
bool pp_soup_divide(pp_soup *soup, pp_mesh *mesh, pp_arena *arena, pp_arena *scratch);

/* `file` is for messages. */
bool pp_find_hull(const pp_surface *surface, const char *file, pp_surface *hull, pp_arena *arena,
                  pp_fault *fault);
