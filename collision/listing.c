#include "collision/listing.h"

static pp_box box_of(const double from[2], const double to[2]) {
    return (pp_box){{from[0], from[1], 0}, {to[0], to[1], 0}};
}

static bool index_zones(pp_zones zones, pp_arena *arena, pp_zone_index *index, pp_fault *fault) {
    pp_box *boxes;
    *index = (pp_zone_index){.zones = zones};
    if (zones.count == 0) return true;
    if (!PP_ALLOC(boxes, zones.count, fault)) return false;
    for (int k = 0; k < zones.count; k++) boxes[k] = box_of(zones.items[k].from, zones.items[k].to);
    bool ok = pp_box_index_build(boxes, zones.count, arena, &index->boxes, fault);
    free(boxes);
    return ok;
}

bool pp_listing_build(const pp_scene *scene, int a, int b, pp_arena *arena, pp_listing *listing,
                      pp_fault *fault) {
    return index_zones(pp_zones_between(&scene->conflicts, a, b), arena, &listing->conflicts, fault) &&
           index_zones(pp_zones_between(&scene->rules, a, b), arena, &listing->rules, fault);
}

bool pp_zones_find(const pp_zone_index *index, const double from[2], const double to[2], pp_item_list *found,
                   pp_fault *fault) {
    const pp_box box = box_of(from, to);
    found->count = 0;
    return index->zones.count == 0 || pp_box_index_find(&index->boxes, &box, 0, found, fault);
}

bool pp_zones_find_during(const pp_zone_index *index, int side, double from, double to, pp_item_list *found,
                          pp_fault *fault) {
    double least[2] = {-INFINITY, -INFINITY}, most[2] = {INFINITY, INFINITY};
    least[side] = from, most[side] = to;
    return pp_zones_find(index, least, most, found, fault);
}
