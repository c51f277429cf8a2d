#include "collision/convex.h"

#include "core/integers.h"

enum { FEW_POINTS = 16, CELLS = 16, STARTS = 6 * CELLS * CELLS };

/* On a convex hull, climbing along edges ends at the furthest vertex. It starts from a table by direction,
 * and so takes a step or two. */
typedef struct pp_hull_graph {
    int32_t *first, *neighbours;
    int32_t starts[STARTS];
} hull_graph;

/* Which cell of a cube's surface the direction points at. */
static int cell_of(pp_vec3 direction) {
    const double along[] = {direction.x, direction.y, direction.z, direction.x, direction.y};
    int axis = fabs(along[1]) > fabs(along[0]);
    if (fabs(along[2]) > fabs(along[axis])) axis = 2;
    double scale = (CELLS / 2.0 - 1e-6) / pp_most(fabs(along[axis]), 1e-300);
    int row = (int)(along[axis + 1] * scale + CELLS / 2.0),
        column = (int)(along[axis + 2] * scale + CELLS / 2.0);
    return ((2 * axis + (along[axis] < 0)) * CELLS + row) * CELLS + column;
}

static pp_vec3 direction_of(int cell) {
    int face = cell / (CELLS * CELLS), axis = face / 2, row = cell / CELLS % CELLS, column = cell % CELLS;
    double along[3];
    along[axis] = face % 2 ? -CELLS : CELLS;
    along[(axis + 1) % 3] = 2 * row + 1 - CELLS;
    along[(axis + 2) % 3] = 2 * column + 1 - CELLS;
    return (pp_vec3){along[0], along[1], along[2]};
}

static int32_t furthest_of_all(const pp_convex *convex, pp_vec3 direction) {
    int32_t best = 0;
    double height = pp_dot3(convex->points[0], direction);
    for (int32_t k = 1; k < convex->count; k++) {
        double own = pp_dot3(convex->points[k], direction);
        if (own > height) height = own, best = k;
    }
    return best;
}

static int32_t climb(const pp_convex *convex, pp_vec3 direction) {
    const hull_graph *graph = convex->graph;
    for (int32_t at = graph->starts[cell_of(direction)];;) {
        int32_t best = at;
        double height = pp_dot3(convex->points[at], direction), highest = -INFINITY;
        for (int32_t k = graph->first[at]; k < graph->first[at + 1]; k++) {
            double own = pp_dot3(convex->points[graph->neighbours[k]], direction);
            best = own > highest ? graph->neighbours[k] : best;
            highest = pp_most(own, highest);
        }
        if (highest <= height) return at;
        at = best;
    }
}

static pp_vec3 corner_of(pp_vec3 half, pp_vec3 direction) {
    return (pp_vec3){copysign(half.x, direction.x), copysign(half.y, direction.y),
                     copysign(half.z, direction.z)};
}

pp_vec3 pp_convex_support(const pp_convex *convex, pp_vec3 direction) {
    if (convex->kind == PP_CONVEX_POINTS)
        return convex->points[convex->graph ? climb(convex, direction) : furthest_of_all(convex, direction)];
    if (convex->kind == PP_CONVEX_BOX) return pp_add3(convex->centre, corner_of(convex->half, direction));
    pp_vec3 local = pp_frame_local(convex->origin, direction), point = corner_of(convex->core.half, local);
    if (convex->core.kind == PP_CORE_CYLINDER) {
        double across = pp_norm2(pp_flat(local)), scale = across > 0 ? convex->core.half.x / across : 0;
        point = (pp_vec3){scale * local.x, scale * local.y, point.z};
    }
    return pp_frame_point(convex->origin, point);
}

pp_convex pp_convex_of_primitive(const pp_shape *shape, const pp_frame *origin) {
    pp_convex convex = {.kind = PP_CONVEX_PRIMITIVE,
                        .origin = origin,
                        .core = {PP_CORE_BOX, shape->half},
                        .centre = origin->at,
                        .outer = pp_shape_reach(shape)};
    if (shape->kind == PP_SHAPE_CYLINDER) {
        convex.core = (pp_core){PP_CORE_CYLINDER, {shape->radius, shape->radius, shape->half.z}};
    } else if (shape->kind != PP_SHAPE_CUBOID) {
        convex.core = (pp_core){PP_CORE_SEGMENT, {0, 0, shape->half.z}};
        convex.radius = shape->radius;
    }
    convex.inner = pp_least(convex.core.half.x, pp_least(convex.core.half.y, convex.core.half.z));
    return convex;
}

static void set_centre(pp_convex *convex, pp_vec3 centre) {
    convex->centre = centre;
    convex->outer = 0;
    for (int k = 0; k < convex->count; k++)
        convex->outer = pp_most(convex->outer, pp_norm3(pp_sub3(convex->points[k], centre)));
}

pp_convex pp_convex_of_points(const pp_vec3 *points, int count) {
    pp_convex convex = {.kind = PP_CONVEX_POINTS, .count = count, .points = points};
    pp_vec3 sum = {0};
    for (int k = 0; k < count; k++) sum = pp_add3(sum, points[k]);
    set_centre(&convex, pp_scale3(sum, 1.0 / count));
    return convex;
}

/* Outward, and twice as long as the triangle's area. */
static pp_vec3 normal_of(const pp_vec3 *points, const int32_t corners[3]) {
    return pp_cross3(pp_sub3(points[corners[1]], points[corners[0]]),
                     pp_sub3(points[corners[2]], points[corners[0]]));
}

/* Vertices crowd where a surface is curved, so the centre of the faces lies deeper than theirs. */
static void inscribe_ball(const pp_surface *hull, pp_convex *convex) {
    pp_vec3 sum = {0};
    double total = 0;
    for (int t = 0; t < hull->triangle_count; t++) {
        double area = pp_norm3(normal_of(convex->points, hull->triangles[t]));
        for (int k = 0; k < 3; k++)
            sum = pp_add3(sum, pp_scale3(convex->points[hull->triangles[t][k]], area));
        total += 3 * area;
    }
    if (!(total > 0)) return;
    set_centre(convex, pp_scale3(sum, 1 / total));
    convex->inner = convex->outer;
    for (int t = 0; t < hull->triangle_count; t++) {
        pp_vec3 normal = normal_of(convex->points, hull->triangles[t]);
        double area = pp_norm3(normal),
               height = pp_dot3(normal, pp_sub3(convex->points[hull->triangles[t][0]], convex->centre));
        if (area > 1e-12 * total)
            convex->inner = pp_clamp(height / area, 0, convex->inner); /* slivers face anywhere */
    }
}

/* Where an edge is tiny or a triangle a sliver, rounding can make a vertex look like the top when it
 * is not. */
static bool is_safe_to_climb(const pp_surface *hull, const pp_convex *convex) {
    const double least = 1e-8 * convex->outer;
    bool is_safe = convex->inner >= 1e-4 * convex->outer;
    for (int k = 0; is_safe && k < 3 * hull->triangle_count; k++) {
        const int32_t *corners = hull->triangles[k / 3];
        double base = pp_norm3(pp_sub3(convex->points[corners[k % 3]], convex->points[corners[(k + 1) % 3]]));
        is_safe = pp_norm3(normal_of(convex->points, corners)) > least * base;
    }
    return is_safe;
}

static bool build_graph(const pp_surface *hull, pp_arena *arena, pp_convex *convex, pp_fault *fault) {
    hull_graph *graph;
    size_t edges = 3 * (size_t)hull->triangle_count;
    if (!PP_NEW(arena, graph, 1, fault) ||
        !PP_NEW(arena, graph->first, (size_t)hull->vertex_count + 2, fault) ||
        !PP_NEW(arena, graph->neighbours, edges, fault))
        return false;
    /* Each edge is walked once in each direction, by the triangles on its two sides. */
    for (size_t k = 0; k < edges; k++) graph->first[hull->triangles[k / 3][k % 3] + 2]++;
    pp_counts_to_offsets(graph->first, hull->vertex_count);
    for (size_t k = 0; k < edges; k++)
        graph->neighbours[graph->first[hull->triangles[k / 3][k % 3] + 1]++] =
            hull->triangles[k / 3][(k + 1) % 3];
    convex->graph = graph;
    for (int cell = 0; cell < STARTS; cell++) {
        /* A climb from the far side could stall on a flat face there. */
        graph->starts[cell] = cell % (CELLS * CELLS) == 0
                                  ? furthest_of_all(convex, direction_of(cell))
                                  : graph->starts[cell - (cell % CELLS == 0 ? CELLS : 1)];
        graph->starts[cell] = climb(convex, direction_of(cell));
    }
    return true;
}

bool pp_convex_of_hull(const pp_surface *hull, const pp_frame *origin, pp_arena *arena, pp_convex *convex,
                       pp_fault *fault) {
    pp_vec3 *points;
    if (!PP_NEW(arena, points, hull->vertex_count, fault)) return false;
    for (int k = 0; k < hull->vertex_count; k++) points[k] = pp_frame_point(origin, hull->vertices[k]);
    *convex = pp_convex_of_points(points, hull->vertex_count);
    inscribe_ball(hull, convex);
    return convex->count <= FEW_POINTS || !is_safe_to_climb(hull, convex) ||
           build_graph(hull, arena, convex, fault);
}
