#include "viz/swatches.h"

#include "core/heap.h"

static uint32_t bin_of(uint32_t pixel) {
    return (pixel >> 6 & 0x3F000) | (pixel >> 4 & 0xFC0) | (pixel >> 2 & 0x3F);
}

static int squared_distance(uint32_t a, uint32_t b) {
    int sum = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        int difference = (int)(a >> shift & 0xFF) - (int)(b >> shift & 0xFF);
        sum += difference * difference;
    }
    return sum;
}

static int nearest_swatch(const pp_swatches *swatches, uint32_t colour) {
    int best = 0;
    for (int k = 1; k < swatches->count; k++)
        if (squared_distance(swatches->colours[k], colour) <
            squared_distance(swatches->colours[best], colour))
            best = k;
    return best;
}

void pp_swatches_count(pp_swatches *swatches, const uint32_t *pixels, int count) {
    for (int k = 0; k < count; k++) {
        uint32_t colour = pixels[k] & 0xFFFFFF, bin = bin_of(colour);
        swatches->bins[bin].pixels++;
        if (swatches->bins[bin].lead == 0) swatches->bins[bin].colour = colour;
        swatches->bins[bin].lead += swatches->bins[bin].colour == colour ? 1 : -1;
    }
}

/* The commonest come first, and the later a colour comes, the further it must be from those before. */
bool pp_swatches_choose(pp_swatches *swatches, pp_fault *fault) {
    pp_heap commonest = {0};
    bool ok = true;
    for (uint32_t bin = 0; ok && bin < PP_COLOUR_BINS; bin++)
        if (swatches->bins[bin].pixels > 0)
            ok = pp_heap_push(
                &commonest, (pp_heap_entry){-(int64_t)swatches->bins[bin].pixels, swatches->bins[bin].colour},
                fault);
    while (ok && commonest.count > 0 && swatches->count < PP_CLEAR_SWATCH) {
        uint32_t colour = (uint32_t)pp_heap_pop(&commonest).item;
        int least = swatches->count / 12;
        if (least == 0 ||
            squared_distance(swatches->colours[nearest_swatch(swatches, colour)], colour) >= least * least)
            swatches->colours[swatches->count++] = colour;
    }
    free(commonest.items);
    return ok;
}

uint8_t pp_swatch_of(pp_swatches *swatches, uint32_t pixel) {
    uint32_t bin = bin_of(pixel);
    if (swatches->bins[bin].swatch == 0)
        swatches->bins[bin].swatch =
            (uint8_t)(1 + nearest_swatch(swatches, swatches->bins[bin].pixels > 0 ? swatches->bins[bin].colour
                                                                                  : pixel));
    return swatches->bins[bin].swatch - 1;
}
