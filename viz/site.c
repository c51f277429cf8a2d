#include "viz/site.h"

#define BOUNDS ((pp_style){.line = PP_SOFT_INK, .width = 1.2})

static const double LEAST_GOAL_RADIUS = 1.5; /* page units */

static pp_style goal_region_style(pp_colour colour, double weight) {
    return (pp_style){.line = colour,
                      .fill = pp_faded(colour, 0.18),
                      .width = 0.7 * weight,
                      .dash = 2,
                      .mark = PP_MARK_DISC,
                      .radius = 4.5};
}

static pp_vec2 on_page(const pp_workspace *space, pp_vec2 at) {
    return pp_panel_point(&space->panel, at.x, at.y);
}

static void trace_polygon(pp_workspace *space, const pp_polygon *polygon) {
    cairo_new_sub_path(space->panel.canvas->cairo);
    for (int k = 0; k < polygon->count; k++) {
        pp_vec2 corner = on_page(space, polygon->corners[k]);
        pp_trace(space->panel.canvas, corner);
        pp_callouts_avoid(&space->callouts, corner,
                          on_page(space, polygon->corners[(k + 1) % polygon->count]));
    }
    cairo_close_path(space->panel.canvas->cairo);
}

void pp_draw_site(pp_workspace *space, double weight) {
    const pp_site *site = space->model->scene->site;
    pp_canvas *canvas = space->panel.canvas;
    if (!site || space->is_sketch) return;
    /* One fill leaves no seams between obstacles that touch. */
    for (int k = 0; k < site->obstacle_count; k++) trace_polygon(space, &site->obstacles[k]);
    pp_paint(canvas, PP_OBSTACLE_STYLE);
    pp_vec2 corners[] = {site->low, {site->high.x, site->low.y}, site->high, {site->low.x, site->high.y}};
    pp_style bounds = BOUNDS;
    bounds.width *= weight;
    trace_polygon(space, &(pp_polygon){corners, PP_COUNT_OF(corners)});
    pp_paint(canvas, bounds);
}

void pp_draw_goal_region(pp_workspace *space, int robot, pp_colour colour, double weight) {
    const pp_robot *own = &space->model->scene->robots[robot];
    if (!own->is_free || space->is_sketch) return;
    pp_style style = goal_region_style(colour, weight);
    style.radius = pp_clamp(space->scale * own->goal_radius, LEAST_GOAL_RADIUS * weight, 4 * PP_PAGE_WIDTH);
    pp_draw_mark(space->panel.canvas, on_page(space, own->goal_point), style);
}

void pp_explain_site(const pp_scene *scene, pp_legend *legend) {
    bool has_regions = false;
    for (int i = 0; i < scene->robot_count; i++) has_regions |= scene->robots[i].is_free;
    if (has_regions) pp_legend_add(legend, goal_region_style(PP_SOFT_INK, 1), "goal region");
    if (scene->site && scene->site->obstacle_count > 0) pp_legend_add(legend, PP_OBSTACLE_STYLE, "obstacle");
}
