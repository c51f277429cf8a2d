/* Robots' shapes made ready for distance queries: convex parts and bounding radii. */
#pragma once

#include "collision/bullet.h"
#include "core/scene.h"

/* A convex core, grown by a radius. */
typedef struct {
    pp_polygon outline; /* planar; one corner for a disc */
    pp_vec2 *normals;   /* outward, of the edge from each corner */
    pp_core core;       /* 3-D */
    double radius;
    double swing; /* no point of the core is further from the robot's origin */
} pp_part;

typedef struct {
    pp_part *parts; /* none for a robot without a shape */
    int part_count;
    double reach; /* a ball of this radius about the origin holds the shape */
    double inner; /* one of this radius lies inside it; -INFINITY if the origin is outside */
} pp_body;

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
