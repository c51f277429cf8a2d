#include "collision/encounter.h"

#include "collision/contact.h"
#include "collision/lanes.h"
#include "collision/link_gap.h"
#include "collision/listing.h"

/* Two parts over one piece. */
typedef struct {
    const pp_world *world;
    const pp_piece *piece;
    const pp_part *a, *b;
    double begin, end; /* seconds */
    double speed;      /* no gap changes by more over the whole piece */
    pp_encounter *encounter;
} probe;

static void note(const probe *at, double gap, double fraction) {
    /* Bullet's directions on curved surfaces are good to about a millionth of the size. */
    const pp_world *world = at->world;
    double slack = 2 * world->rounding + (world->bullet ? 1e-6 * (at->a->swing + at->b->swing) : 0);
    if (gap < world->clearance && gap >= world->clearance - slack) gap = world->clearance;
    if (gap >= at->encounter->gap) return;
    at->encounter->gap = gap;
    at->encounter->link[0] = at->encounter->link[1] = PP_NO_LINK;
    at->encounter->time = at->begin + (at->end - at->begin) * fraction;
    at->encounter->too_close = gap < world->clearance;
}

static double sample(const probe *at, double fraction) {
    double gap = pp_piece_gap(at->world, at->piece, at->a, at->b, fraction).distance;
    note(at, gap, fraction);
    return gap;
}

/* Without turning, the gap between convex parts is convex in time: a golden-section search finds
 * its least. */
static void minimise_convex(const probe *at) {
    const double ratio = 0.6180339887498949;
    double low = 0, high = 1, left = 1 - ratio, right = ratio;
    double left_gap = sample(at, left), right_gap = sample(at, right);
    for (int round = 0; round < 64; round++) {
        if (pp_least(left_gap, right_gap) - at->speed * (high - low) >= at->encounter->gap) return;
        if (left_gap <= right_gap) {
            high = right, right = left, right_gap = left_gap;
            left_gap = sample(at, left = high - ratio * (high - low));
        } else {
            low = left, left = right, left_gap = right_gap;
            right_gap = sample(at, right = low + ratio * (high - low));
        }
    }
}

/* Halves an interval while a smaller gap could hide in it, and further while a collision could. */
static void minimise_turning(const probe *at, double low, double low_gap, double high, double high_gap,
                             int depth) {
    const pp_encounter *found = at->encounter;
    double bound = (low_gap + high_gap - at->speed * (high - low)) / 2;
    double precision = at->world->tolerance / (bound < at->world->clearance && !found->too_close ? 1000 : 10);
    if (depth == 0 || bound >= found->gap - precision) return;
    double middle = (low + high) / 2, middle_gap = sample(at, middle);
    minimise_turning(at, low, low_gap, middle, middle_gap, depth - 1);
    minimise_turning(at, middle, middle_gap, high, high_gap, depth - 1);
}

static void measure_parts(probe *at, double approach) {
    const int deepest = 24;
    if (approach - at->a->swing - at->a->radius - at->b->swing - at->b->radius >= at->encounter->gap) return;
    double swing = pp_piece_swing(at->piece, at->a, at->b);
    at->speed = swing + pp_norm3(pp_piece_shift(at->piece));
    double first = sample(at, 0), last = sample(at, 1);
    if (swing > 0)
        minimise_turning(at, 0, first, 1, last, deepest);
    else if ((first + last - at->speed) / 2 < at->encounter->gap)
        minimise_convex(at);
}

static void measure_motions(const pp_world *world, const pp_body *a, const pp_body *b,
                            const pp_motion motions[2], double begin, double end, pp_encounter *encounter) {
    for (pp_piece piece = {0}; pp_next_piece(&motions[0], &motions[1], &piece);) {
        probe at = {.world = world,
                    .piece = &piece,
                    .begin = begin + (end - begin) * piece.begin,
                    .end = begin + (end - begin) * piece.end,
                    .encounter = encounter};
        double approach = pp_piece_approach(&piece);
        for (at.a = a->parts; at.a < a->parts + a->part_count; at.a++)
            for (at.b = b->parts; at.b < b->parts + b->part_count; at.b++) measure_parts(&at, approach);
    }
}

/* A walk through what is listed for two robots. */
typedef struct {
    pp_listing listing;
    pp_item_list near, around;
    PP_LIST(double) cuts; /* fractions of the motions */
    pp_fault *fault;
} patrol;

static double nudge_of(const pp_motion *motion) { return 1e-8 * pp_curve_duration(motion->curve) + 1e-12; }

/* The robots' own times at a fraction of their motions, nudged towards one of four corners. */
static void times_at(const pp_motion motions[2], double fraction, int corner, double times[2]) {
    for (int side = 0; side < 2; side++)
        times[side] = pp_motion_time(&motions[side], fraction) +
                      (corner >> side & 1 ? 1 : -1) * nudge_of(&motions[side]);
}

static bool is_inside_rule(const pp_zone *rule, const pp_motion motions[2], double fraction) {
    double low[2], high[2];
    times_at(motions, fraction, 0, low);
    times_at(motions, fraction, 3, high);
    return rule->from[0] <= low[0] && high[0] <= rule->to[0] && rule->from[1] <= low[1] &&
           high[1] <= rule->to[1];
}

/* A point is inside the union of the conflicts if all four points diagonally next to it are in some zone. */
static bool find_conflict_around(patrol *walk, const pp_motion motions[2], double fraction,
                                 const pp_zone **found) {
    const pp_zone_index *conflicts = &walk->listing.conflicts;
    for (int corner = 0; corner < 4; corner++) {
        double times[2];
        times_at(motions, fraction, corner, times);
        if (!pp_zones_find(conflicts, times, times, &walk->around, walk->fault)) return false;
        if (walk->around.count == 0) return true;
    }
    *found = &conflicts->zones.items[walk->around.items[0]];
    return true;
}

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static bool find_near(patrol *walk, const pp_zone_index *index, const pp_motion motions[2]) {
    double from[2], to[2];
    for (int side = 0; side < 2; side++) {
        from[side] = pp_least(motions[side].from, motions[side].to) - nudge_of(&motions[side]);
        to[side] = pp_most(motions[side].from, motions[side].to) + nudge_of(&motions[side]);
    }
    return pp_zones_find(index, from, to, &walk->near, walk->fault);
}

/* Cuts the motions wherever they cross a bound of some zones. */
static bool cut_motions(patrol *walk, const pp_zones *zones, const int32_t *chosen, size_t count,
                        const pp_motion motions[2]) {
    walk->cuts.count = 0;
    if (!PP_RESERVE(walk->cuts, 4 * count + 2, walk->fault)) return false;
    walk->cuts.items[walk->cuts.count++] = 0;
    walk->cuts.items[walk->cuts.count++] = 1;
    for (size_t k = 0; k < 4 * count; k++) {
        const pp_motion *motion = &motions[k % 2];
        const pp_zone *zone = &zones->items[chosen[k / 4]];
        double time = (k % 4 < 2 ? zone->from : zone->to)[k % 2];
        if (pp_least(motion->from, motion->to) < time && time < pp_most(motion->from, motion->to))
            walk->cuts.items[walk->cuts.count++] = (time - motion->from) / (motion->to - motion->from);
    }
    qsort(walk->cuts.items, walk->cuts.count, sizeof(double), ascending);
    return true;
}

/* Looks at the middle of each cut: for one rule, or else for the conflicts. */
static bool inspect_cuts(patrol *walk, const pp_zone *rule, const pp_motion motions[2], double begin,
                         double end, pp_encounter *encounter) {
    const double *cuts = walk->cuts.items;
    for (size_t k = 1; k < walk->cuts.count && !encounter->entered; k++) {
        const double middle = (cuts[k - 1] + cuts[k]) / 2;
        if (rule && is_inside_rule(rule, motions, middle)) encounter->entered = rule;
        if (!rule && !find_conflict_around(walk, motions, middle, &encounter->entered)) return false;
        encounter->entered_at = begin + (end - begin) * cuts[k - 1];
        encounter->broke_rule = rule && encounter->entered;
    }
    return true;
}

static bool check_listed(patrol *walk, const pp_motion motions[2], double begin, double end,
                         pp_encounter *encounter) {
    const pp_zone_index *conflicts = &walk->listing.conflicts, *rules = &walk->listing.rules;
    bool ok = find_near(walk, conflicts, motions) &&
              (conflicts->zones.count == 0 ||
               (cut_motions(walk, &conflicts->zones, walk->near.items, walk->near.count, motions) &&
                inspect_cuts(walk, NULL, motions, begin, end, encounter))) &&
              find_near(walk, rules, motions);
    for (size_t k = 0; ok && k < walk->near.count; k++)
        ok = cut_motions(walk, &rules->zones, &walk->near.items[k], 1, motions) &&
             inspect_cuts(walk, &rules->zones.items[walk->near.items[k]], motions, begin, end, encounter);
    return ok;
}

bool pp_measure_encounter(const pp_scene *scene, const pp_world *world, int a, const pp_timeline *a_timeline,
                          int b, const pp_timeline *b_timeline, pp_encounter *encounter, pp_fault *fault) {
    pp_arena arena = {0};
    patrol walk = {.fault = fault};
    const bool is_listed = pp_scene_lists_pair(scene, a, b);
    bool ok = !is_listed || pp_listing_build(scene, a, b, &arena, &walk.listing, fault);
    const pp_span *first = a_timeline->spans, *second = b_timeline->spans;
    for (bool parked = false; ok && !parked;) {
        double begin = pp_most(first->begin, second->begin), end = pp_least(first->end, second->end);
        parked = isinf(end);
        if (parked) end = begin;
        const pp_motion motions[2] = {pp_span_part(first, begin, end), pp_span_part(second, begin, end)};
        if (pp_meet_by_links(&world->bodies[a], &world->bodies[b]))
            pp_measure_links(world, a, b, motions, begin, end, encounter);
        else
            measure_motions(world, &world->bodies[a], &world->bodies[b], motions, begin, end, encounter);
        if (pp_meet_on_lanes(scene, a, b) && !encounter->met &&
            (encounter->met = pp_lane_motions_meet(&motions[0], &motions[1])))
            encounter->entered_at = begin;
        ok = !is_listed || check_listed(&walk, motions, begin, end, encounter);
        first += first->end == end;
        second += second->end == end;
    }
    free(walk.near.items);
    free(walk.around.items);
    free(walk.cuts.items);
    pp_arena_free(&arena);
    return ok;
}
