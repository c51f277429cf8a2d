#include "collision/trace.h"

#define SHARP_TURN 0.3

static pp_vec2 chord_from(const pp_knot *knot) { return pp_flat(pp_sub3(knot[1].pose.at, knot->pose.at)); }

/* A piece ends at a corner, where an arc or a stop begins or ends, and once it has turned by a
 * right angle. */
static bool ends_piece(const pp_knot *knot, double *turned) {
    const pp_vec2 before = chord_from(knot - 1), after = chord_from(knot);
    double corner = fabs(atan2(pp_cross2(before, after), pp_dot2(before, after)));
    *turned += pp_most(corner, fabs(knot->pose.heading - knot[-1].pose.heading));
    return corner > SHARP_TURN || *turned > PP_PI / 2 + SHARP_TURN ||
           (knot->bend == 0) != (knot[-1].bend == 0) ||
           (pp_dot2(before, before) == 0) != (pp_dot2(after, after) == 0);
}

static void add_piece(pp_trace *trace, pp_interval time, const pp_knot *first, const pp_knot *last) {
    const pp_vec3 reach = {trace->body->reach, trace->body->reach, 0};
    pp_box bounds = PP_EMPTY_BOX;
    for (const pp_knot *knot = first; knot <= last; knot++)
        bounds = pp_box_join(bounds, (pp_box){pp_sub3(knot->pose.at, reach), pp_add3(knot->pose.at, reach)});
    trace->pieces[trace->count++] = (pp_trace_piece){time, bounds};
    trace->bounds = pp_box_join(trace->bounds, bounds);
}

bool pp_trace_build(const pp_curve *curve, const pp_body *body, pp_arena *arena, pp_trace *trace,
                    pp_fault *fault) {
    const pp_knot *first = curve->knots, *last = first + curve->count - 1;
    pp_trace_piece *pieces;
    if (!PP_ALLOC(pieces, (size_t)curve->count + 1, fault)) return false;
    *trace = (pp_trace){.curve = curve, .body = body, .pieces = pieces, .bounds = PP_EMPTY_BOX};
    for (int p = 0; p < body->part_count; p++) trace->swing = pp_most(trace->swing, body->parts[p].swing);
    add_piece(trace, (pp_interval){-1, 0}, first, first);
    double turned = 0;
    for (const pp_knot *knot = first + 1; knot <= last; knot++) {
        if (knot < last && !ends_piece(knot, &turned)) continue;
        add_piece(trace, (pp_interval){first->time, knot->time}, first, knot);
        first = knot, turned = 0;
    }
    add_piece(trace, (pp_interval){last->time, last->time + 1}, last, last);
    bool ok = PP_COPY(arena, trace->pieces, pieces, trace->count, fault);
    free(pieces);
    return ok;
}
