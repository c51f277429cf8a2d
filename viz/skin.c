#include "viz/skin.h"

enum { MERIDIANS = 40, QUARTER = MERIDIANS / 4, MOST_BLENDED = 24 };
static const double SHARP_COSINE = 0.8;

static bool make_room(pp_canvas *canvas, int vertices, int triangles, pp_surface *surface) {
    *surface = (pp_surface){0};
    return PP_NEW(&canvas->arena, surface->vertices, vertices, canvas->fault) &&
           PP_NEW(&canvas->arena, surface->triangles, triangles, canvas->fault);
}

static void add_triangle(pp_surface *surface, int32_t a, int32_t b, int32_t c) {
    int32_t *corners = surface->triangles[surface->triangle_count++];
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
}

/* Turns a profile of radii and heights about the z axis. */
static bool turn_profile(pp_canvas *canvas, const pp_vec2 *profile, int rings, int sides,
                         pp_surface *surface) {
    if (!make_room(canvas, rings * sides, 2 * rings * sides, surface)) return false;
    for (int ring = 0; ring < rings; ring++)
        for (int side = 0; side < sides; side++) {
            double angle = 2 * PP_PI * (side + 0.5) / sides;
            int here = surface->vertex_count++, beside = ring * sides + (side + 1) % sides;
            surface->vertices[here] =
                (pp_vec3){profile[ring].x * cos(angle), profile[ring].x * sin(angle), profile[ring].y};
            if (ring == 0) continue;
            add_triangle(surface, here - sides, beside - sides, beside);
            add_triangle(surface, here - sides, beside, here);
        }
    return true;
}

static bool cover_cuboid(pp_canvas *canvas, pp_vec3 half, pp_surface *surface) {
    const pp_vec2 profile[] = {{0, -half.z}, {sqrt(2), -half.z}, {sqrt(2), half.z}, {0, half.z}};
    if (!turn_profile(canvas, profile, PP_COUNT_OF(profile), 4, surface)) return false;
    for (pp_vec3 *vertex = surface->vertices; vertex < surface->vertices + surface->vertex_count; vertex++)
        *vertex = (pp_vec3){vertex->x * half.x, vertex->y * half.y, vertex->z};
    return true;
}

static bool cover_round(pp_canvas *canvas, const pp_shape *shape, pp_surface *surface) {
    double radius = shape->radius, half = shape->kind == PP_SHAPE_BALL ? 0 : shape->half.z;
    pp_vec2 profile[2 * QUARTER + 2] = {{0, -half}, {radius, -half}, {radius, half}, {0, half}};
    if (shape->kind == PP_SHAPE_CYLINDER) return turn_profile(canvas, profile, 4, MERIDIANS, surface);
    int rings = 0;
    for (int end = -1; end <= 1; end += 2)
        for (int k = end > 0 && half == 0; k <= QUARTER; k++) {
            double angle = PP_PI / 2 * (k + (end > 0) * QUARTER) / QUARTER;
            profile[rings++] = (pp_vec2){radius * sin(angle), end * half - radius * cos(angle)};
        }
    return turn_profile(canvas, profile, rings, MERIDIANS, surface);
}

/* Its length is twice the triangle's area. */
static pp_vec3 facing(const pp_surface *surface, int triangle) {
    const int32_t *corners = surface->triangles[triangle];
    pp_vec3 first = surface->vertices[corners[0]];
    return pp_cross3(pp_sub3(surface->vertices[corners[1]], first),
                     pp_sub3(surface->vertices[corners[2]], first));
}

static pp_vec3 unit(pp_vec3 way) {
    double length = pp_norm3(way);
    return length > 0 ? pp_scale3(way, 1 / length) : way;
}

typedef struct {
    double angle;
    pp_vec3 at;
} bearing;

static int by_angle(const void *a, const void *b) {
    const bearing *x = a, *y = b;
    return (x->angle > y->angle) - (x->angle < y->angle);
}

/* A flat part's hull is only corners, in no order. */
static bool cover_flat(pp_canvas *canvas, const pp_mesh_part *part, pp_surface *surface) {
    const pp_vec3 *corners = part->hull.vertices;
    int count = part->hull.vertex_count;
    bearing *bearings;
    if (!PP_NEW(&canvas->arena, bearings, count, canvas->fault) || !make_room(canvas, count, count, surface))
        return false;
    if (count < 3) return true;
    pp_vec3 first = pp_sub3(corners[1], corners[0]),
            normal = unit(pp_cross3(first, pp_sub3(corners[2], corners[0])));
    for (int k = 1; k < count; k++) {
        pp_vec3 way = pp_sub3(corners[k], corners[0]);
        bearings[k] =
            (bearing){atan2(pp_dot3(normal, pp_cross3(first, way)), pp_dot3(first, way)), corners[k]};
    }
    bearings[0].at = corners[0];
    qsort(bearings + 1, (size_t)count - 1, sizeof *bearings, by_angle);
    for (int k = 0; k < count; k++) {
        surface->vertices[surface->vertex_count++] = bearings[k].at;
        if (k >= 2) add_triangle(surface, 0, k - 1, k);
    }
    return true;
}

/* Corner 3t + c is the cth of triangle t. Those at one vertex are chained from `first` through `next`, both
 * of which count from 1. A file's triangles may face either way. */
static bool blend_normals(pp_canvas *canvas, pp_skin *skin) {
    const pp_surface *surface = &skin->surface;
    size_t corners = 3 * (size_t)surface->triangle_count, *first, *next;
    pp_vec3 *faces;
    pp_arena scratch = {0};
    bool ok = PP_NEW(&canvas->arena, skin->normals, surface->triangle_count, canvas->fault) &&
              PP_NEW(&scratch, faces, surface->triangle_count, canvas->fault) &&
              PP_NEW(&scratch, first, surface->vertex_count, canvas->fault) &&
              PP_NEW(&scratch, next, corners, canvas->fault);
    for (int t = 0; ok && t < surface->triangle_count; t++) faces[t] = facing(surface, t);
    for (size_t k = 0; ok && k < corners; k++) {
        size_t *head = &first[surface->triangles[k / 3][k % 3]];
        next[k] = *head;
        *head = k + 1;
    }
    for (size_t k = 0; ok && k < corners; k++) {
        pp_vec3 own = unit(faces[k / 3]), sum = pp_scale3(faces[k / 3], 1e-6);
        size_t other = first[surface->triangles[k / 3][k % 3]];
        for (int seen = 0; other > 0 && seen < MOST_BLENDED; seen++, other = next[other - 1]) {
            pp_vec3 face = faces[(other - 1) / 3];
            double agreement = pp_dot3(own, face);
            if (fabs(agreement) > SHARP_COSINE * pp_norm3(face))
                sum = pp_add3(sum, pp_scale3(face, copysign(1, agreement)));
        }
        skin->normals[k / 3][k % 3] = unit(sum);
    }
    pp_arena_free(&scratch);
    return ok;
}

static bool cover(pp_canvas *canvas, const pp_shape *shape, int part, bool is_exact, pp_surface *surface) {
    if (shape->kind == PP_SHAPE_CUBOID) return cover_cuboid(canvas, shape->half, surface);
    if (shape->kind != PP_SHAPE_MESH) return cover_round(canvas, shape, surface);
    const pp_mesh_part *own = &shape->mesh->parts[part];
    *surface = is_exact ? own->surface : own->hull;
    return surface->triangle_count > 0 || cover_flat(canvas, own, surface);
}

bool pp_skin_of(pp_canvas *canvas, const pp_shape *shape, int part, bool is_exact, pp_skin *skin) {
    return cover(canvas, shape, part, is_exact, &skin->surface) && blend_normals(canvas, skin);
}
