#include "viz/floor.h"

enum { TICK_LENGTH = 3, LABEL_GAP = 9 };

#define FLOOR ((pp_style){.fill = PP_GREY(0.975), .line = PP_RULE, .width = 0.6})
#define AXIS ((pp_style){.line = PP_SOFT_INK, .width = 0.6})

/* One of the room's edges, and the round values along it. */
typedef struct {
    pp_vec3 from, along;
    double first, last; /* the coordinate that changes, at its ends */
    const char *quantity;
    pp_ticks ticks;
} edge;

static edge edge_of(pp_vec3 from, pp_vec3 along, double step) {
    edge e = {.from = from, .along = along, .quantity = along.x != 0 ? "x" : along.y != 0 ? "y" : "z"};
    e.first = along.x != 0 ? from.x : along.y != 0 ? from.y : from.z;
    e.last = e.first + along.x + along.y + along.z;
    pp_range range = {pp_least(e.first, e.last), pp_most(e.first, e.last)};
    e.ticks = pp_ticks_every(range, step);
    return e;
}

static pp_vec3 tick_point(const edge *e, int k) {
    return pp_add3(e->from,
                   pp_scale3(e->along, (pp_tick_value(&e->ticks, k) - e->first) / (e->last - e->first)));
}

void pp_draw_floor(pp_workspace *space, const pp_stage *stage, double weight) {
    pp_canvas *canvas = space->panel.canvas;
    const pp_vec3 corner = pp_stage_corner(stage), sides[] = {stage->left_edge, stage->right_edge},
                  outline[] = {corner, pp_add3(corner, sides[0]),
                               pp_add3(corner, pp_add3(sides[0], sides[1])), pp_add3(corner, sides[1])};
    for (int k = 0; k < 4; k++) pp_trace(canvas, pp_workspace_point(space, outline[k]));
    cairo_close_path(canvas->cairo);
    pp_style style = FLOOR;
    style.width *= weight;
    pp_paint(canvas, style);
    for (int side = 0; side < 2; side++) {
        edge e = edge_of(corner, sides[side], stage->square);
        for (int k = 0; k < e.ticks.count; k++)
            pp_draw_line(canvas, pp_workspace_point(space, tick_point(&e, k)),
                         pp_workspace_point(space, pp_add3(tick_point(&e, k), sides[1 - side])),
                         (pp_style){.line = PP_GREY(0.84), .width = 0.5 * weight});
    }
}

/* Centres the text a gap away from a point, and returns how far its other side is. */
static double stand_off(pp_workspace *space, pp_vec2 from, pp_vec2 way, double gap, pp_font font,
                        const char *text) {
    pp_vec2 half = {pp_text_width(space->panel.canvas, font, text) / 2, 0.4 * font.size};
    if (font.turned) half = (pp_vec2){half.y, half.x};
    double reach = pp_least(half.x / pp_most(fabs(way.x), 1e-9), half.y / pp_most(fabs(way.y), 1e-9));
    pp_vec2 middle = pp_add2(from, pp_scale2(way, gap + reach));
    pp_draw_text(space->panel.canvas, middle, PP_ALIGN_MIDDLE, font, text);
    pp_callouts_reserve(&space->callouts, middle, pp_least(pp_most(half.x, half.y), 16));
    return gap + 2 * reach;
}

static pp_vec2 page_way(const pp_workspace *space, pp_vec3 way) {
    pp_vec3 seen = pp_frame_local(&space->camera.eye, pp_scale3(way, 1 / pp_norm3(way)));
    return (pp_vec2){seen.x, -seen.y};
}

/* `spacing` is the least between labels, and `outward` their side, both on the page. */
static void draw_axis(pp_workspace *space, const pp_stage *stage, pp_vec3 from, pp_vec3 along,
                      pp_vec2 outward, double spacing) {
    pp_canvas *canvas = space->panel.canvas;
    double step = pp_round_step(spacing / (space->scale * pp_norm2(page_way(space, along))));
    if (fabs(step / stage->square - 2.5) < 0.1) step *= 2; /* keeps the ticks on the floor's lines */
    edge e = edge_of(from, along, pp_most(step, stage->square));
    pp_vec2 ends[] = {pp_workspace_point(space, from), pp_workspace_point(space, pp_add3(from, along))};
    outward = pp_scale2(outward, 1 / pp_norm2(outward));
    pp_draw_line(canvas, ends[0], ends[1], AXIS);
    pp_callouts_avoid(&space->callouts, ends[0], ends[1]);
    double out = 0;
    for (int k = 0; k < e.ticks.count; k++) {
        pp_vec2 foot = pp_workspace_point(space, tick_point(&e, k));
        pp_draw_line(canvas, foot, pp_add2(foot, pp_scale2(outward, TICK_LENGTH)), AXIS);
        out = pp_most(out, stand_off(space, foot, outward, TICK_LENGTH + 3, PP_SMALL_FONT,
                                     pp_tick_label(&e.ticks, k).text));
    }
    pp_font font = PP_LABEL_FONT;
    font.turned = along.z != 0;
    stand_off(space, pp_scale2(pp_add2(ends[0], ends[1]), 0.5), outward, out + LABEL_GAP, font,
              pp_ticks_title(&e.ticks, e.quantity, "m").text);
}

void pp_draw_floor_axes(pp_workspace *space, const pp_stage *stage) {
    pp_vec3 corner = pp_stage_corner(stage), left = stage->left_edge, right = stage->right_edge;
    draw_axis(space, stage, corner, left, page_way(space, pp_scale3(right, -1)), 32);
    draw_axis(space, stage, corner, right, page_way(space, pp_scale3(left, -1)), 18);
    draw_axis(space, stage, pp_add3(corner, left), (pp_vec3){0, 0, pp_range_size(stage->room.z)},
              (pp_vec2){-1, 0}, 18);
}
