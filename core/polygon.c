#include "core/polygon.h"

#include <string.h>

/* Positive if a, b, c turn left. */
static double turn(pp_vec2 a, pp_vec2 b, pp_vec2 c) { return pp_cross2(pp_sub2(b, a), pp_sub2(c, b)); }

static pp_vec2 corner(const pp_polygon *polygon, int k) {
    return polygon->corners[(k + polygon->count) % polygon->count];
}

static void drop_corner(pp_polygon *polygon, int k) {
    polygon->count--;
    memmove(polygon->corners + k, polygon->corners + k + 1, (size_t)(polygon->count - k) * sizeof(pp_vec2));
}

void pp_polygon_tidy(pp_polygon *polygon) {
    for (int k = polygon->count - 1; k >= 0 && polygon->count > 1; k--) {
        pp_vec2 in = pp_sub2(corner(polygon, k), corner(polygon, k - 1));
        pp_vec2 out = pp_sub2(corner(polygon, k + 1), corner(polygon, k));
        if (pp_cross2(in, out) == 0 && pp_dot2(in, out) >= 0) drop_corner(polygon, k);
    }
    double area = 0;
    for (int k = 2; k < polygon->count; k++)
        area += turn(corner(polygon, 0), corner(polygon, k - 1), corner(polygon, k));
    for (int low = 0, high = polygon->count - 1; area < 0 && low < high; low++, high--) {
        pp_vec2 swapped = polygon->corners[low];
        polygon->corners[low] = polygon->corners[high];
        polygon->corners[high] = swapped;
    }
}

static bool ranges_meet(double a, double b, double c, double d) {
    return pp_least(a, b) <= pp_most(c, d) && pp_least(c, d) <= pp_most(a, b);
}

static bool segments_meet(pp_vec2 a, pp_vec2 b, pp_vec2 c, pp_vec2 d) {
    return ranges_meet(a.x, b.x, c.x, d.x) && ranges_meet(a.y, b.y, c.y, d.y) &&
           turn(a, b, c) * turn(a, b, d) <= 0 && turn(c, d, a) * turn(c, d, b) <= 0;
}

bool pp_polygon_crosses_itself(const pp_polygon *polygon, pp_vec2 *where) {
    for (int i = 0; i < polygon->count; i++) {
        pp_vec2 a = corner(polygon, i), b = corner(polygon, i + 1);
        *where = b;
        if (turn(a, b, corner(polygon, i + 2)) == 0) return true; /* tidy, so it doubles back */
        for (int j = i + 2; j < polygon->count - (i == 0); j++)
            if (segments_meet(a, b, corner(polygon, j), corner(polygon, j + 1))) return true;
    }
    return false;
}

/* Can the corners from `first` to `last`, counted round the outline, be cut off as one convex part? */
static bool is_convex_ear(const pp_polygon *rest, int first, int last) {
    pp_vec2 a = corner(rest, first), b = corner(rest, last);
    if (turn(corner(rest, last - 1), b, a) <= 0 || turn(b, a, corner(rest, first + 1)) <= 0 ||
        turn(corner(rest, last - 2), corner(rest, last - 1), b) <= 0)
        return false;
    for (int k = last + 1; k < first + rest->count; k++) {
        pp_vec2 point = corner(rest, k);
        bool inside = turn(b, a, point) >= 0;
        for (int edge = first; inside && edge < last; edge++)
            inside = turn(corner(rest, edge), corner(rest, edge + 1), point) >= 0;
        if (inside) return false;
    }
    return true;
}

/* Finds an ear and widens it while it stays convex. Returns its corner count, or 0 if there is none. */
static int find_ear(const pp_polygon *rest, int *first) {
    for (*first = 0; *first < rest->count; ++*first) {
        int size = 2;
        while (size < rest->count && is_convex_ear(rest, *first, *first + size)) size++;
        if (size > 2) return size;
    }
    return 0;
}

bool pp_polygon_split(const pp_polygon *polygon, pp_arena *arena, pp_polygon **parts, int *part_count,
                      pp_fault *fault) {
    pp_polygon rest = {.count = polygon->count};
    pp_vec2 *spare;
    if (!PP_COPY(arena, rest.corners, polygon->corners, rest.count, fault) ||
        !PP_NEW(arena, spare, rest.count, fault) || !PP_NEW(arena, *parts, rest.count, fault))
        return false;
    for (*part_count = 0; rest.count >= 3;) {
        int first, size = find_ear(&rest, &first);
        if (size == 0) break; /* what is left has no area */
        pp_polygon *part = &(*parts)[(*part_count)++];
        if (!PP_NEW(arena, part->corners, size, fault)) return false;
        for (; part->count < size; part->count++)
            part->corners[part->count] = corner(&rest, first + part->count);
        int left = rest.count - size + 2;
        for (int k = 0; k < left; k++) spare[k] = corner(&rest, first + size - 1 + k);
        pp_vec2 *used = rest.corners;
        rest = (pp_polygon){spare, left};
        spare = used;
    }
    return true;
}
