/* How the compare view marks things, in scatter plots and parallel coordinates alike. */
#pragma once

#include "viz/pen.h"

#define PP_IDEAL_MARK                                                                                        \
    ((pp_style){.line = PP_INK, .fill = PP_PAPER, .width = 0.9, .mark = PP_MARK_DIAMOND, .radius = 5})
#define PP_NADIR_MARK                                                                                        \
    ((pp_style){.line = PP_INK, .fill = PP_PAPER, .width = 0.9, .mark = PP_MARK_SQUARE, .radius = 4.6})
#define PP_PICK_MARK ((pp_style){.line = PP_INK, .width = 1.2, .mark = PP_MARK_DISC, .radius = 5.6})
#define PP_CHOSEN_HALO ((pp_style){.fill = pp_faded(PP_INK, 0.18), .mark = PP_MARK_DISC, .radius = 8.5})

/* Filled if supported and open if not; smaller in a crowd of `count`. */
static inline pp_style pp_strategy_mark(bool supported, double count) {
    double radius = pp_clamp(22 / sqrt(count), 1.3, 2.8);
    return (pp_style){.line = supported ? PP_INK : PP_GREY(count > 200 ? 0.68 : 0.4),
                      .fill = supported ? PP_INK : PP_PAPER,
                      .width = 0.3 * radius,
                      .mark = PP_MARK_DISC,
                      .radius = radius};
}

static inline pp_style pp_strategy_line(bool supported) {
    return (pp_style){.line = PP_GREY(0.5), .width = 0.6, .dash = supported ? 0 : 2.5};
}
