/* A robot arm: a tree of links on a fixed base. */
#pragma once

#include "core/frame.h"
#include "core/shape.h"

typedef struct {
    pp_shape shape;
    pp_frame origin; /* in the link's frame */
} pp_solid;

typedef enum { PP_JOINT_FIXED, PP_JOINT_REVOLUTE, PP_JOINT_PRISMATIC } pp_joint_kind;

enum { PP_NO_COORDINATE = -1 };

typedef struct {
    const char *name;
    pp_place place;
    pp_joint_kind kind; /* a continuous joint is a revolute one with infinite bounds */
    pp_frame origin;    /* the link's frame in its parent's, at a value of 0 */
    pp_vec3 axis;       /* of length 1, in the link's frame */
    double lower, upper;
    double effort, velocity; /* INFINITY if there is no limit */

    /* Its value is offset + multiplier * the arm's coordinate; just the offset if it has none. */
    int coordinate;
    double multiplier, offset;
    bool is_mimic;
} pp_joint;

typedef struct {
    const char *name;
    int parent;     /* an earlier link; -1 for the root */
    pp_joint joint; /* to the parent. The root's is fixed, and its origin is the base's place in the world */
    double mass;
    pp_vec3 centre;     /* of mass, in the link's frame */
    pp_vec3 inertia[3]; /* about that centre, along the link's axes */
    const pp_solid *solids;
    int solid_count;
} pp_link;

typedef struct {
    pp_link *links; /* depth first from the root */
    int link_count;
    int *driven; /* by coordinate: the link whose joint has that value */
    int coordinate_count;
    int tip; /* the link that stands for the tool */
} pp_arm;

static inline const pp_joint *pp_arm_joint(const pp_arm *arm, int coordinate) {
    return &arm->links[arm->driven[coordinate]].joint;
}

static inline double pp_joint_value(const pp_joint *joint, const double *coordinates) {
    return joint->offset +
           (joint->coordinate == PP_NO_COORDINATE ? 0 : joint->multiplier * coordinates[joint->coordinate]);
}
