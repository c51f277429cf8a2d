#include "io/import_nurbs.h"

#include "io/node.h"

enum { MOST_DEGREE = 15 };

bool pp_read_xy(const pp_node *map, pp_vec2 *at, pp_fault *fault) {
    const pp_node *x = pp_node_need(map, "x", "a point", fault),
                  *y = x ? pp_node_need(map, "y", "a point", fault) : NULL;
    return y && pp_node_number(x, "x", PP_ANY_SIGN, &at->x, fault) &&
           pp_node_number(y, "y", PP_ANY_SIGN, &at->y, fault);
}

typedef struct {
    int degree, count;
    double *knots;
    pp_vec3 *points; /* x and y times the weight, and the weight */
} nurbs;

static bool read_nurbs(const pp_node *map, pp_arena *arena, nurbs *curve, pp_fault *fault) {
    const pp_node *knots = pp_node_need(map, "knotVector", "a trajectory", fault),
                  *points = knots ? pp_node_need(map, "controlPoints", "a trajectory", fault) : NULL;
    *curve = (nurbs){.degree = 1};
    if (!points ||
        !pp_node_whole(pp_node_get(map, "degree"), "the degree", PP_POSITIVE, &curve->degree, fault))
        return false;
    curve->count = points->kind == PP_NODE_LIST ? points->count : 0;
    if (curve->degree > MOST_DEGREE || curve->count <= curve->degree)
        return pp_fail_at(fault, map->place,
                          "the trajectory has degree %d and %d control points; expected a degree up to %d, "
                          "and more points than that",
                          curve->degree, curve->count, MOST_DEGREE);
    int knot_count = curve->count + curve->degree + 1;
    if (!PP_NEW(arena, curve->knots, knot_count, fault) ||
        !PP_NEW(arena, curve->points, curve->count, fault) ||
        !pp_node_numbers(knots, "the knotVector",
                         "one more number than the degree and the control points together", knot_count,
                         PP_ANY_SIGN, curve->knots, fault))
        return false;
    bool rises = curve->knots[curve->degree] < curve->knots[curve->count];
    for (int k = 1; k < knot_count; k++) rises &= curve->knots[k - 1] <= curve->knots[k];
    for (int k = 0; rises && k < curve->count; k++) {
        pp_vec2 at;
        double weight = 1;
        if (!pp_read_xy(points->items[k], &at, fault) ||
            !pp_node_number(pp_node_get(points->items[k], "weight"), "a weight", PP_POSITIVE, &weight, fault))
            return false;
        curve->points[k] = (pp_vec3){at.x * weight, at.y * weight, weight};
    }
    return rises || pp_node_reject(knots, "the knotVector", "numbers that rise", fault);
}

/* De Boor's recurrence, a share of the way from knot `span` to the next. */
static pp_vec2 point_in_span(const nurbs *curve, int span, double share) {
    const double *knots = curve->knots + span - curve->degree;
    double along = knots[curve->degree] + share * (knots[curve->degree + 1] - knots[curve->degree]);
    pp_vec3 points[MOST_DEGREE + 1];
    memcpy(points, curve->points + span - curve->degree, ((size_t)curve->degree + 1) * sizeof *points);
    for (int round = 1; round <= curve->degree; round++)
        for (int k = curve->degree; k >= round; k--) {
            double later = (along - knots[k]) / (knots[k + 1 + curve->degree - round] - knots[k]);
            points[k] = pp_add3(pp_scale3(points[k - 1], 1 - later), pp_scale3(points[k], later));
        }
    return pp_scale2(pp_flat(points[curve->degree]), 1 / points[curve->degree].z);
}

static bool fits_chords(const nurbs *curve, int span, int chords) {
    const double most_sag = 1e-3;
    for (int k = 0; k < 3 * chords; k++) {
        const int chord = k / 3;
        const pp_vec2 on = point_in_span(curve, span, (chord + (k % 3 + 1) / 4.0) / chords);
        if (pp_norm2(pp_nearest_on_segment(pp_sub2(point_in_span(curve, span, (double)chord / chords), on),
                                           pp_sub2(point_in_span(curve, span, (chord + 1.0) / chords), on))) >
            most_sag)
            return false;
    }
    return true;
}

bool pp_sample_nurbs(const pp_node *trajectory, pp_arena *arena, pp_vec2 **points, int *count,
                     pp_fault *fault) {
    const int most_chords = 256;
    PP_LIST(pp_vec2) all = {0};
    nurbs curve;
    bool ok = read_nurbs(trajectory, arena, &curve, fault);
    for (int span = curve.degree; ok && span < curve.count; span++) {
        int chords = 1;
        if (curve.knots[span] == curve.knots[span + 1]) continue;
        while (chords < most_chords && !fits_chords(&curve, span, chords)) chords *= 2;
        for (int k = all.count > 0; ok && k <= chords; k++)
            ok = PP_PUSH(all, point_in_span(&curve, span, (double)k / chords), fault);
    }
    ok = ok && PP_COPY(arena, *points, all.items, all.count, fault);
    *count = (int)all.count;
    free(all.items);
    return ok;
}
