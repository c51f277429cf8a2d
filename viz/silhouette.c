#include "viz/silhouette.h"

enum { ROUND_CORNERS = 72, SOLID_DIRECTIONS = 360 };

/* The point of a convex solid that lies furthest in a direction of unit length, both in its own frame. */
static pp_vec3 support(const pp_shape *shape, pp_vec3 way) {
    pp_vec3 corner = {copysign(shape->half.x, way.x), copysign(shape->half.y, way.y),
                      copysign(shape->half.z, way.z)};
    if (shape->kind == PP_SHAPE_CUBOID) return corner;
    pp_vec3 end = {0, 0, corner.z};
    if (shape->kind == PP_SHAPE_CAPSULE) return pp_add3(end, pp_scale3(way, shape->radius));
    double across = hypot(way.x, way.y);
    return across > 0 ? pp_add3(end, pp_scale3((pp_vec3){way.x, way.y, 0}, shape->radius / across)) : end;
}

static pp_vec2 unit_at(double angle) { return (pp_vec2){cos(angle), sin(angle)}; }

/* A convex solid's silhouette passes through its support points for the directions in the plane. */
static void outline_solid(const pp_shape *shape, pp_quat rotation, pp_plane plane,
                          pp_silhouette *silhouette) {
    for (int k = 0; k < SOLID_DIRECTIONS; k++) {
        pp_vec2 flat = unit_at(2 * PP_PI * (k + 0.5) / SOLID_DIRECTIONS);
        pp_vec3 way = plane == PP_PLANE_XY ? (pp_vec3){flat.x, flat.y, 0} : (pp_vec3){flat.x, 0, flat.y};
        pp_vec2 point = pp_project(
            plane, pp_rotate3(rotation, support(shape, pp_rotate3(pp_quat_inverse(rotation), way))));
        if (k == 0 || pp_norm2(pp_sub2(point, silhouette->corners[silhouette->count - 1])) > 0)
            silhouette->corners[silhouette->count++] = point;
    }
}

void pp_silhouette_of(const pp_shape *shape, const pp_pose *pose, pp_plane plane, pp_silhouette *silhouette) {
    pp_vec2 *corners = silhouette->corners;
    silhouette->count = 0;
    switch (shape->kind) {
    case PP_SHAPE_MESH: /* a scene with one of these two is drawn on a stage */
    case PP_SHAPE_ARM:
    case PP_SHAPE_NONE: corners[silhouette->count++] = (pp_vec2){0, 0}; break;
    case PP_SHAPE_BALL:
        for (int k = 0; k < ROUND_CORNERS; k++)
            corners[silhouette->count++] = pp_scale2(unit_at(2 * PP_PI * k / ROUND_CORNERS), shape->radius);
        break;
    case PP_SHAPE_POLYGON:
        for (int k = 0; k < shape->outline.count; k++)
            corners[silhouette->count++] = pp_rotate2(unit_at(pose->heading), shape->outline.corners[k]);
        break;
    case PP_SHAPE_CUBOID:
    case PP_SHAPE_CYLINDER:
    case PP_SHAPE_CAPSULE: outline_solid(shape, pose->rotation, plane, silhouette);
    }
    for (int k = 0; k < silhouette->count; k++) corners[k] = pp_add2(corners[k], pp_project(plane, pose->at));
}
