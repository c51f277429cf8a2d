/* Robots' shapes made ready for distance queries: convex parts and bounding radii. */
#pragma once

#include "collision/assembly.h"

/* A convex core, grown by a radius. */
typedef struct {
    pp_polygon outline; /* planar; one corner for a disc */
    pp_vec2 *normals;   /* outward, of the edge from each corner */
    pp_core core;       /* 3-D */
    double radius;
    double swing; /* no point of the core is further from the robot's origin */
} pp_part;

typedef struct {
    pp_part *parts; /* none for an arm, a mesh, or a robot without a shape */
    int part_count;
    double reach;         /* a ball of this radius about the origin holds the shape */
    double inner;         /* one of this radius lies inside it; -INFINITY if the origin is outside */
    pp_assembly assembly; /* of every robot with a shape, if some robot needs one */
} pp_body;

static inline bool pp_body_is_solid(const pp_body *body) {
    return body->part_count > 0 || body->assembly.count > 0;
}

/* Gives a body that has no parts yet those of a simple polygon. */
bool pp_body_add_outline(const pp_polygon *outline, pp_arena *arena, pp_body *body, pp_fault *fault);

/* Are two bodies tested by their assemblies, and not by their parts? */
static inline bool pp_meet_by_links(const pp_body *a, const pp_body *b) {
    return a->part_count == 0 || b->part_count == 0;
}

/* A scene's bodies and the rules for what counts as a collision. */
typedef struct {
    pp_body *bodies; /* by robot */
    int dimensions;
    double clearance, tolerance;
    double rounding; /* a gap that falls short by less than this is a touch */
    const pp_bullet_functions *bullet;
} pp_world;

bool pp_world_build(const pp_scene *scene, pp_arena *arena, pp_world *world, pp_fault *fault);

/* A direction from one part to another, and the gap between their extents along it. That never exceeds the
 * true distance, whatever the direction. It is negative for parts that overlap. */
typedef struct {
    double distance;
    pp_vec3 direction;
} pp_gap;

pp_gap pp_part_gap(const pp_world *world, const pp_part *a, const pp_pose *a_pose, const pp_part *b,
                   const pp_pose *b_pose);
