#include "io/mesh_soup.h"

#include <string.h>

static bool is_in_range(pp_vec3 p) {
    return fabs(p.x) <= PP_MAX_MAGNITUDE && fabs(p.y) <= PP_MAX_MAGNITUDE && fabs(p.z) <= PP_MAX_MAGNITUDE;
}

bool pp_soup_add_vertex(pp_soup *soup, pp_vec3 vertex, int line) {
    /* Adding 0 turns -0 into 0, so that equal positions have equal bits. */
    pp_vec3 scaled = {vertex.x * soup->scale.x + 0.0, vertex.y * soup->scale.y + 0.0,
                      vertex.z * soup->scale.z + 0.0};
    if (is_in_range(scaled)) return PP_PUSH(soup->vertices, scaled, soup->fault);
    return pp_fail_at(soup->fault, (pp_place){soup->file, line},
                      "a vertex is at [%g, %g, %g]%s; expected finite coordinates of at most %g", scaled.x,
                      scaled.y, scaled.z, is_in_range(vertex) ? " once scaled" : "", PP_MAX_MAGNITUDE);
}

static bool add_triangle(pp_soup *soup, int32_t a, int32_t b, int32_t c, int line) {
    if (soup->facets.count == PP_MAX_TRIANGLES)
        return pp_fail_at(soup->fault, (pp_place){soup->file, line},
                          "the mesh has more than the limit of %d triangles; simplify it", PP_MAX_TRIANGLES);
    bool is_mirrored = (soup->scale.x < 0) ^ (soup->scale.y < 0) ^ (soup->scale.z < 0);
    pp_facet facet = {{a, is_mirrored ? c : b, is_mirrored ? b : c}, soup->object};
    return PP_PUSH(soup->facets, facet, soup->fault);
}

bool pp_soup_close_triangle(pp_soup *soup, int line) {
    int32_t end = (int32_t)soup->vertices.count;
    return add_triangle(soup, end - 3, end - 2, end - 1, line);
}

typedef struct {
    const pp_vec3 *vertices;
    int32_t *corners;
    int count;
    pp_vec3 normal;
} face;

static pp_vec3 corner(const face *f, int k) { return f->vertices[f->corners[(k + f->count) % f->count]]; }

/* Positive if a, b, c turn the way that the face does. */
static double turn(const face *f, pp_vec3 a, pp_vec3 b, pp_vec3 c) {
    return pp_dot3(f->normal, pp_cross3(pp_sub3(b, a), pp_sub3(c, b)));
}

static bool is_convex(const face *f) {
    for (int k = 0; k < f->count; k++)
        if (turn(f, corner(f, k - 1), corner(f, k), corner(f, k + 1)) <= 0) return false;
    return true;
}

static bool coincide(pp_vec3 a, pp_vec3 b) { return a.x == b.x && a.y == b.y && a.z == b.z; }

/* A face with a hole passes twice through each end of the cut that leads to it. */
static bool is_ear(const face *f, int tip) {
    pp_vec3 a = corner(f, tip - 1), b = corner(f, tip), c = corner(f, tip + 1);
    if (coincide(a, b) || coincide(b, c)) return true;
    if (turn(f, a, b, c) <= 0) return false;
    for (int k = tip + 2; k < tip - 1 + f->count; k++) {
        pp_vec3 p = corner(f, k);
        if (turn(f, a, b, p) >= 0 && turn(f, b, c, p) >= 0 && turn(f, c, a, p) >= 0 && !coincide(p, a) &&
            !coincide(p, b) && !coincide(p, c))
            return false;
    }
    return true;
}

/* Leaves a triangle, or else something that has no area or crosses itself. Unlike pp_polygon_split it keeps
 * the corners inside straight edges, which neighbouring faces may share. */
static bool clip_ears(pp_soup *soup, face *f, int line) {
    for (int tip = 0, misses = 0; f->count > 3 && misses < f->count; tip %= f->count) {
        if (!is_ear(f, tip)) {
            tip++, misses++;
            continue;
        }
        if (!add_triangle(soup, f->corners[(tip + f->count - 1) % f->count], f->corners[tip],
                          f->corners[(tip + 1) % f->count], line))
            return false;
        f->count--, misses = 0;
        memmove(f->corners + tip, f->corners + tip + 1, (size_t)(f->count - tip) * sizeof *f->corners);
        tip += f->count - 1;
    }
    return true;
}

bool pp_soup_add_face(pp_soup *soup, int32_t *corners, int count, int line) {
    face f = {soup->vertices.items, corners, count, {0, 0, 0}};
    for (int k = 2; k < count; k++)
        f.normal = pp_add3(f.normal, pp_cross3(pp_sub3(corner(&f, k - 1), corner(&f, 0)),
                                               pp_sub3(corner(&f, k), corner(&f, 0))));
    if (count > 3 && !is_convex(&f)) {
        if (count > PP_MAX_POLYGON_CORNERS)
            return pp_fail_at(soup->fault, (pp_place){soup->file, line},
                              "a concave face has %d corners, and the limit is %d; export triangles", count,
                              PP_MAX_POLYGON_CORNERS);
        if (!clip_ears(soup, &f, line)) return false;
    }
    for (int k = 2; k < f.count; k++)
        if (!add_triangle(soup, corners[0], corners[k - 1], corners[k], line)) return false;
    return true;
}
