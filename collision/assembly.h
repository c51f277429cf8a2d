/* A 3-D robot as rigid members: the links of an arm that have shapes, or a rigid robot as a whole. */
#pragma once

#include "collision/convex.h"
#include "core/scene.h"

enum { PP_NO_LINK = -1 };

typedef struct {
    int link; /* PP_NO_LINK for a rigid robot */
    pp_convex root, box;
    double reach; /* from its origin */

    /* Exact triangles are only a surface, so what lies wholly inside them needs a test of its own. */
    const pp_convex *shells; /* the hulls of its closed, exact parts, over their triangles */
    pp_convex *anchors;      /* a point of each part */
    int shell_count, anchor_count;
} pp_member;

typedef struct {
    const pp_robot *robot;
    pp_member *members;
    int count;
    double *link_lengths;
} pp_assembly;

/* Is the shape beyond what a few primitives about one origin can describe? */
static inline bool pp_needs_assembly(const pp_robot *robot) {
    return robot->arm || robot->shape.kind == PP_SHAPE_MESH;
}

bool pp_assembly_build(const pp_robot *robot, pp_arena *arena, pp_assembly *assembly, pp_fault *fault);
