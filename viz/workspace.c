#include "viz/workspace.h"

enum { SHORTEST_SIDE = 90, ARROW_SPACING = 110 };

pp_extent pp_workspace_extent(const pp_model *model) {
    pp_extent extent = {PP_EMPTY_RANGE, PP_EMPTY_RANGE, PP_EMPTY_RANGE};
    for (int i = 0; i < model->scene->robot_count; i++) {
        if (!pp_robot_has_poses(&model->scene->robots[i])) continue;
        const pp_track *track = &model->tracks[i];
        double reach = pp_shape_reach(&model->scene->robots[i].shape);
        for (const pp_curve *curve = track->curves; curve < track->curves + track->curve_count; curve++)
            for (const pp_knot *knot = curve->knots; knot < curve->knots + curve->count; knot++)
                for (int sign = -1; sign <= 1; sign += 2) {
                    pp_range_include(&extent.x, knot->pose.at.x + sign * reach);
                    pp_range_include(&extent.y, knot->pose.at.y + sign * reach);
                    pp_range_include(&extent.z,
                                     knot->pose.at.z + (model->scene->dimensions == 3 ? sign * reach : 0));
                }
    }
    double longest =
        pp_most(pp_range_size(extent.x), pp_most(pp_range_size(extent.y), pp_range_size(extent.z)));
    double margin =
        longest > 1e-12 * pp_most(fabs(extent.x.low), fabs(extent.y.low)) + 1e-30 ? 0.1 * longest : 2;
    extent.x = pp_range_resized(extent.x, pp_range_size(extent.x) + margin);
    extent.y = pp_range_resized(extent.y, pp_range_size(extent.y) + margin);
    extent.z = pp_range_resized(extent.z, pp_range_size(extent.z) + margin);
    return extent;
}

static pp_range upright_range(const pp_extent *extent, pp_plane plane) {
    return plane == PP_PLANE_XY ? extent->y : extent->z;
}

double pp_workspace_scale(const pp_extent *extent, pp_vec2 most) {
    return pp_least(most.x / pp_range_size(extent->x),
                    most.y / pp_most(pp_range_size(extent->y), pp_range_size(extent->z)));
}

pp_vec2 pp_workspace_size(const pp_extent *extent, pp_plane plane, double scale) {
    return (pp_vec2){pp_most(scale * pp_range_size(extent->x), SHORTEST_SIDE),
                     pp_most(scale * pp_range_size(upright_range(extent, plane)), SHORTEST_SIDE)};
}

bool pp_workspace_init(pp_workspace *space, pp_canvas *canvas, const pp_model *model, const pp_extent *extent,
                       pp_plane plane, pp_box box, double scale) {
    pp_axis x = {.range = pp_range_resized(extent->x, box.width / scale),
                 .quantity = "x",
                 .unit = "m",
                 .tick_spacing = pp_clamp(pp_least(box.width, box.height) / 7, 24, 40)};
    pp_axis y = x;
    y.range = pp_range_resized(upright_range(extent, plane), box.height / scale);
    y.quantity = plane == PP_PLANE_XY ? "y" : "z";
    *space = (pp_workspace){.panel = {canvas, box, x, y}, .model = model, .plane = plane};
    return pp_callouts_init(&space->callouts, canvas, box);
}

pp_vec2 pp_workspace_point(const pp_workspace *space, pp_vec3 at) {
    pp_vec2 flat = pp_project(space->plane, at);
    return pp_panel_point(&space->panel, flat.x, flat.y);
}

pp_style pp_route_style(const pp_scene *scene, int robot, double width) {
    bool dashed = robot >= PP_PALETTE_SIZE && scene->robot_count <= 2 * PP_PALETTE_SIZE;
    return (pp_style){.line = pp_robot_colour(robot), .width = width, .dash = dashed ? 2.5 * width : 0};
}

static pp_vec2 motion_point(const pp_workspace *space, const pp_motion *motion, double fraction) {
    return pp_workspace_point(space, pp_motion_pose(motion, fraction).at);
}

/* Evenly spread but off centre, because paths tend to cross in their middles. */
static void draw_arrows(pp_workspace *space, const pp_motion *motion, double length, pp_style style) {
    double spacing = length / ceil(length / ARROW_SPACING),
           ahead = (length < ARROW_SPACING ? 0.7 : 0.62) * spacing;
    pp_vec2 from = motion_point(space, motion, 0);
    for (double fraction = 0; fraction < 1;) {
        fraction = pp_motion_next_knot(motion, fraction);
        pp_vec2 to = motion_point(space, motion, fraction), along = pp_sub2(to, from);
        double piece = pp_norm2(along);
        while (ahead < piece) {
            pp_vec2 at = pp_add2(from, pp_scale2(along, ahead / piece));
            pp_draw_turned_mark(space->panel.canvas, at, pp_scale2(along, 1 / piece), style);
            pp_callouts_reserve(&space->callouts, at, style.radius / 2);
            ahead += spacing;
        }
        ahead -= piece;
        from = to;
    }
}

void pp_draw_motion(pp_workspace *space, pp_motion motion, pp_style style, pp_style arrows) {
    const double least_move = 0.25; /* a path may have far more knots than the page can show */
    pp_vec2 from = motion_point(space, &motion, 0);
    double length = 0;
    pp_trace(space->panel.canvas, from);
    for (double fraction = 0; fraction < 1;) {
        fraction = pp_motion_next_knot(&motion, fraction);
        pp_vec2 to = motion_point(space, &motion, fraction);
        double piece = pp_norm2(pp_sub2(to, from));
        if (piece < least_move && fraction < 1) continue;
        pp_trace(space->panel.canvas, to);
        pp_callouts_avoid(&space->callouts, from, to);
        length += piece;
        from = to;
    }
    pp_paint(space->panel.canvas, style);
    if (arrows.mark != PP_MARK_NONE && length > 4 * arrows.radius)
        draw_arrows(space, &motion, length, arrows);
}

void pp_draw_route(pp_workspace *space, int robot, pp_style style, pp_style arrows) {
    const pp_track *track = &space->model->tracks[robot];
    for (const pp_curve *curve = track->curves; curve < track->curves + track->curve_count; curve++)
        pp_draw_motion(space, (pp_motion){curve, 0, pp_curve_duration(curve)}, style, arrows);
}

void pp_draw_body(pp_workspace *space, int robot, pp_pose pose, pp_style style) {
    const double least_radius = 1.6;
    const pp_panel *panel = &space->panel;
    pp_silhouette outline;
    pp_silhouette_of(&space->model->scene->robots[robot].shape, &pose, space->plane, &outline);
    pp_vec2 middle = pp_workspace_point(space, pose.at);
    double radius = 0;
    for (pp_vec2 *corner = outline.corners; corner < outline.corners + outline.count; corner++) {
        *corner = pp_panel_point(panel, corner->x, corner->y);
        radius = pp_most(radius, pp_norm2(pp_sub2(*corner, middle)));
    }
    if (radius < least_radius) {
        style.mark = PP_MARK_DISC;
        style.radius = least_radius;
        pp_draw_mark(panel->canvas, middle, style);
        return;
    }
    for (int k = 0; k < outline.count; k++) {
        pp_trace(panel->canvas, outline.corners[k]);
        pp_callouts_avoid(&space->callouts, outline.corners[k], outline.corners[(k + 1) % outline.count]);
        pp_callouts_avoid(&space->callouts, outline.corners[k], middle);
    }
    cairo_close_path(panel->canvas->cairo);
    pp_paint(panel->canvas, style);
}
