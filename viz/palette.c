#include "viz/palette.h"

pp_colour pp_robot_colour(int robot) {
    /* Okabe and Ito's set for colour-blind readers. Its yellow is too pale for a line and its black is the
     * chosen strategy's, so Paul Tol's indigo and wine take their places. */
    static const unsigned hues[PP_PALETTE_SIZE] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                                   0xE69F00, 0x56B4E9, 0x332288, 0x882255};
    unsigned hue = hues[robot % PP_PALETTE_SIZE];
    return (pp_colour){(hue >> 16) / 255.0, (hue >> 8 & 0xFF) / 255.0, (hue & 0xFF) / 255.0, 1};
}
