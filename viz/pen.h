/* Lines, areas and marks, in page coordinates. */
#pragma once

#include "viz/canvas.h"
#include "viz/palette.h"

typedef enum { PP_MARK_NONE, PP_MARK_DISC, PP_MARK_SQUARE, PP_MARK_DIAMOND, PP_MARK_ARROW } pp_mark_kind;

/* How one thing looks, in a panel and in the legend alike. */
typedef struct {
    pp_colour line, fill;
    double width;
    double dash; /* its length; 0 for a solid line */
    pp_mark_kind mark;
    double radius; /* of the mark */
} pp_style;

void pp_set_colour(pp_canvas *canvas, pp_colour colour);

/* Extends the current path, or starts one. */
static inline void pp_trace(pp_canvas *canvas, pp_vec2 to) { cairo_line_to(canvas->cairo, to.x, to.y); }

/* Fills and strokes the current path, and clears it. */
void pp_paint(pp_canvas *canvas, pp_style style);

void pp_draw_line(pp_canvas *canvas, pp_vec2 from, pp_vec2 to, pp_style style);
void pp_draw_box(pp_canvas *canvas, pp_box box, pp_style style);
void pp_draw_mark(pp_canvas *canvas, pp_vec2 at, pp_style style);
/* `direction` is a unit vector. */
void pp_draw_turned_mark(pp_canvas *canvas, pp_vec2 at, pp_vec2 direction, pp_style style);

/* The styles that all views share. */
#define PP_CHOSEN_LINE ((pp_style){.line = PP_INK, .width = 1.8})
#define PP_OTHER_LINE ((pp_style){.line = PP_GREY(0.42), .width = 0.6})
#define PP_BACKING_LINE ((pp_style){.line = PP_INK, .width = 3.4})
#define PP_BACKING_ARROW                                                                                     \
    ((pp_style){.line = PP_PAPER, .fill = PP_INK, .width = 0.6, .mark = PP_MARK_ARROW, .radius = 6.5})

/* The ends of a coordination diagram. */
#define PP_START_MARK ((pp_style){.fill = PP_INK, .mark = PP_MARK_DISC, .radius = 3})
#define PP_GOAL_MARK                                                                                         \
    ((pp_style){.line = PP_INK, .fill = PP_PAPER, .width = 1.1, .mark = PP_MARK_SQUARE, .radius = 3})
