/* Colours. Hues stand for robots or their components and, in a heat map, for values. All the rest is grey. */
#pragma once

typedef struct {
    double red, green, blue, alpha; /* all zero: nothing is drawn */
} pp_colour;

#define PP_GREY(level) ((pp_colour){(level), (level), (level), 1})
#define PP_INK PP_GREY(0.1)
#define PP_SOFT_INK PP_GREY(0.36)
#define PP_RULE PP_GREY(0.6)
#define PP_SHADE PP_GREY(0.93)
#define PP_PAPER PP_GREY(1)

enum { PP_PALETTE_SIZE = 8 };

/* By the robot's index in the scene. Colours repeat after PP_PALETTE_SIZE robots. */
pp_colour pp_robot_colour(int robot);

/* From pale yellow at 0 through green to deep blue at 1. Lightness falls evenly, so the order survives colour
 * blindness and grey print. */
pp_colour pp_ramp_colour(double share);

static inline pp_colour pp_faded(pp_colour colour, double alpha) {
    colour.alpha *= alpha;
    return colour;
}

/* For small letters beside a line of that colour. */
static inline pp_colour pp_darkened(pp_colour hue) {
    return (pp_colour){0.75 * hue.red, 0.75 * hue.green, 0.75 * hue.blue, 1};
}
