#include "viz/swath.h"

enum { LEAST_MOVE = 2 /* page units */ };
static const double MOST_TURN = 0.12; /* radians between two outlines */

/* Only if it runs anticlockwise, as the ground that an edge gains does. */
static void trace_gain(const pp_panel *panel, pp_vec2 a, pp_vec2 b, pp_vec2 c) {
    const double least_sine = 1e-6;
    const pp_vec2 corners[] = {a, b, c}, first = pp_sub2(b, a), second = pp_sub2(c, a);
    if (pp_cross2(first, second) <= least_sine * pp_norm2(first) * pp_norm2(second)) return;
    cairo_new_sub_path(panel->canvas->cairo);
    for (int k = 0; k < 3; k++) pp_trace(panel->canvas, pp_panel_point(panel, corners[k].x, corners[k].y));
}

static void advance(const pp_panel *panel, const pp_shape *shape, pp_pose pose, pp_silhouette *outline) {
    pp_silhouette next;
    pp_silhouette_of(shape, &pose, PP_PLANE_XY, &next);
    for (int k = 0, before = next.count - 1; k < next.count; before = k++) {
        trace_gain(panel, outline->corners[before], next.corners[before], next.corners[k]);
        trace_gain(panel, outline->corners[before], next.corners[k], outline->corners[k]);
    }
    *outline = next;
}

/* The shape at its start, and all that its edges gain from there. */
static void trace_polygon(const pp_workspace *space, const pp_shape *shape, const pp_curve *curve) {
    const pp_knot *last = curve->knots + curve->count - 1;
    pp_pose drawn = curve->knots->pose;
    pp_silhouette outline;
    pp_silhouette_of(shape, &drawn, PP_PLANE_XY, &outline);
    for (int k = 0; k < outline.count; k++)
        pp_trace(space->panel.canvas,
                 pp_panel_point(&space->panel, outline.corners[k].x, outline.corners[k].y));
    for (const pp_knot *knot = curve->knots + 1; knot <= last; knot++) {
        if (knot < last && fabs(knot[1].pose.heading - drawn.heading) < MOST_TURN &&
            space->scale * pp_norm3(pp_sub3(knot[1].pose.at, drawn.at)) < LEAST_MOVE)
            continue;
        const pp_motion motion = {curve, knot[-1].time, knot->time};
        int steps = 1 + (int)pp_least(fabs(knot->pose.heading - knot[-1].pose.heading) / MOST_TURN, 1000);
        for (int s = 1; s <= steps; s++)
            advance(&space->panel, shape, pp_motion_pose(&motion, (double)s / steps), &outline);
        drawn = knot->pose;
    }
}

void pp_draw_swath(const pp_workspace *space, int robot, pp_colour colour) {
    pp_canvas *canvas = space->panel.canvas;
    const pp_shape *shape = &space->model->scene->robots[robot].shape;
    const pp_curve *curve = space->model->tracks[robot].curves;
    if (shape->kind == PP_SHAPE_POLYGON) {
        trace_polygon(space, shape, curve);
        pp_paint(canvas, (pp_style){.fill = colour});
        return;
    }
    cairo_save(canvas->cairo);
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_ROUND);
    for (int k = 0; k < curve->count; k++)
        pp_trace(canvas, pp_workspace_point(space, curve->knots[k].pose.at));
    pp_paint(canvas, (pp_style){.line = colour, .width = 2 * space->scale * pp_shape_reach(shape)});
    cairo_restore(canvas->cairo);
}
