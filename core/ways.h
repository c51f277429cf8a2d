/* The ways that free robots are given, so that the methods for paths and roadmaps can take them. */
#pragma once

#include "core/scene.h"

/* An edge, and how many of the way's corners lie on it. */
typedef struct {
    int32_t from, to, one_way, corners;
} pp_way_edge;

/* A path through the nodes in order, or a roadmap that is entered at node 0. */
typedef struct {
    PP_LIST(pp_vec2) nodes, corners; /* the corners edge by edge */
    PP_LIST(pp_way_edge) edges;
    int32_t goal; /* a node */
} pp_way;

void pp_way_free(pp_way *way);

/* A new scene in which each free robot has its way; `ways` is by robot, and is copied. Fails with an input
 * fault for one that is malformed, or does not begin at the start and end in the goal region. */
pp_scene *pp_scene_on_ways(const pp_scene *scene, pp_ways_kind kind, const pp_way *ways, pp_fault *fault);

/* The reverse, into a zeroed way. Free it even if this fails. */
bool pp_way_of_robot(const pp_robot *robot, pp_way *way, pp_fault *fault);
