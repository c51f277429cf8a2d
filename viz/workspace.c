#include "viz/workspace.h"

enum { SHORTEST_SIDE = 90, SHORTEST_FRAMED_SIDE = 40, SHORTEST_GRID_SIDE = 24 };
static const double GOAL_RING = 1.6; /* times the dot's radius */

static void include_ball(pp_extent *extent, pp_vec3 at, double reach, bool solid) {
    pp_vec3 half = {reach, reach, solid ? reach : 0};
    pp_extent_include(extent, pp_sub3(at, half));
    pp_extent_include(extent, pp_add3(at, half));
}

pp_extent pp_workspace_extent(const pp_model *model, bool is_sketch) {
    bool solid = model->scene->dimensions == 3;
    pp_extent extent = {PP_EMPTY_RANGE, PP_EMPTY_RANGE, PP_EMPTY_RANGE, !solid, is_sketch, false};
    for (int i = 0; i < model->scene->robot_count; i++) {
        const pp_robot *robot = &model->scene->robots[i];
        if (!pp_robot_has_poses(robot) || robot->is_free) continue;
        const pp_track *track = &model->tracks[i];
        double reach = pp_shape_reach(&robot->shape);
        if (robot->roadmap && robot->roadmap->grid.cells) {
            const pp_grid_map *grid = &robot->roadmap->grid;
            include_ball(&extent, (pp_vec3){0}, pp_most(reach, 0.5), solid);
            include_ball(&extent, (pp_vec3){grid->columns - 1, grid->rows - 1, 0}, pp_most(reach, 0.5),
                         solid);
            continue;
        }
        extent.is_grid = false;
        for (const pp_curve *curve = track->curves; curve < track->curves + track->curve_count; curve++)
            for (const pp_knot *knot = curve->knots; knot < curve->knots + curve->count; knot++)
                include_ball(&extent, knot->pose.at, reach, solid);
    }
    const pp_site *site = is_sketch ? NULL : model->scene->site;
    if (site) {
        extent.is_grid = false;
        include_ball(&extent, (pp_vec3){site->low.x, site->low.y, 0}, 0, solid);
        include_ball(&extent, (pp_vec3){site->high.x, site->high.y, 0}, 0, solid);
    }
    double longest =
        pp_most(pp_range_size(extent.x), pp_most(pp_range_size(extent.y), pp_range_size(extent.z)));
    double margin =
        longest > 1e-12 * pp_most(fabs(extent.x.low), fabs(extent.y.low)) + 1e-30 ? 0.1 * longest : 2;
    if (is_sketch) margin *= 2;
    extent.is_framed = site && pp_range_size(extent.x) == site->high.x - site->low.x &&
                       pp_range_size(extent.y) == site->high.y - site->low.y;
    if (extent.is_framed) margin = 0;
    /* A fine grid needs just enough that a dot in an outer cell is whole. */
    if (extent.is_grid) margin = longest > 40 ? 0.025 * longest : 0;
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
    double shortest = extent->is_grid     ? SHORTEST_GRID_SIDE
                      : extent->is_framed ? SHORTEST_FRAMED_SIDE
                                          : SHORTEST_SIDE;
    return (pp_vec2){pp_most(scale * pp_range_size(extent->x), shortest),
                     pp_most(scale * pp_range_size(upright_range(extent, plane)), shortest)};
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
    if (extent->is_grid) {
        x.quantity = "column";
        y.quantity = "row";
        x.unit = y.unit = NULL;
        x.tick_spacing = y.tick_spacing = pp_most(x.tick_spacing, 0.99 * scale); /* whole cells */
        y.reversed = true;
    }
    if (extent->is_sketch) x.quantity = y.quantity = NULL;
    *space = (pp_workspace){.panel = {canvas, box, x, y},
                            .model = model,
                            .plane = plane,
                            .scale = scale,
                            .is_sketch = extent->is_sketch};
    return pp_callouts_init(&space->callouts, canvas, box);
}

pp_vec3 pp_workspace_place(const pp_workspace *space, pp_vec3 at) {
    if (space->is_staged) return pp_camera_point(&space->camera, at);
    pp_vec2 flat = pp_project(space->plane, at), point = pp_panel_point(&space->panel, flat.x, flat.y);
    return (pp_vec3){point.x, point.y, 0};
}

void pp_explain_ends(pp_legend *legend) {
    pp_style ends[] = {pp_start_style(PP_SOFT_INK), pp_goal_style(PP_SOFT_INK)};
    for (int k = 0; k < 2; k++) {
        ends[k].mark = PP_MARK_DISC;
        ends[k].radius = 4.5;
        pp_legend_add(legend, ends[k], k == 0 ? "start" : "goal");
    }
}

static double dot_radius(const pp_workspace *space, int robot) {
    const pp_robot *own = &space->model->scene->robots[robot];
    if (own->shape.kind != PP_SHAPE_NONE) return 1.6;
    double radius = pp_clamp(pp_most(space->panel.box.width, space->panel.box.height) / 60, 3, 5.5);
    return own->roadmap && own->roadmap->grid.cells ? pp_clamp(0.28 * space->scale, 2.6, radius) : radius;
}

double pp_body_radius(const pp_workspace *space, int robot) {
    return pp_most(space->scale * pp_shape_reach(&space->model->scene->robots[robot].shape),
                   GOAL_RING * dot_radius(space, robot));
}

void pp_draw_dot(pp_workspace *space, int robot, pp_vec2 at, pp_style style) {
    style.mark = PP_MARK_DISC;
    style.radius = dot_radius(space, robot) * (style.fill.alpha > 0 ? 1 : GOAL_RING);
    pp_draw_mark(space->panel.canvas, at, style);
    pp_callouts_reserve(&space->callouts, at, 0.7 * style.radius);
}

void pp_draw_body(pp_workspace *space, int robot, pp_pose pose, pp_style style) {
    const pp_panel *panel = &space->panel;
    pp_silhouette outline;
    pp_silhouette_of(&space->model->scene->robots[robot].shape, &pose, space->plane, &outline);
    pp_vec2 middle = pp_workspace_point(space, pose.at);
    double radius = 0;
    for (pp_vec2 *corner = outline.corners; corner < outline.corners + outline.count; corner++) {
        *corner = pp_panel_point(panel, corner->x, corner->y);
        radius = pp_most(radius, pp_norm2(pp_sub2(*corner, middle)));
    }
    if (radius < dot_radius(space, robot)) {
        pp_draw_dot(space, robot, middle, style);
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
