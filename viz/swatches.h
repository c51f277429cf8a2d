/* The few colours that a GIF may have. Those that fill areas stay exact, and smoothed edges take
 * the nearest. */
#pragma once

#include "core/memory.h"

#include <stdint.h>

enum { PP_CLEAR_SWATCH = 255, PP_COLOUR_BINS = 1 << 18 };

/* Starts zeroed. Colours are 0xRRGGBB. */
typedef struct {
    struct {
        uint32_t pixels, colour, lead; /* the colour that most of them have, and by how many votes it leads */
        uint8_t swatch;                /* 1 more than the nearest, once that is known */
    } bins[PP_COLOUR_BINS];
    uint32_t colours[PP_CLEAR_SWATCH];
    int count;
} pp_swatches;

void pp_swatches_count(pp_swatches *swatches, const uint32_t *pixels, int count);
bool pp_swatches_choose(pp_swatches *swatches, pp_fault *fault);
uint8_t pp_swatch_of(pp_swatches *swatches, uint32_t pixel);
