#include "collision/precedence.h"

#include "collision/lanes.h"
#include "collision/listing.h"
#include "collision/neighbours.h"
#include "collision/overlap.h"
#include "collision/row_scan.h"

static bool build_itinerary(const pp_track *track, const pp_keyframe *keys, size_t key_count, pp_arena *arena,
                            pp_timed_moves *own, pp_fault *fault) {
    size_t most = 0;
    for (size_t k = 1; k < key_count; k++)
        most += keys[k].position != keys[k - 1].position || keys[k].choice != 0
                    ? (size_t)(keys[k].step - keys[k - 1].step)
                    : 0;
    if (!PP_NEW(arena, own->moves, most, fault) || !PP_NEW(arena, own->times, most, fault)) return false;
    for (size_t k = 1; k < key_count; k++) {
        int32_t stride = (keys[k].position - keys[k - 1].position) / (keys[k].step - keys[k - 1].step);
        for (pp_keyframe at = keys[k - 1]; at.step < keys[k].step && (stride != 0 || keys[k].choice != 0);
             at.step++, at.position += stride) {
            own->moves[own->count] =
                *pp_track_find_move(track, at.position, at.position + stride, keys[k].choice);
            own->times[own->count++] = at.step;
        }
    }
    return true;
}

/* One move of a robot against the moves of another. */
typedef struct {
    const pp_scene *scene;
    const pp_world *world;
    int robot, other;
    const pp_motion *motion;
    const pp_box *box;
    const pp_timed_moves *theirs;
    const pp_box_tree *tree;
    pp_listing listing;
    pp_item_list zones;
    double near_squared; /* infinite where boxes say nothing, and negative where shapes do not count */

    /* Where links meet, the other's moves that collide are found a row at a time. */
    pp_row_scanner scanner;
    pp_run_list runs;
} comparison;

static double slack_of(const pp_motion *motion) { return 1e-9 * (motion->to - motion->from); }

/* The last of the other's moves in `wanted` that is in a zone, or -1. They are on a path, so in order. */
static int32_t last_in_zone(const comparison *pair, const pp_zone *zone, int side, pp_run wanted) {
    int32_t low = wanted.begin;
    for (int32_t high = wanted.end; low < high;) {
        const int32_t middle = low + (high - low) / 2;
        const pp_motion *motion = &pair->theirs->moves[middle].motion;
        if (motion->from < zone->to[side] - slack_of(motion))
            low = middle + 1;
        else
            high = middle;
    }
    if (low == wanted.begin) return -1;
    const pp_motion *last = &pair->theirs->moves[low - 1].motion;
    return last->to > zone->from[side] + slack_of(last) ? low - 1 : -1;
}

/* Raises `last` to the last of those that shares a listed zone with the robot's own move. */
static bool raise_to_listed(comparison *pair, pp_run wanted, int32_t *last, pp_fault *fault) {
    const pp_zone_index both[] = {pair->listing.conflicts, pair->listing.rules};
    const int side = pair->robot > pair->other;
    const double slack = slack_of(pair->motion);
    for (size_t kind = 0; kind < PP_COUNT_OF(both); kind++) {
        if (!pp_zones_find_during(&both[kind], side, pair->motion->from, pair->motion->to, &pair->zones,
                                  fault))
            return false;
        for (size_t k = 0; k < pair->zones.count; k++) {
            const pp_zone *zone = &both[kind].zones.items[pair->zones.items[k]];
            if (pair->motion->to <= zone->from[side] + slack || pair->motion->from >= zone->to[side] - slack)
                continue;
            const int32_t found = last_in_zone(pair, zone, 1 - side, wanted);
            *last = PP_MAX(*last, found);
        }
    }
    return true;
}

static bool interferes(const comparison *pair, int32_t move) {
    const pp_motion *theirs = &pair->theirs->moves[move].motion;
    const pp_body *bodies = pair->world->bodies;
    if (pp_meet_on_lanes(pair->scene, pair->robot, pair->other))
        return pp_lane_motions_overlap(pair->motion, theirs);
    for (size_t k = 0; k < pair->runs.count; k++)
        if (pair->runs.items[k].begin <= move && move < pair->runs.items[k].end) return true;
    return pp_sweeps_overlap(pair->world, &bodies[pair->robot], pair->motion, &bodies[pair->other], theirs);
}

/* The last of the other's moves in `wanted` that interferes, or -1. The node covers `moves`. */
static int32_t last_interfering(const comparison *pair, size_t node, pp_run moves, pp_run wanted) {
    if (moves.end <= wanted.begin || wanted.end <= moves.begin ||
        pp_box_nearest_squared(pair->box, &pair->tree->nodes[node]) > pair->near_squared)
        return -1;
    if (moves.end - moves.begin == 1) return interferes(pair, moves.begin) ? moves.begin : -1;
    int32_t middle = moves.begin + (moves.end - moves.begin) / 2,
            found = last_interfering(pair, 2 * node + 1, (pp_run){middle, moves.end}, wanted);
    return found >= 0 ? found : last_interfering(pair, 2 * node, (pp_run){moves.begin, middle}, wanted);
}

/* The same by shapes, lanes and zones. */
static bool find_last(comparison *pair, pp_run wanted, int32_t *last, pp_fault *fault) {
    *last = -1;
    if (wanted.begin == wanted.end) return true;
    *last = last_interfering(pair, 1, (pp_run){0, pair->tree->leaves}, wanted);
    return raise_to_listed(pair, wanted, last, fault);
}

static bool compare_robots(comparison *pair, const pp_box_tree *own_tree, pp_precedences *found,
                           const pp_task *task) {
    pp_fault *fault = task->fault;
    const pp_timed_moves *own = &found->itineraries[pair->robot], *theirs = pair->theirs;
    pp_run earlier = {0, 0}; /* the other's moves that are over, and that no rule waits for yet */
    for (int32_t move = 0; move < own->count; move++) {
        while (earlier.end < theirs->count && theirs->times[earlier.end] < own->times[move]) earlier.end++;
        pair->motion = &own->moves[move].motion;
        pair->box = &own_tree->nodes[own_tree->leaves + move];
        pair->runs.count = 0;
        if (pp_movers_use_links(pair->scanner.movers[0], pair->scanner.movers[1]) &&
            !pp_scan_row(&pair->scanner, move, &pair->runs, task))
            return false;
        const bool moves_too = pair->robot < pair->other && earlier.end < theirs->count &&
                               theirs->times[earlier.end] == own->times[move];
        int32_t awaited, beside;
        if (!find_last(pair, earlier, &awaited, fault) ||
            !find_last(pair, (pp_run){earlier.end, earlier.end + moves_too}, &beside, fault))
            return false;
        if (awaited >= 0 &&
            !PP_PUSH(found->rules, ((pp_precedence){pair->robot, pair->other, move, awaited, false}), fault))
            return false;
        earlier.begin = PP_MAX(earlier.begin, awaited + 1);
        if (beside >= 0 &&
            !PP_PUSH(found->rules, ((pp_precedence){pair->robot, pair->other, move, earlier.end, true}),
                     fault))
            return false;
    }
    return true;
}

typedef struct {
    int robot, other;
} ordered_pair;

typedef struct {
    const pp_scene *scene;
    pp_world world;
    pp_mover *movers;
    PP_LIST(ordered_pair) pairs;
    pp_precedences *found;
} survey;

static bool compare_pair(void *data, const pp_task *task) {
    const survey *job = data;
    const int a = job->pairs.items[task->index].robot, b = job->pairs.items[task->index].other;
    const double near_squared = pp_meet_on_lanes(job->scene, a, b)
                                    ? INFINITY
                                    : pp_movers_near_squared(&job->world, &job->movers[a], &job->movers[b]);
    comparison pair = {.scene = job->scene,
                       .world = &job->world,
                       .robot = a,
                       .other = b,
                       .theirs = &job->found->itineraries[b],
                       .tree = &job->movers[b].tree,
                       .near_squared = near_squared,
                       .scanner = {.world = &job->world,
                                   .timing = PP_ANY_TIMING,
                                   .movers = {&job->movers[a], &job->movers[b]}}};
    pp_arena arena = {0};
    bool ok = pp_listing_build(job->scene, PP_MIN(a, b), PP_MAX(a, b), &arena, &pair.listing, task->fault) &&
              compare_robots(&pair, &job->movers[a].tree, job->found, task);
    free(pair.scanner.blocks.items);
    free(pair.runs.items);
    free(pair.zones.items);
    pp_arena_free(&arena);
    return ok;
}

static bool add_pairs(void *data, int a, const pp_item_list *later, pp_fault *fault) {
    survey *job = data;
    for (size_t k = 0; k < later->count; k++) {
        const int b = later->items[k];
        if (!pp_scene_lists_pair(job->scene, a, b) && !pp_meet_on_lanes(job->scene, a, b) &&
            !pp_movers_may_meet(&job->world, &job->movers[a], &job->movers[b]))
            continue;
        if (!PP_PUSH(job->pairs, ((ordered_pair){a, b}), fault) ||
            !PP_PUSH(job->pairs, ((ordered_pair){b, a}), fault) ||
            !pp_movers_prepare(&job->movers[a], &job->movers[b], &job->found->arena, fault))
            return false;
    }
    return true;
}

static int by_robots(const void *a, const void *b) {
    const ordered_pair *x = a, *y = b;
    return x->robot != y->robot ? x->robot - y->robot : x->other - y->other;
}

static bool list_pairs(survey *job, pp_fault *fault) {
    const pp_scene *scene = job->scene;
    pp_box *ranges;
    if (!PP_NEW(&job->found->arena, ranges, scene->robot_count, fault)) return false;
    for (int i = 0; i < scene->robot_count; i++)
        ranges[i] =
            pp_is_lane_point(&scene->robots[i]) ? PP_ALL_SPACE : pp_mover_range(&job->world, &job->movers[i]);
    if (!pp_visit_neighbours(scene, ranges, add_pairs, job, fault)) return false;
    if (job->pairs.items) qsort(job->pairs.items, job->pairs.count, sizeof(ordered_pair), by_robots);
    return true;
}

bool pp_find_precedences(const pp_scene *scene, const pp_track *tracks, const pp_front *front,
                         const int *rows, pp_precedences *found, pp_fault *fault) {
    *found = (pp_precedences){0};
    pp_arena *arena = &found->arena;
    survey job = {.scene = scene, .found = found};
    pp_link_tree *links;
    pp_control serial; /* the rules go into one list */
    pp_control_init(&serial, 1, 0, 0);
    if (front->starts)
        return pp_fail(
            fault, PP_FAULT_INPUT,
            "these robots may not stop, so no precedences can keep them safe; solve with --method search");
    if (pp_front_is_timed(front))
        return pp_fail(fault, PP_FAULT_INPUT,
                       "precedences count steps, and --method %s has none; solve with --method search",
                       front->milestones ? "boxes" : "free-space");
    /* Making the timelines checks the plans. */
    if (!pp_strategy_timelines(front, rows, tracks, 1, arena, fault) ||
        !pp_world_build(scene, arena, &job.world, fault) ||
        !PP_NEW(arena, found->itineraries, scene->robot_count, fault) ||
        !PP_NEW(arena, job.movers, scene->robot_count, fault) ||
        !PP_NEW(arena, links, scene->robot_count, fault))
        return false;
    for (int i = 0; i < scene->robot_count; i++) {
        size_t count;
        const pp_keyframe *keys = pp_factor_plan(&front->factors[front->factor_of[i]],
                                                 rows[front->factor_of[i]], front->member_of[i], &count);
        pp_timed_moves *own = &found->itineraries[i];
        if (!build_itinerary(&tracks[i], keys, count, arena, own, fault) ||
            !pp_mover_init(&job.movers[i], &job.world.bodies[i], &tracks[i], own->moves, own->count,
                           &links[i], arena, fault))
            return false;
    }
    bool ok = list_pairs(&job, fault) && pp_link_trees_fill(links, scene->robot_count, &serial, fault) &&
              pp_parallel_for(&serial, "finding precedences", job.pairs.count, compare_pair, &job, fault);
    free(job.pairs.items);
    return ok;
}

void pp_precedences_free(pp_precedences *found) {
    free(found->rules.items);
    pp_arena_free(&found->arena);
}
