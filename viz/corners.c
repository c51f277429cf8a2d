#include "viz/corners.h"

#include "collision/regions.h"

enum { LEAST_SPACING = 7 }; /* page units */

static pp_vec2 corner_point(const pp_panel *panel, const pp_itinerary ways[2], int second, pp_corner corner) {
    double own[2];
    own[second] = ways[second].times[corner.step];
    own[1 - second] = ways[1 - second].times[corner.other_step + corner.lag];
    return pp_panel_point(panel, own[0], own[1]);
}

static int draw_side(const pp_panel *panel, const pp_itinerary ways[2], int second, const pp_side *side) {
    if (side->count == 0) return 0;
    const pp_vec2 end = corner_point(panel, ways, second, side->corners[side->count - 1]);
    pp_vec2 last = end;
    int drawn = 0;
    for (int k = 0; k < side->count; k++) {
        pp_vec2 at = corner_point(panel, ways, second, side->corners[k]);
        double room = pp_least(pp_norm2(pp_sub2(at, last)), pp_norm2(pp_sub2(at, end)));
        if (k > 0 && k + 1 < side->count && room < LEAST_SPACING) continue;
        pp_draw_mark(panel->canvas, last = at, PP_CORNER_MARK);
        drawn++;
    }
    return drawn;
}

bool pp_draw_corners(const pp_panel *panel, const pp_table *table, const pp_itinerary ways[2],
                     pp_corner_tally *tally) {
    if (!ways[0].track->is_path || !ways[1].track->is_path) return true;
    pp_region *regions;
    int count;
    if (!pp_find_regions(table, &panel->canvas->arena, &regions, &count, panel->canvas->fault)) return false;
    for (int k = 0; k < 2 * count; k++) {
        const pp_side *side = &regions[k / 2].sides[k % 2];
        tally->found += side->count;
        tally->drawn += draw_side(panel, ways, k % 2, side);
    }
    return true;
}
