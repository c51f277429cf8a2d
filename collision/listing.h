/* What a scene lists between two robots, to be looked up by their own times. */
#pragma once

#include "collision/box_index.h"

typedef struct {
    pp_zones zones;
    pp_box_index boxes;
} pp_zone_index;

typedef struct {
    pp_zone_index conflicts, rules;
} pp_listing;

/* For robots a < b. */
bool pp_listing_build(const pp_scene *scene, int a, int b, pp_arena *arena, pp_listing *listing,
                      pp_fault *fault);

/* Sets `found` to the zones that touch a rectangle of the two robots' own times, ascending. */
bool pp_zones_find(const pp_zone_index *index, const double from[2], const double to[2], pp_item_list *found,
                   pp_fault *fault);

/* The same for an interval of one robot's time, and any time of the other's. */
bool pp_zones_find_during(const pp_zone_index *index, int side, double from, double to, pp_item_list *found,
                          pp_fault *fault);
