#include "viz/palette.h"

#include "core/geometry.h"

pp_colour pp_robot_colour(int robot) {
    /* Okabe and Ito's set for colour-blind readers. Its yellow is too pale for a line and its black is the
     * chosen strategy's, so Paul Tol's indigo and wine take their places. */
    static const unsigned hues[PP_PALETTE_SIZE] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                                   0xE69F00, 0x56B4E9, 0x332288, 0x882255};
    unsigned hue = hues[robot % PP_PALETTE_SIZE];
    return (pp_colour){(hue >> 16) / 255.0, (hue >> 8 & 0xFF) / 255.0, (hue & 0xFF) / 255.0, 1};
}

static double encode_srgb(double light) {
    return pp_clamp(light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055, 0, 1);
}

/* A helix in Ottosson's Oklab space, where equal steps look equal. */
pp_colour pp_ramp_colour(double share) {
    const double lightness = 0.95 - 0.5 * share, chroma = 0.1, hue = (100 + 180 * share) * PP_PI / 180;
    const double a = chroma * cos(hue), b = chroma * sin(hue);
    const double l = pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3),
                 m = pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3),
                 s = pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    return (pp_colour){encode_srgb(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
                       encode_srgb(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
                       encode_srgb(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s), 1};
}
