/* URDF: the links, joints, collision shapes and inertias of a robot. */
#pragma once

#include "io/scene_parts.h"

/* What the reader knows of a link's joint beyond what an arm keeps. */
typedef struct {
    int leader;     /* the link whose joint drives it: its own, unless it is a mimic */
    bool is_finger; /* it belongs to a gripper */
} pp_joint_role;

/* No coordinates are chosen yet: a joint's multiplier and offset apply to its leader's value. */
typedef struct {
    pp_arm *arm;          /* in the scene's arena */
    pp_joint_role *roles; /* by link */
    const char *file;
} pp_urdf;

/* Reads the file that a scalar names. */
bool pp_read_urdf(pp_scene_reader *in, const pp_node *name, pp_urdf *urdf);

/* The link whose joint has that name, or -1. */
int pp_urdf_find_joint(const pp_urdf *urdf, const char *name);

/* It moves, and follows no other. */
static inline bool pp_joint_is_free(const pp_joint *joint) {
    return joint->kind != PP_JOINT_FIXED && !joint->is_mimic;
}
