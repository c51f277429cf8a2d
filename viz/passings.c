#include "viz/passings.h"

#include "core/integers.h"
#include "viz/zones.h"

/* Each zone has two halves, 2z and 2z + 1: one for each of its robots. */
typedef struct {
    int robot, index;
    pp_range own;
} half;

/* Zones that are linked because a robot has the same interval in them. */
typedef struct {
    double zones, rivals; /* rivals: pairs of its intervals that belong to different robots */
    int intervals, last_robot, of_last_robot;
    int place;
} cluster;

static int compare(double a, double b) { return (a > b) - (a < b); }

static int by_robot_then_interval(const void *a, const void *b) {
    const half *x = a, *y = b;
    if (x->robot != y->robot) return x->robot - y->robot;
    return x->own.low != y->own.low ? compare(x->own.low, y->own.low) : compare(x->own.high, y->own.high);
}

static int compare_times(const pp_stay *x, const pp_stay *y) {
    if (x->time.low != y->time.low) return compare(x->time.low, y->time.low);
    return x->time.high != y->time.high ? compare(x->time.high, y->time.high) : x->robot - y->robot;
}

static int by_place_then_time(const void *a, const void *b) {
    const pp_stay *x = a, *y = b;
    return x->place != y->place ? x->place - y->place : compare_times(x, y);
}

static int by_slack(const void *a, const void *b) {
    const pp_passing *x = a, *y = b;
    return x->slack != y->slack ? compare(x->slack, y->slack) : x->first - y->first;
}

/* When the robot is at an own time: the last such moment if it `leaves`, else the first. */
static double clock_time(const pp_timeline *timeline, double own, bool leaves) {
    const double rounding = 1e-9 * fabs(own);
    if (own < 0) return -INFINITY;
    if (isinf(own)) return INFINITY;
    for (const pp_span *span = timeline->spans; span < timeline->spans + timeline->count; span++) {
        const pp_motion *motion = &span->motion;
        if (leaves ? motion->to <= own + rounding : motion->to < own - rounding) continue;
        if (motion->from == motion->to) return span->begin;
        return span->begin + (span->end - span->begin) * (own - motion->from) / (motion->to - motion->from);
    }
    return INFINITY;
}

static pp_stay stay_of(const pp_timeline *timelines, int robot, pp_range own, int place) {
    return (pp_stay){.robot = robot,
                     .time = {clock_time(&timelines[robot], own.low, true),
                              clock_time(&timelines[robot], own.high, false)},
                     .place = place};
}

static half half_of(const pp_zones *zones, int index) {
    const pp_zone *zone = &zones->items[index / 2];
    return (half){zone->robot[index % 2], index, {zone->from[index % 2], zone->to[index % 2]}};
}

static bool repeats(const half *halves, int k) {
    return k > 0 && by_robot_then_interval(&halves[k - 1], &halves[k]) == 0;
}

/* A cluster is a place if every two of its intervals conflict, as the operations on one machine do. Leaves
 * each zone's root in `parent`, and returns the number of places. */
static int find_places(const half *halves, int zones, int *parent, cluster *clusters) {
    int places = 0;
    for (int z = 0; z < zones; z++) parent[z] = z;
    for (int k = 0; k < 2 * zones; k++)
        if (repeats(halves, k)) pp_unite(parent, halves[k - 1].index / 2, halves[k].index / 2);
    for (int z = 0; z < zones; z++) clusters[parent[z] = pp_find_root(parent, z)].zones++;
    for (int k = 0; k < 2 * zones; k++) {
        if (repeats(halves, k)) continue;
        cluster *c = &clusters[parent[halves[k].index / 2]];
        if (c->last_robot != halves[k].robot) c->of_last_robot = 0;
        c->last_robot = halves[k].robot;
        c->rivals += c->intervals++ - c->of_last_robot++;
    }
    for (cluster *c = clusters; c < clusters + zones; c++)
        c->place = c->zones > 1 && c->zones == c->rivals ? places++ : PP_NO_PLACE;
    return places;
}

static void add_passing(pp_passings *found, int first, int second) {
    double slack = found->stays[second].time.low - found->stays[first].time.high;
    if (isfinite(slack) && found->stays[first].robot != found->stays[second].robot)
        found->passings[found->passing_count++] = (pp_passing){first, second, slack};
}

static void add_lone_zone(pp_passings *found, const pp_timeline *timelines, const pp_zone *zone) {
    int at = found->stay_count;
    pp_stay *pair = found->stays + at;
    for (int k = 0; k < 2; k++) {
        pair[k] = stay_of(timelines, zone->robot[k], (pp_range){zone->from[k], zone->to[k]}, PP_NO_PLACE);
        pair[k].other = zone->robot[1 - k];
        pair[k].zone = zone;
    }
    int leader = compare_times(&pair[0], &pair[1]) > 0;
    pair[leader].leads = true;
    found->stay_count += 2;
    add_passing(found, at + leader, at + 1 - leader);
}

bool pp_find_passings(pp_canvas *canvas, const pp_subject *subject, const pp_timeline *timelines,
                      pp_passings *found) {
    pp_zones zones;
    if (!pp_subject_zones(canvas, subject, &zones)) return false;
    *found = (pp_passings){.too_many = zones.count > PP_MOST_PASSED_ZONES};
    if (found->too_many || zones.count == 0) return true;

    int half_count = 2 * zones.count, *parent;
    half *halves;
    cluster *clusters;
    if (!PP_NEW(&canvas->arena, halves, half_count, canvas->fault) ||
        !PP_NEW(&canvas->arena, parent, zones.count, canvas->fault) ||
        !PP_NEW(&canvas->arena, clusters, zones.count, canvas->fault) ||
        !PP_NEW(&canvas->arena, found->stays, half_count, canvas->fault) ||
        !PP_NEW(&canvas->arena, found->passings, half_count, canvas->fault))
        return false;
    for (int k = 0; k < half_count; k++) halves[k] = half_of(&zones, k);
    qsort(halves, (size_t)half_count, sizeof *halves, by_robot_then_interval);
    found->place_count = find_places(halves, zones.count, parent, clusters);

    for (int k = 0; k < half_count; k++) {
        int place = clusters[parent[halves[k].index / 2]].place;
        if (place != PP_NO_PLACE && !repeats(halves, k))
            found->stays[found->stay_count++] = stay_of(timelines, halves[k].robot, halves[k].own, place);
    }
    qsort(found->stays, (size_t)found->stay_count, sizeof *found->stays, by_place_then_time);
    for (int k = 1; k < found->stay_count; k++)
        if (found->stays[k - 1].place == found->stays[k].place) add_passing(found, k - 1, k);
    for (int z = 0; z < zones.count; z++)
        if (clusters[parent[z]].place == PP_NO_PLACE) add_lone_zone(found, timelines, &zones.items[z]);
    qsort(found->passings, (size_t)found->passing_count, sizeof *found->passings, by_slack);
    return true;
}
