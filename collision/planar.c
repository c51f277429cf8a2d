#include "collision/planar.h"

#include "core/limits.h"

/* A part turned to its heading, with the other part's origin or its own at (0, 0). */
typedef struct {
    int count, edges;
    pp_vec2 corners[PP_MAX_POLYGON_CORNERS], normals[PP_MAX_POLYGON_CORNERS];
} placed;

static void place(const pp_part *part, double heading, pp_vec2 origin, placed *out) {
    pp_vec2 turn = heading == 0 ? (pp_vec2){1, 0} : (pp_vec2){cos(heading), sin(heading)};
    out->count = part->outline.count;
    out->edges = out->count > 1 ? out->count : 0;
    for (int k = 0; k < out->count; k++)
        out->corners[k] = pp_add2(origin, pp_rotate2(turn, part->outline.corners[k]));
    for (int k = 0; k < out->edges; k++) out->normals[k] = pp_rotate2(turn, part->normals[k]);
}

static double lowest_along(const placed *polygon, pp_vec2 axis) {
    double lowest = INFINITY;
    for (int k = 0; k < polygon->count; k++) lowest = pp_least(lowest, pp_dot2(axis, polygon->corners[k]));
    return lowest;
}

/* The widest gap between an edge of `own` and all of `other` as that slides. `axis` gets the
 * edge's normal. */
static double widest_edge_gap(const placed *own, const placed *other, pp_vec2 shift, pp_vec2 *axis) {
    double widest = -INFINITY;
    for (int k = 0; k < own->edges; k++) {
        pp_vec2 normal = own->normals[k];
        double gap = lowest_along(other, normal) + pp_least(0, pp_dot2(normal, shift)) -
                     pp_dot2(normal, own->corners[k]);
        if (gap <= widest) continue;
        widest = gap;
        *axis = normal;
    }
    return widest;
}

static pp_vec2 shorter(pp_vec2 a, pp_vec2 b) { return pp_dot2(a, a) <= pp_dot2(b, b) ? a : b; }

/* The shortest vector from a corner of `own` to the outline of `other`, moved by `shift`. */
static pp_vec2 corner_to_outline(const placed *own, const placed *other, pp_vec2 shift) {
    pp_vec2 best = {INFINITY, 0};
    for (int i = 0; i < own->count; i++) {
        pp_vec2 origin = pp_sub2(own->corners[i], shift);
        for (int k = 0, previous = other->edges - 1; k < other->edges; previous = k++)
            best = shorter(best, pp_nearest_on_segment(pp_sub2(other->corners[previous], origin),
                                                       pp_sub2(other->corners[k], origin)));
    }
    return best;
}

/* The shortest vector from a to b moved by `shift`, given that they are apart. */
static pp_vec2 shortest_link(const placed *a, const placed *b, pp_vec2 shift) {
    return shorter(corner_to_outline(a, b, shift),
                   pp_scale2(corner_to_outline(b, a, pp_scale2(shift, -1)), -1));
}

pp_gap pp_planar_gap(const pp_part *a, const pp_pose *a_pose, const pp_part *b, const pp_pose *b_pose) {
    const pp_vec2 none = {0, 0};
    placed first, second;
    place(a, a_pose->heading, none, &first);
    place(b, b_pose->heading, pp_flat(pp_sub3(b_pose->at, a_pose->at)), &second);
    pp_vec2 axis = none, reverse = none;
    double gap = widest_edge_gap(&first, &second, none, &axis);
    double reverse_gap = widest_edge_gap(&second, &first, none, &reverse);
    if (reverse_gap > gap) {
        gap = reverse_gap;
        axis = pp_scale2(reverse, -1);
    }
    if (gap > 0) {
        /* Only corner to corner can be further than that. Measuring along the link keeps the gap a true bound
         * when the link is too short to have an accurate direction. */
        pp_vec2 link = shortest_link(&first, &second, none);
        pp_vec2 unit = pp_scale2(link, 1 / pp_most(pp_norm2(link), gap));
        double along = lowest_along(&second, unit) + lowest_along(&first, pp_scale2(unit, -1));
        if (along > gap) return (pp_gap){along, {unit.x, unit.y, 0}};
    }
    return (pp_gap){gap, {axis.x, axis.y, 0}};
}

bool pp_planar_slide_hits(const pp_part *a, const pp_pose *a_pose, const pp_part *b, const pp_pose *b_pose,
                          pp_vec2 shift, double gap) {
    const pp_vec2 none = {0, 0};
    placed first, second;
    place(a, a_pose->heading, none, &first);
    place(b, b_pose->heading, pp_flat(pp_sub3(b_pose->at, a_pose->at)), &second);

    /* The area that b sweeps is convex. Its edges are b's own and two along the shift. */
    pp_vec2 axis;
    double separation = pp_most(widest_edge_gap(&first, &second, shift, &axis),
                                widest_edge_gap(&second, &first, pp_scale2(shift, -1), &axis));
    double length = pp_norm2(shift);
    for (int side = -1; length > 0 && side <= 1; side += 2) {
        axis = pp_scale2((pp_vec2){shift.y, -shift.x}, side / length);
        separation =
            pp_most(separation, lowest_along(&second, axis) + lowest_along(&first, pp_scale2(axis, -1)));
    }
    if (separation >= gap) return false;
    if (separation <= 0) return true;

    pp_vec2 link = shorter(shortest_link(&first, &second, none), shortest_link(&first, &second, shift));
    for (int i = 0; i < first.count; i++)
        for (int k = 0; k < second.count; k++) {
            pp_vec2 offset = pp_sub2(second.corners[k], first.corners[i]);
            link = shorter(link, pp_nearest_on_segment(offset, pp_add2(offset, shift)));
        }
    return pp_norm2(link) < gap;
}

bool pp_parts_slide_hit(const pp_part *a, const pp_part *b, pp_vec2 from, pp_vec2 to, double gap) {
    gap += a->radius + b->radius;
    if (a->swing == 0 && b->swing == 0) return pp_norm2(pp_nearest_on_segment(from, to)) < gap;
    return pp_planar_slide_hits(a, &(pp_pose){0}, b, &(pp_pose){.at = {from.x, from.y, 0}}, pp_sub2(to, from),
                                gap);
}
