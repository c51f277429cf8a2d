#include "viz/lanes.h"

#include "viz/site.h"
#include "viz/trail.h"

static const double NEAREST_DOTS = 1.5; /* page units */

typedef struct {
    pp_vec2 at;
    float value;
} dot;

static bool draw_cells(pp_workspace *space, const pp_grid_map *grid, const float *values,
                       const pp_heat_scale *scale) {
    pp_canvas *canvas = space->panel.canvas;
    pp_raster raster = {.columns = grid->columns, .rows = grid->rows};
    raster.origin = pp_workspace_point(space, (pp_vec3){0});
    raster.pitch = pp_sub2(pp_workspace_point(space, (pp_vec3){1, 1, 0}), raster.origin);
    if (!PP_NEW(&canvas->arena, raster.values, (size_t)grid->columns * grid->rows, canvas->fault))
        return false;
    const char *cell = grid->cells;
    for (int row = 0; row < grid->rows; row++)
        for (int column = 0; column < grid->columns; column++)
            raster.values[(size_t)column * grid->rows + row] = *cell++ == '.' ? *values++ : PP_WALLED;
    if (!pp_trace_raster(canvas, &raster, (pp_range){PP_WALLED, PP_WALLED})) return false;
    pp_paint(canvas, PP_OBSTACLE_STYLE);
    return pp_draw_heat(canvas, &raster, scale, (pp_style){0});
}

/* Of the positions in one small square of the page, only the first. */
static dot *place_dots(const pp_workspace *space, const pp_track *track, const float *values, size_t *count) {
    pp_canvas *canvas = space->panel.canvas;
    const pp_box *box = &space->panel.box;
    const size_t columns = (size_t)(box->width / NEAREST_DOTS) + 1,
                 rows = (size_t)(box->height / NEAREST_DOTS) + 1;
    bool *is_taken;
    dot *dots;
    if (!PP_NEW(&canvas->arena, is_taken, columns * rows, canvas->fault) ||
        !PP_NEW(&canvas->arena, dots, PP_MIN(columns * rows, (size_t)track->position_count), canvas->fault))
        return NULL;
    for (int32_t position = 0; position < track->position_count; position++) {
        pp_vec2 at = pp_workspace_point(space, pp_track_pose(track, position).at);
        size_t square = (size_t)(pp_clamp(at.y - box->top, 0, box->height) / NEAREST_DOTS) * columns +
                        (size_t)(pp_clamp(at.x - box->left, 0, box->width) / NEAREST_DOTS);
        if (!is_taken[square]) dots[(*count)++] = (dot){at, values[position]};
        is_taken[square] = true;
    }
    return dots;
}

/* A dot is a stroke of next to no length, which takes far fewer bytes than a circle. */
static void draw_dots(pp_canvas *canvas, const dot *dots, size_t count, pp_range range, pp_style style) {
    for (const dot *own = dots; own < dots + count; own++) {
        if (own->value < range.low || own->value >= range.high) continue;
        cairo_move_to(canvas->cairo, own->at.x, own->at.y);
        cairo_rel_line_to(canvas->cairo, 0.02, 0);
    }
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_ROUND);
    pp_paint(canvas, style);
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_BUTT);
}

bool pp_draw_lane_heat(pp_workspace *space, int robot, const float *values, const pp_heat_scale *scale) {
    const pp_roadmap *map = space->model->scene->robots[robot].roadmap;
    if (map && map->grid.cells) return draw_cells(space, &map->grid, values, scale);
    pp_canvas *canvas = space->panel.canvas;
    const pp_track *track = &space->model->tracks[robot];
    for (int k = 0; k < (map ? map->edge_count : 1); k++)
        pp_draw_curve(space, &track->curves[k], (pp_style){.line = PP_RULE, .width = 0.6}, (pp_style){0});
    size_t count = 0;
    const dot *dots = place_dots(space, track, values, &count);
    if (!dots) return false;
    double width = pp_clamp(space->panel.box.width / sqrt((double)count) / 3, 3, 7);
    draw_dots(canvas, dots, count, (pp_range){-INFINITY, INFINITY},
              (pp_style){.line = PP_SOFT_INK, .width = width + 0.8});
    for (int k = PP_COLLIDES; k < scale->count; k++) {
        pp_range range = k < 0 ? (pp_range){k, k + 1} : (pp_range){scale->floors[k], scale->floors[k + 1]};
        draw_dots(canvas, dots, count, range,
                  (pp_style){.line = pp_heat_colour(scale, range.low), .width = width});
    }
    return true;
}
