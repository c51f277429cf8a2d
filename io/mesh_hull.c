/* The convex hull of a part, whether that is a solid, a sheet, a line or a point. */
#include "io/mesh_soup.h"

#include "core/module.h"
#include "io/mesh_qhull.h"

#include <float.h>

/* Less than this share of a part's length is no thickness. */
#define NEGLIGIBLE 1e-12
/* Below this share Qhull may lose corners, so it gets the part stretched, which leaves them corners. */
#define THIN 1e-6

/* Axes at right angles, each towards the vertex that is furthest from the space of those before it. */
typedef struct {
    int dimensions;
    pp_vec3 origin, axes[3];
    double extents[3];
    int ends[2]; /* the vertices at the origin and at the end of the first axis */
} span;

/* The offset from the span. Projecting twice removes what rounding leaves of the first time. */
static pp_vec3 offset_from(const span *s, pp_vec3 point) {
    pp_vec3 rest = pp_sub3(point, s->origin);
    for (int k = 0; k < 2 * s->dimensions; k++)
        rest = pp_sub3(rest, pp_scale3(s->axes[k / 2], pp_dot3(s->axes[k / 2], rest)));
    return rest;
}

static int furthest_from(const span *s, const pp_surface *surface) {
    int furthest = 0;
    double most = 0;
    for (int k = 0; k < surface->vertex_count; k++) {
        pp_vec3 offset = offset_from(s, surface->vertices[k]);
        if (pp_dot3(offset, offset) > most) most = pp_dot3(offset, offset), furthest = k;
    }
    return furthest;
}

static span span_of(const pp_surface *surface) {
    span s = {.origin = surface->vertices[0]};
    s.origin = surface->vertices[s.ends[0] = furthest_from(&s, surface)];
    for (double rounding = 0; s.dimensions < 3; s.dimensions++) {
        int furthest = furthest_from(&s, surface);
        pp_vec3 offset = offset_from(&s, surface->vertices[furthest]);
        double extent = pp_norm3(offset);
        if (extent <= rounding) break;
        if (s.dimensions == 0) {
            s.ends[1] = furthest;
            rounding = NEGLIGIBLE * extent + 4 * DBL_EPSILON * pp_norm3(s.origin);
        }
        s.extents[s.dimensions] = extent;
        s.axes[s.dimensions] = pp_scale3(offset, 1 / extent);
    }
    s.axes[2] = pp_cross3(s.axes[0], s.axes[1]); /* right-handed, so that triangles keep their sense */
    return s;
}

static void list_coordinates(const span *s, const pp_surface *surface, double *coordinates) {
    bool is_stretched = s->extents[2] < THIN * s->extents[0];
    for (int v = 0; v < surface->vertex_count; v++) {
        pp_vec3 p = pp_sub3(surface->vertices[v], s->origin);
        const double plain[] = {p.x, p.y, p.z};
        for (int k = 0; k < s->dimensions; k++)
            *coordinates++ = is_stretched ? pp_dot3(s->axes[k], p) / s->extents[k] : plain[k] / s->extents[0];
    }
}

/* Takes the vertices that the facets use, and renumbers the facets. */
static bool keep_corners(const pp_surface *surface, int32_t (*facets)[3], int facet_count, int dimensions,
                         pp_surface *hull, pp_arena *arena, pp_fault *fault) {
    int32_t *numbers; /* by vertex: 1 + its index in the hull */
    if (!PP_ALLOC(numbers, surface->vertex_count, fault)) return false;
    for (int f = 0; f < facet_count; f++)
        for (int32_t *corner = facets[f]; corner < facets[f] + dimensions; corner++) {
            if (!numbers[*corner]) numbers[*corner] = ++hull->vertex_count;
            *corner = numbers[*corner] - 1;
        }
    bool ok = PP_NEW(arena, hull->vertices, hull->vertex_count, fault);
    for (int k = 0; ok && k < surface->vertex_count; k++)
        if (numbers[k]) hull->vertices[numbers[k] - 1] = surface->vertices[k];
    free(numbers);
    hull->triangle_count = dimensions == 3 ? facet_count : 0;
    return ok && PP_COPY(arena, hull->triangles, facets, hull->triangle_count, fault);
}

bool pp_find_hull(const pp_surface *surface, const char *file, pp_surface *hull, pp_arena *arena,
                  pp_fault *fault) {
    span s = span_of(surface);
    if (s.dimensions < 2) {
        const pp_vec3 ends[] = {surface->vertices[s.ends[0]], surface->vertices[s.ends[1]]};
        hull->vertex_count = s.dimensions + 1;
        return PP_COPY(arena, hull->vertices, ends, hull->vertex_count, fault);
    }
    const pp_qhull_functions *qhull = pp_module_load("qhull", fault);
    double *coordinates = NULL;
    int32_t(*facets)[3] = NULL;
    bool ok = qhull && PP_ALLOC(coordinates, s.dimensions * surface->vertex_count, fault) &&
              PP_ALLOC(facets, 2 * surface->vertex_count, fault);
    if (ok) {
        list_coordinates(&s, surface, coordinates);
        int facet_count = qhull->hull(s.dimensions, coordinates, surface->vertex_count, facets);
        ok = facet_count > 0
                 ? keep_corners(surface, facets, facet_count, s.dimensions, hull, arena, fault)
                 : pp_fail_at(fault, (pp_place){file, 0},
                              "Qhull could not find the hull of the part at [%g, %g, %g]; merge vertices "
                              "that nearly coincide, or simplify the mesh",
                              s.origin.x, s.origin.y, s.origin.z);
    }
    free(coordinates);
    free(facets);
    return ok;
}
