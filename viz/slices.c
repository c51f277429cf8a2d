#include "viz/slices.h"

#include "viz/snapshots.h"

enum { TALLEST_ALONE = 380, TALLEST = 210, CAPTION_WIDTH = 100 };

int pp_choose_sliced_moments(const pp_model *model, const pp_timeline *timelines,
                             double moments[PP_SLICED_MOMENTS]) {
    moments[0] = 0;
    return timelines && pp_choose_moments(model, timelines, moments + 1, PP_SLICED_MOMENTS - 1)
               ? PP_SLICED_MOMENTS
               : 1;
}

pp_gallery pp_gallery_place(pp_canvas *canvas, const pp_model *model, const pp_extent *extent, int count,
                            int columns, double aside) {
    double scale = pp_workspace_scale(extent, (pp_vec2){pp_grid_cell_width(columns, true) - aside,
                                                        count > columns ? TALLEST : TALLEST_ALONE});
    pp_vec2 size = pp_workspace_size(extent, PP_PLANE_XY, scale);
    size.x = pp_most(size.x, CAPTION_WIDTH);
    pp_grid grid = pp_grid_place(canvas, count, columns, (pp_vec2){size.x + aside, size.y}, true);
    grid.first.width = size.x;
    if (extent->is_sketch) canvas->bottom -= PP_AXIS_BELOW - 15;
    return (pp_gallery){canvas, model, extent, grid, count, scale};
}

bool pp_gallery_open(const pp_gallery *gallery, int index, pp_workspace *space) {
    if (!pp_workspace_init(space, gallery->canvas, gallery->model, gallery->extent, PP_PLANE_XY,
                           pp_grid_cell(&gallery->grid, index), gallery->scale))
        return false;
    space->panel.x.unlabelled = index < gallery->count - gallery->grid.columns;
    space->panel.y.unlabelled = index % gallery->grid.columns > 0;
    return true;
}

static pp_style varying_style(pp_colour colour) {
    return (pp_style){.line = colour, .width = 1.4, .mark = PP_MARK_DISC, .radius = 4.6};
}

static pp_style held_style(pp_colour colour) {
    return (pp_style){.fill = pp_faded(colour, 0.6), .line = colour, .width = 0.9};
}

void pp_draw_sliced_robot(pp_workspace *space, int robot, pp_pose pose, bool varies) {
    if (!varies) {
        pp_draw_body(space, robot, pose, held_style(pp_robot_colour(robot)));
        return;
    }
    pp_style casing = varying_style(PP_PAPER);
    casing.width *= 2;
    pp_draw_mark(space->panel.canvas, pp_workspace_point(space, pose.at), casing);
    pp_draw_mark(space->panel.canvas, pp_workspace_point(space, pose.at),
                 varying_style(pp_robot_colour(robot)));
}

void pp_explain_sliced_robots(pp_legend *legend, bool has_others) {
    pp_style held = held_style(PP_SOFT_INK);
    held.mark = PP_MARK_DISC;
    held.radius = 5;
    pp_legend_add(legend, varying_style(PP_SOFT_INK), "the panel's robot");
    if (has_others) pp_legend_add(legend, held, "robot held still");
}

void pp_caption_slice(const pp_workspace *space, const pp_subject *subject, int robot, double time) {
    pp_canvas *canvas = space->panel.canvas;
    const pp_box *box = &space->panel.box;
    const pp_font font = {
        .size = PP_SMALL_FONT.size, .bold = true, .colour = pp_darkened(pp_robot_colour(robot))};
    const pp_label when = isnan(time) ? (pp_label){""} : pp_label_of("t = %.8g s", time);
    double room = box->width - pp_text_width(canvas, PP_SMALL_FONT, when.text) - 6;
    pp_draw_text(canvas, (pp_vec2){box->left, box->top - 7}, PP_ALIGN_START, font,
                 pp_text_fit(canvas, font, pp_robot_label(canvas, subject, robot).text, room).text);
    pp_draw_text(canvas, (pp_vec2){box->left + box->width, box->top - 7}, PP_ALIGN_END, PP_SMALL_FONT,
                 when.text);
}
