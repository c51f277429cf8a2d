/* The convex pieces of a link, in the link's frame, and trees of bounds over them. */
#pragma once

#include "collision/bullet.h"
#include "core/arm.h"

typedef enum { PP_CONVEX_PRIMITIVE, PP_CONVEX_BOX, PP_CONVEX_POINTS } pp_convex_kind;

/* A core, grown by a radius. */
typedef struct pp_convex {
    pp_convex_kind kind;
    int count; /* of points */
    union {
        struct {
            const pp_frame *origin;
            pp_core core;
        };
        pp_vec3 half; /* of a box along the link's axes */
        struct {
            const pp_vec3 *points;
            const struct pp_hull_graph *graph; /* NULL if there are few */
        };
    };
    double radius;
    pp_vec3 centre;
    double inner; /* a ball of this radius about the centre lies in the core */
    double outer; /* one of this radius holds the whole */

    /* If there are any, it only bounds them, and is not solid itself. */
    const struct pp_convex *children;
    int child_count;
} pp_convex;

/* The point of the core that lies furthest along a direction of any length. */
pp_vec3 pp_convex_support(const pp_convex *convex, pp_vec3 direction);

/* `origin` must outlive it. */
pp_convex pp_convex_of_primitive(const pp_shape *shape, const pp_frame *origin);

/* The points must outlive it. */
pp_convex pp_convex_of_points(const pp_vec3 *points, int count);

bool pp_convex_of_hull(const pp_surface *hull, const pp_frame *origin, pp_arena *arena, pp_convex *convex,
                       pp_fault *fault);

/* A box around one or more of them. */
pp_convex pp_convex_around(const pp_convex *items, size_t count);

/* Gives the root of a tree of boxes over the items, which it reorders and keeps. */
bool pp_convex_tree(pp_convex *items, size_t count, pp_arena *arena, pp_convex *root, pp_fault *fault);

/* For a tree over the triangles of a closed surface. */
bool pp_convex_tree_encloses(const pp_convex *root, pp_vec3 point);
