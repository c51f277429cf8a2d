/* The lines that robots follow through a workspace. */
#pragma once

#include "viz/workspace.h"

/* The robot's line. While dashes can tell all robots apart, the palette's second round has them. */
pp_style pp_route_style(const pp_scene *scene, int robot, double width);

static inline pp_style pp_arrow_style(pp_colour colour, double radius) {
    return (pp_style){.fill = colour, .mark = PP_MARK_ARROW, .radius = radius};
}

static inline pp_style pp_wait_style(pp_colour colour) {
    return (pp_style){.line = colour, .fill = PP_PAPER, .width = 1.3, .mark = PP_MARK_DIAMOND, .radius = 3.2};
}

typedef struct {
    const pp_timeline *timeline;
    double until; /* seconds */
    double shift; /* page units to the right of the way, so that doubling back draws a hairpin */
} pp_trail;

/* If `arrows` has a mark, it is repeated along the way. */
void pp_draw_trail(pp_workspace *space, pp_trail trail, pp_style style, pp_style arrows);
void pp_draw_motion(pp_workspace *space, pp_motion motion, pp_style style, pp_style arrows);
void pp_draw_curve(pp_workspace *space, const pp_curve *curve, pp_style style, pp_style arrows);

/* By robot: a small number that differs, while there are enough, between robots that take an edge the same
 * way. */
int *pp_assign_berths(pp_canvas *canvas, const pp_model *model, const pp_timeline *timelines);
