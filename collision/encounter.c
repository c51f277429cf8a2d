#include "collision/encounter.h"

#include "collision/contact.h"
#include "collision/lanes.h"
#include "collision/link_gap.h"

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

/* Without turning, the gap between convex parts is convex in time: a golden-section search finds its least.
 */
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

/* A point is inside the union of the zones if all four points diagonally next to it are in some zone. */
static const pp_zone *zone_around(const pp_zone *zones, int zone_count, const pp_motion motions[2],
                                  double fraction) {
    const pp_zone *found = NULL;
    for (int corner = 0; corner < 4; corner++) {
        double near[2];
        for (int side = 0; side < 2; side++) {
            double nudge = 1e-8 * pp_curve_duration(motions[side].curve) + 1e-12;
            near[side] = pp_motion_time(&motions[side], fraction) + (corner >> side & 1 ? nudge : -nudge);
        }
        found = NULL;
        for (const pp_zone *zone = zones; !found && zone < zones + zone_count; zone++)
            if (zone->from[0] <= near[0] && near[0] <= zone->to[0] && zone->from[1] <= near[1] &&
                near[1] <= zone->to[1])
                found = zone;
        if (!found) break;
    }
    return found;
}

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Cuts the motions wherever they cross a zone's bound, and looks at the middle of each cut. */
static void check_zones(const pp_zone *zones, int zone_count, const pp_motion motions[2], double begin,
                        double end, double *cuts, pp_encounter *encounter) {
    size_t count = 0;
    cuts[count++] = 0;
    cuts[count++] = 1;
    for (int k = 0; k < zone_count; k++)
        for (int bound = 0; bound < 4; bound++) {
            const pp_motion *motion = &motions[bound % 2];
            double time = (bound < 2 ? zones[k].from : zones[k].to)[bound % 2];
            if (pp_least(motion->from, motion->to) < time && time < pp_most(motion->from, motion->to))
                cuts[count++] = (time - motion->from) / (motion->to - motion->from);
        }
    qsort(cuts, count, sizeof *cuts, ascending);
    for (size_t k = 1; k < count && !encounter->entered; k++) {
        encounter->entered = zone_around(zones, zone_count, motions, (cuts[k - 1] + cuts[k]) / 2);
        encounter->entered_at = begin + (end - begin) * cuts[k - 1];
    }
}

bool pp_measure_encounter(const pp_scene *scene, const pp_world *world, int a, const pp_timeline *a_timeline,
                          int b, const pp_timeline *b_timeline, pp_encounter *encounter, pp_fault *fault) {
    const pp_zones zones = pp_zones_between(&scene->conflicts, a, b),
                   rules = pp_zones_between(&scene->rules, a, b);
    double *cuts = NULL;
    if (zones.count + rules.count > 0 && !PP_ALLOC(cuts, 4 * (size_t)zones.count + 6, fault)) return false;
    const pp_span *first = a_timeline->spans, *second = b_timeline->spans;
    for (bool parked = false; !parked;) {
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
        if (cuts && zones.count > 0)
            check_zones(zones.items, zones.count, motions, begin, end, cuts, encounter);
        for (int k = 0; cuts && k < rules.count && !encounter->entered; k++) {
            check_zones(&rules.items[k], 1, motions, begin, end, cuts, encounter);
            encounter->broke_rule = encounter->entered != NULL;
        }
        first += first->end == end;
        second += second->end == end;
    }
    free(cuts);
    return true;
}
