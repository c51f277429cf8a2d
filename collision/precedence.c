#include "collision/precedence.h"

#include "collision/lanes.h"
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
    pp_zones conflicts, rules;
    double near_squared; /* infinite where boxes say nothing */

    /* Where links meet, the other's moves that collide are found a row at a time. */
    pp_row_scanner scanner;
    pp_run_list runs;
} comparison;

static bool touches_zone(const comparison *pair, const pp_zones *zones, const pp_motion *theirs) {
    const pp_motion *motions[2] = {pair->robot < pair->other ? pair->motion : theirs,
                                   pair->robot < pair->other ? theirs : pair->motion};
    for (int k = 0; k < zones->count; k++) {
        bool inside = true;
        for (int side = 0; side < 2; side++) {
            double slack = 1e-9 * (motions[side]->to - motions[side]->from);
            inside &= motions[side]->to > zones->items[k].from[side] + slack &&
                      motions[side]->from < zones->items[k].to[side] - slack;
        }
        if (inside) return true;
    }
    return false;
}

static bool interferes(const comparison *pair, int32_t move) {
    const pp_motion *theirs = &pair->theirs->moves[move].motion;
    const pp_body *bodies = pair->world->bodies;
    if (pp_meet_on_lanes(pair->scene, pair->robot, pair->other))
        return pp_lane_motions_overlap(pair->motion, theirs);
    for (size_t k = 0; k < pair->runs.count; k++)
        if (pair->runs.items[k].begin <= move && move < pair->runs.items[k].end) return true;
    return touches_zone(pair, &pair->conflicts, theirs) || touches_zone(pair, &pair->rules, theirs) ||
           pp_sweeps_overlap(pair->world, &bodies[pair->robot], pair->motion, &bodies[pair->other], theirs);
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

static bool compare_robots(comparison *pair, const pp_box_tree *own_tree, pp_precedences *found,
                           const pp_task *task) {
    pp_fault *fault = task->fault;
    const pp_timed_moves *own = &found->itineraries[pair->robot], *theirs = pair->theirs;
    if (pp_box_nearest_squared(&own_tree->nodes[1], &pair->tree->nodes[1]) > pair->near_squared) return true;
    pp_run earlier = {0, 0}; /* the other's moves that are over, and that no rule waits for yet */
    for (int32_t move = 0; move < own->count; move++) {
        while (earlier.end < theirs->count && theirs->times[earlier.end] < own->times[move]) earlier.end++;
        pair->motion = &own->moves[move].motion;
        pair->box = &own_tree->nodes[own_tree->leaves + move];
        pair->runs.count = 0;
        if (pp_movers_use_links(pair->scanner.movers[0], pair->scanner.movers[1]) &&
            !pp_scan_row(&pair->scanner, move, &pair->runs, task))
            return false;
        int32_t awaited = last_interfering(pair, 1, (pp_run){0, pair->tree->leaves}, earlier);
        if (awaited >= 0 &&
            !PP_PUSH(found->rules, ((pp_precedence){pair->robot, pair->other, move, awaited, false}), fault))
            return false;
        earlier.begin = PP_MAX(earlier.begin, awaited + 1);
        bool side_by_side = pair->robot < pair->other && earlier.end < theirs->count &&
                            theirs->times[earlier.end] == own->times[move] && interferes(pair, earlier.end);
        if (side_by_side &&
            !PP_PUSH(found->rules, ((pp_precedence){pair->robot, pair->other, move, earlier.end, true}),
                     fault))
            return false;
    }
    return true;
}

typedef struct {
    const pp_scene *scene;
    pp_world world;
    pp_mover *movers;
    pp_precedences *found;
} survey;

static bool compare_with_others(void *data, const pp_task *task) {
    const survey *job = data;
    const pp_scene *scene = job->scene;
    const pp_body *bodies = job->world.bodies;
    bool ok = true;
    for (int a = (int)task->index, b = 0; ok && b < scene->robot_count; b++) {
        int low = PP_MIN(a, b), high = PP_MAX(a, b);
        bool by_rule = pp_scene_lists_pair(scene, low, high) || pp_meet_on_lanes(scene, a, b);
        if (a == b || (!by_rule && (!pp_body_is_solid(&bodies[a]) || !pp_body_is_solid(&bodies[b]))))
            continue;
        double near = by_rule ? INFINITY : bodies[a].reach + bodies[b].reach + job->world.clearance;
        comparison pair = {.scene = scene,
                           .world = &job->world,
                           .robot = a,
                           .other = b,
                           .theirs = &job->found->itineraries[b],
                           .tree = &job->movers[b].tree,
                           .conflicts = pp_zones_between(&scene->conflicts, low, high),
                           .rules = pp_zones_between(&scene->rules, low, high),
                           .near_squared = near * near,
                           .scanner = {.world = &job->world,
                                       .timing = PP_ANY_TIMING,
                                       .movers = {&job->movers[a], &job->movers[b]}}};
        ok = compare_robots(&pair, &job->movers[a].tree, job->found, task);
        free(pair.scanner.blocks.items);
        free(pair.runs.items);
    }
    return ok;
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
        for (int other = 0; other < i; other++)
            if (!pp_movers_prepare(&job.movers[other], &job.movers[i], arena, fault)) return false;
    }
    return pp_link_trees_fill(links, scene->robot_count, &serial, fault) &&
           pp_parallel_for(&serial, "finding precedences", (size_t)scene->robot_count, compare_with_others,
                           &job, fault);
}

void pp_precedences_free(pp_precedences *found) {
    free(found->rules.items);
    pp_arena_free(&found->arena);
}
