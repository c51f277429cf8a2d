#include "viz/bundle.h"

static const double GRAIN = 0.125; /* page units */

static int by_ends(const void *a, const void *b) {
    const int32_t *x = ((const pp_strand *)a)->ends, *y = ((const pp_strand *)b)->ends;
    for (int k = 0; k < 4; k++)
        if (x[k] != y[k]) return x[k] < y[k] ? -1 : 1;
    return 0;
}

static void drop_repeats(pp_bundle *bundle) {
    if (bundle->count == 0) return;
    qsort(bundle->items, bundle->count, sizeof *bundle->items, by_ends);
    size_t kept = 1;
    for (size_t k = 1; k < bundle->count; k++)
        if (by_ends(&bundle->items[k], &bundle->items[kept - 1]) != 0)
            bundle->items[kept++] = bundle->items[k];
    bundle->count = kept;
}

static int32_t snap(double coordinate) { return (int32_t)lround(coordinate / GRAIN); }

bool pp_bundle_add(pp_bundle *bundle, pp_vec2 from, pp_vec2 to, pp_fault *fault) {
    if (bundle->count == bundle->room) {
        drop_repeats(bundle);
        if (!PP_RESERVE(*bundle, bundle->count + 1, fault)) return false;
    }
    bundle->items[bundle->count++] = (pp_strand){{snap(from.x), snap(from.y), snap(to.x), snap(to.y)}};
    return true;
}

void pp_bundle_draw(pp_bundle *bundle, pp_canvas *canvas, pp_style style) {
    drop_repeats(bundle);
    if (style.mark == PP_MARK_NONE)
        style.line = pp_faded(style.line, pp_clamp(4 / sqrt((double)bundle->count + 1), 0.04, 1));
    for (size_t k = 0; k < bundle->count; k++) {
        const int32_t *ends = bundle->items[k].ends;
        pp_vec2 from = {ends[0] * GRAIN, ends[1] * GRAIN}, to = {ends[2] * GRAIN, ends[3] * GRAIN};
        if (style.mark != PP_MARK_NONE)
            pp_draw_mark(canvas, from, style);
        else
            pp_draw_line(canvas, from, to, style);
    }
    bundle->count = 0;
}
