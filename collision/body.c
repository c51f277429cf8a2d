#include "collision/body.h"

#include "collision/planar.h"
#include "collision/solid.h"
#include "core/module.h"

#include <float.h>

bool pp_body_add_outline(const pp_polygon *outline, pp_arena *arena, pp_body *body, pp_fault *fault) {
    pp_polygon *convex;
    if (!pp_polygon_split(outline, arena, &convex, &body->part_count, fault) ||
        !PP_NEW(arena, body->parts, body->part_count, fault))
        return false;
    for (int p = 0; p < body->part_count; p++) {
        pp_part *part = &body->parts[p];
        const pp_vec2 *corners = convex[p].corners;
        part->outline = convex[p];
        if (!PP_NEW(arena, part->normals, convex[p].count, fault)) return false;
        double depth = INFINITY;
        for (int k = 0; k < convex[p].count; k++) {
            pp_vec2 edge = pp_sub2(corners[(k + 1) % convex[p].count], corners[k]);
            part->normals[k] = pp_scale2((pp_vec2){edge.y, -edge.x}, 1 / pp_norm2(edge));
            part->swing = pp_most(part->swing, pp_norm2(corners[k]));
            depth = pp_least(depth, pp_dot2(part->normals[k], corners[k]));
        }
        if (depth > 0) body->inner = pp_most(body->inner, depth);
    }
    return true;
}

static bool build_primitive(const pp_shape *shape, pp_arena *arena, pp_body *body, pp_fault *fault) {
    if (!PP_NEW(arena, body->parts, 1, fault) || !PP_NEW(arena, body->parts->outline.corners, 1, fault))
        return false;
    const pp_convex convex = pp_convex_of_primitive(shape, &PP_SAME_FRAME);
    body->part_count = body->parts->outline.count = 1;
    body->parts->core = convex.core;
    body->parts->radius = convex.radius;
    body->parts->swing = convex.outer - convex.radius;
    body->inner = convex.radius + convex.inner;
    return true;
}

static bool build_body(const pp_robot *robot, pp_arena *arena, pp_body *body, pp_fault *fault) {
    const pp_shape *shape = &robot->shape;
    *body = (pp_body){.reach = pp_shape_reach(shape) + robot->stray, .inner = -INFINITY};
    if (shape->kind == PP_SHAPE_NONE || pp_needs_assembly(robot)) return true;
    if (shape->kind == PP_SHAPE_POLYGON ? !pp_body_add_outline(&shape->outline, arena, body, fault)
                                        : !build_primitive(shape, arena, body, fault))
        return false;
    for (int p = 0; p < body->part_count; p++) body->parts[p].radius += robot->stray;
    return true;
}

bool pp_world_build(const pp_scene *scene, pp_arena *arena, pp_world *world, pp_fault *fault) {
    *world = (pp_world){
        .dimensions = scene->dimensions, .clearance = scene->clearance, .tolerance = scene->tolerance};
    if (!PP_NEW(arena, world->bodies, scene->robot_count, fault)) return false;
    double extent = 0;
    bool needs_bullet = false, assembles = false;
    for (int i = 0; i < scene->robot_count; i++) assembles |= pp_needs_assembly(&scene->robots[i]);
    for (int i = 0; i < scene->robot_count; i++) {
        const pp_robot *robot = &scene->robots[i];
        if (!build_body(robot, arena, &world->bodies[i], fault) ||
            (assembles && robot->shape.kind != PP_SHAPE_NONE &&
             !pp_assembly_build(robot, arena, &world->bodies[i].assembly, fault)))
            return false;
        for (int k = 0; k < robot->path.count; k++)
            extent = pp_most(extent, pp_norm3(robot->path.poses[k].at));
        for (int k = 0; robot->roadmap && robot->roadmap->poses && k < robot->roadmap->node_count; k++)
            extent = pp_most(extent, pp_norm3(robot->roadmap->poses[k].at));
        if (scene->site)
            extent = pp_most(extent, pp_most(pp_norm2(scene->site->low), pp_norm2(scene->site->high)));
        needs_bullet |= scene->dimensions == 3 && robot->shape.kind > PP_SHAPE_BALL;
    }
    /* A nanometre, less for tiny robots, and more where map coordinates leave fewer digits. */
    world->rounding = 1e-9 * pp_least(1, 10 * pp_scene_smallest_reach(scene)) + 8 * DBL_EPSILON * extent;
    return !needs_bullet || (world->bullet = pp_module_load("bullet", fault));
}

pp_gap pp_part_gap(const pp_world *world, const pp_part *a, const pp_pose *a_pose, const pp_part *b,
                   const pp_pose *b_pose) {
    pp_gap gap;
    if (a->swing == 0 && b->swing == 0) {
        pp_vec3 offset = pp_sub3(b_pose->at, a_pose->at);
        gap.distance = pp_norm3(offset);
        gap.direction = gap.distance > 0 ? pp_scale3(offset, 1 / gap.distance) : (pp_vec3){1, 0, 0};
    } else if (world->dimensions == 2) {
        gap = pp_planar_gap(a, a_pose, b, b_pose);
    } else {
        gap = pp_solid_gap(world->bullet, &a->core, a_pose, &b->core, b_pose);
    }
    gap.distance -= a->radius + b->radius;
    return gap;
}
