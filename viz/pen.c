#include "viz/pen.h"

void pp_set_colour(pp_canvas *canvas, pp_colour colour) {
    cairo_set_source_rgba(canvas->cairo, colour.red, colour.green, colour.blue, colour.alpha);
}

void pp_paint(pp_canvas *canvas, pp_style style) {
    cairo_t *cairo = canvas->cairo;
    if (style.fill.alpha > 0) {
        pp_set_colour(canvas, style.fill);
        cairo_fill_preserve(cairo);
    }
    if (style.line.alpha > 0) {
        pp_set_colour(canvas, style.line);
        cairo_set_line_width(cairo, style.width);
        cairo_set_dash(cairo, (const double[]){style.dash, 0.6 * style.dash}, style.dash > 0 ? 2 : 0, 0);
        cairo_stroke_preserve(cairo);
    }
    cairo_new_path(cairo);
}

void pp_draw_line(pp_canvas *canvas, pp_vec2 from, pp_vec2 to, pp_style style) {
    pp_trace(canvas, from);
    pp_trace(canvas, to);
    pp_paint(canvas, style);
}

void pp_draw_box(pp_canvas *canvas, pp_box box, pp_style style) {
    cairo_rectangle(canvas->cairo, box.left, box.top, box.width, box.height);
    pp_paint(canvas, style);
}

void pp_draw_turned_mark(pp_canvas *canvas, pp_vec2 at, pp_vec2 direction, pp_style style) {
    static const pp_vec2 corners[][4] = {
        [PP_MARK_SQUARE] = {{0.9, 0.9}, {-0.9, 0.9}, {-0.9, -0.9}, {0.9, -0.9}},
        [PP_MARK_DIAMOND] = {{1.2, 0}, {0, 1.2}, {-1.2, 0}, {0, -1.2}},
        [PP_MARK_ARROW] = {{1.2, 0}, {-1, 0.85}, {-0.5, 0}, {-1, -0.85}},
    };
    if (style.mark == PP_MARK_DISC)
        cairo_arc(canvas->cairo, at.x, at.y, style.radius, 0, 2 * PP_PI);
    else
        for (int k = 0; k < 4; k++)
            pp_trace(canvas,
                     pp_add2(at, pp_scale2(pp_rotate2(direction, corners[style.mark][k]), style.radius)));
    cairo_close_path(canvas->cairo);
    pp_paint(canvas, style);
}

void pp_draw_mark(pp_canvas *canvas, pp_vec2 at, pp_style style) {
    pp_draw_turned_mark(canvas, at, (pp_vec2){1, 0}, style);
}
