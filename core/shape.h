/* What a robot, or one link of an arm, takes up. */
#pragma once

#include "core/polygon.h"

#include <stdint.h>

typedef struct {
    pp_vec3 *vertices;
    int32_t (*triangles)[3];
    int vertex_count, triangle_count;
} pp_surface;

/* One connected object of a mesh file. */
typedef struct {
    pp_surface surface;
    bool is_closed; /* so that it has an inside */
    /* Its convex hull: only extreme vertices, and triangles that are anticlockwise from outside. A flat
     * part's has no triangles. */
    pp_surface hull;
} pp_mesh_part;

/* In metres, with any scale applied. */
typedef struct {
    pp_mesh_part *parts; /* one or more */
    int part_count;
    double reach; /* from the origin to the furthest vertex */
    double size;  /* the same from the middle of its bounding box */
} pp_mesh;

typedef enum {
    PP_SHAPE_NONE,
    PP_SHAPE_BALL, /* a disc or a sphere */
    PP_SHAPE_POLYGON,
    PP_SHAPE_CUBOID,
    PP_SHAPE_CYLINDER,
    PP_SHAPE_CAPSULE,
    PP_SHAPE_MESH,
    PP_SHAPE_ARM, /* its links have the shapes */
} pp_shape_kind;

typedef struct {
    pp_shape_kind kind;
    double radius;      /* ball, cylinder, capsule; for an arm, its reach from the base */
    pp_vec3 half;       /* half the sides of a cuboid; z is also half a cylinder's or capsule's length */
    pp_polygon outline; /* anticlockwise */
    const pp_mesh *mesh;
    bool is_exact; /* of a robot's shape: its meshes count by their triangles, not by their hulls */
} pp_shape;

/* The radius of the smallest ball about the origin that holds the shape. */
double pp_shape_reach(const pp_shape *shape);

bool pp_shapes_equal(const pp_shape *a, const pp_shape *b);
