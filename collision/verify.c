#include "collision/verify.h"

#include "collision/encounter.h"
#include "collision/footsteps.h"
#include "collision/lanes.h"
#include "collision/neighbours.h"
#include "collision/trespass.h"
#include "core/format.h"
#include "roadmap/loads.h"

#include <float.h>
#include <string.h>

/* One robot's plans. Strategies repeat them a lot, so each is replayed once. */
typedef struct {
    pp_timeline *timelines;
    int *first_row; /* by timeline: a row that uses it */
    int count;
    int *of_row; /* by row: its timeline */
    pp_box box;
} repertoire;

typedef struct {
    int robot[2], row[2];
    pp_encounter encounter;
} meeting;

typedef struct {
    const pp_scene *scene;
    const pp_track *tracks;
    double dt;
    const pp_front *front;
    pp_audit *audit;
    pp_world world;
    pp_walls walls;    /* if the scene has a workspace */
    repertoire *plans; /* by robot */
    pp_control *control;

    /* The pairs whose turn it is: those with a least gap above `inner` and up to `outer`. */
    double inner, outer;
    bool within_groups;
    PP_LIST(meeting) meetings;

    pp_arena arena;
} verifier;

#define REJECT(audit, ...)                                                                                   \
    do {                                                                                                     \
        if ((audit)->valid) pp_format((audit)->problem, sizeof(audit)->problem, __VA_ARGS__);                \
        (audit)->valid = false;                                                                              \
    } while (0)

typedef struct {
    const pp_keyframe *keys;
    size_t count;
    int row;
} stored_plan;

static int by_keys(const void *a, const void *b) {
    const stored_plan *x = a, *y = b;
    if (x->count != y->count) return x->count < y->count ? -1 : 1;
    return memcmp(x->keys, y->keys, x->count * sizeof *x->keys);
}

/* Replays one robot's plans on its own track, and compares their losses with the front's. */
static bool replay_robot(verifier *check, int robot, pp_fault *fault) {
    int group = check->front->factor_of[robot], member = check->front->member_of[robot];
    const pp_factor *factor = &check->front->factors[group];
    const char *name = check->scene->robots[robot].name;
    repertoire *own = &check->plans[robot];
    stored_plan *stored;
    if (!factor->first_key) return pp_fail(fault, PP_FAULT_INPUT, "the result was computed without plans");
    if (!PP_NEW(&check->arena, stored, factor->size, fault) ||
        !PP_NEW(&check->arena, own->timelines, factor->size, fault) ||
        !PP_NEW(&check->arena, own->first_row, factor->size, fault) ||
        !PP_NEW(&check->arena, own->of_row, factor->size, fault))
        return false;
    for (int row = 0; row < factor->size; row++) {
        stored[row].keys = pp_factor_plan(factor, row, member, &stored[row].count);
        stored[row].row = row;
    }
    qsort(stored, (size_t)factor->size, sizeof *stored, by_keys);
    own->box = PP_EMPTY_BOX;
    for (int k = 0; k < factor->size; k++) {
        int row = stored[k].row;
        if (k == 0 || by_keys(&stored[k - 1], &stored[k]) != 0) {
            pp_timeline *timeline = &own->timelines[own->count];
            own->first_row[own->count++] = row;
            if (!pp_timeline_build(&check->tracks[robot], stored[k].keys, stored[k].count, check->dt,
                                   &check->arena, timeline, fault)) {
                REJECT(check->audit, "in row %d of group %d, %s %s", row, group, name, fault->message);
                return fault->kind == PP_FAULT_INPUT;
            }
            for (int s = 0; s < timeline->count; s++)
                own->box = pp_box_join(own->box, pp_motion_box(&timeline->spans[s].motion));
        }
        own->of_row[row] = own->count - 1;
        double loss = pp_loss_of_cost(own->timelines[own->count - 1].cost, check->dt);
        double claimed = factor->losses[(size_t)row * factor->robot_count + member];
        if (!(fabs(claimed - loss) <= 1e-12 * loss))
            REJECT(check->audit,
                   "in row %d of group %d, the plan costs %s a loss of %.15g, but the front says %.15g", row,
                   group, name, loss, claimed);
    }
    return true;
}

/* The same for a plan in real time, where the loss is the time of completion. */
static bool replay_run(verifier *check, int robot, pp_fault *fault) {
    const pp_front *front = check->front;
    const pp_robot *own = &check->scene->robots[robot];
    repertoire *plans = &check->plans[robot];
    double scale = front->scales ? front->scales[robot] : 1,
           claimed = front->factors[front->factor_of[robot]].losses[front->member_of[robot]];
    if (!PP_NEW(&check->arena, plans->timelines, 1, fault) ||
        !PP_NEW(&check->arena, plans->first_row, 1, fault))
        return false;
    if (!pp_timeline_of_timed(front, 0, robot, &check->tracks[robot], &check->arena, plans->timelines,
                              fault)) {
        REJECT(check->audit, "%s %s", own->name, fault->message);
        return fault->kind == PP_FAULT_INPUT;
    }
    const pp_curve *path = check->tracks[robot].curves;
    double arrival = pp_timeline_arrival(plans->timelines);
    plans->count = 1;
    plans->of_row = plans->first_row;
    plans->box = pp_motion_box(&(pp_motion){path, 0, pp_curve_duration(path)});
    char overload[sizeof check->audit->problem] = "";
    if (own->keeps_limits && front->starts &&
        !pp_check_limits(own, front->starts[robot], scale, overload, sizeof overload, fault))
        return false;
    if (*overload) REJECT(check->audit, "%s", overload);
    if (scale != 1 && (scale < own->time_scale[0] || scale > own->time_scale[1]))
        REJECT(check->audit, "%s has a scale of %.15g, outside its time_scale", own->name, scale);
    if (!(fabs(claimed - arrival) <= 1e-11 * arrival))
        REJECT(check->audit, "%s ends at %.15g s, but the result says %.15g s", own->name, arrival, claimed);
    return true;
}

/* The same for a free robot, which has a plan of its own in every row. */
static bool replay_footsteps(verifier *check, int robot, pp_fault *fault) {
    const pp_front *front = check->front;
    const char *name = check->scene->robots[robot].name;
    repertoire *own = &check->plans[robot];
    int rows = front->factors->size;
    if (!check->scene->robots[robot].is_free)
        return pp_fail(fault, PP_FAULT_INPUT, "the result has footsteps for %s, which is not free", name);
    if (!PP_NEW(&check->arena, own->timelines, rows, fault) ||
        !PP_NEW(&check->arena, own->first_row, rows, fault))
        return false;
    own->of_row = own->first_row;
    own->box = PP_EMPTY_BOX;
    for (; own->count < rows; own->count++) {
        const int row = own->first_row[own->count] = own->count;
        pp_timeline *timeline = &own->timelines[row];
        if (!pp_timeline_of_timed(front, row, robot, &check->tracks[robot], &check->arena, timeline, fault) ||
            !pp_check_footsteps(&check->walls, front, row, robot, fault)) {
            REJECT(check->audit, "in row %d, %s %s", row, name, fault->message);
            return fault->kind == PP_FAULT_INPUT;
        }
        for (int s = 0; s < timeline->count; s++)
            own->box = pp_box_join(own->box, pp_motion_box(&timeline->spans[s].motion));
    }
    return true;
}

static bool follow_through_workspace(void *job, const pp_task *task) {
    const verifier *check = job;
    for (int i = 0; i < check->scene->robot_count; i++)
        for (int k = 0; k < check->plans[i].count; k++) {
            const pp_timeline *timeline = &check->plans[i].timelines[k];
            for (const pp_span *span = timeline->spans; span < timeline->spans + timeline->count; span++) {
                const pp_trespass found = pp_find_trespass(&check->walls, i, &span->motion);
                if (!pp_task_may_continue(task)) return false;
                if (found.obstacle == PP_NO_WALL) continue;
                char what[256] = "";
                pp_append_trespass(check->scene->site, &found, what, sizeof what);
                REJECT(check->audit, "%s (row %d of group %d) %s", check->scene->robots[i].name,
                       check->plans[i].first_row[k], check->front->factor_of[i], what);
                return true;
            }
        }
    return true;
}

static bool is_broken(const pp_encounter *encounter) {
    return encounter->too_close || encounter->entered || encounter->met;
}

static bool meet(const verifier *check, meeting *pair, int first, int second, const pp_task *task) {
    const repertoire *a = &check->plans[pair->robot[0]], *b = &check->plans[pair->robot[1]];
    if (is_broken(&pair->encounter)) return true;
    pair->row[0] = a->first_row[first];
    pair->row[1] = b->first_row[second];
    return pp_measure_encounter(check->scene, &check->world, pair->robot[0], &a->timelines[first],
                                pair->robot[1], &b->timelines[second], &pair->encounter, task->fault);
}

static bool meet_within_group(void *job, const pp_task *task) {
    const verifier *check = job;
    meeting *pair = &check->meetings.items[task->index];
    const repertoire *a = &check->plans[pair->robot[0]], *b = &check->plans[pair->robot[1]];
    int rows = check->front->factors[check->front->factor_of[pair->robot[0]]].size;
    int *last_partner; /* by a's plan: 1 + the plan of b that it was last checked against */
    bool ok = PP_ALLOC(last_partner, a->count, task->fault);
    for (int row = 0; ok && row < rows && !is_broken(&pair->encounter); row++) {
        if (last_partner[a->of_row[row]] == b->of_row[row] + 1) continue;
        last_partner[a->of_row[row]] = b->of_row[row] + 1;
        ok = meet(check, pair, a->of_row[row], b->of_row[row], task) &&
             (row % 64 || pp_task_may_continue(task));
        pair->row[0] = pair->row[1] = row;
    }
    free(last_partner);
    return ok;
}

/* Rows of different groups combine freely, so every plan of one robot must suit every plan of the other. */
static bool meet_across_groups(void *job, const pp_task *task) {
    const verifier *check = job;
    meeting *pair = &check->meetings.items[task->index];
    for (int first = 0; first < check->plans[pair->robot[0]].count; first++) {
        for (int second = 0; second < check->plans[pair->robot[1]].count; second++)
            if (!meet(check, pair, first, second, task)) return false;
        if (!pp_task_may_continue(task)) return false;
    }
    return true;
}

/* No gap between the two is less. It is -DBL_MAX if they must be checked whatever their distance. */
static double least_gap(const verifier *check, int a, int b) {
    const pp_body *bodies = check->world.bodies;
    if (pp_scene_lists_pair(check->scene, a, b) || pp_meet_on_lanes(check->scene, a, b)) return -DBL_MAX;
    double bound = sqrt(pp_box_nearest_squared(&check->plans[a].box, &check->plans[b].box)) -
                   bodies[a].reach - bodies[b].reach;
    return pp_body_is_solid(&bodies[a]) && pp_body_is_solid(&bodies[b]) ? bound : INFINITY;
}

static void report(const verifier *check, const meeting *pair) {
    const pp_encounter *found = &pair->encounter;
    pp_audit *audit = check->audit;
    audit->min_clearance = pp_least(audit->min_clearance, found->gap);
    char who[512] = "";
    for (int side = 0; side < 2 && is_broken(found); side++) {
        const pp_robot *robot = &check->scene->robots[pair->robot[side]];
        pp_append(who, sizeof who, "%s", side ? " and " : "");
        if (found->too_close && robot->arm)
            pp_append(who, sizeof who, "link '%s' of ", robot->arm->links[found->link[side]].name);
        pp_append(who, sizeof who, "%s (row %d of group %d)", robot->name, pair->row[side],
                  check->front->factor_of[pair->robot[side]]);
    }
    if (found->too_close)
        REJECT(audit, "%s have a gap of %.6g m at %.6g s, and the clearance is %g m", who, found->gap,
               found->time, check->scene->clearance);
    if (found->met)
        REJECT(audit, "%s share a position or swap along an edge, at or after %.6g s", who,
               found->entered_at);
    if (found->entered)
        REJECT(audit, "%s %s of line %d at %.6g s", who,
               found->broke_rule ? "break the sequence rule" : "enter the conflict",
               found->entered->place.line, found->entered_at);
}

static bool hold_meetings(verifier *check, pp_fault *fault) {
    if (!pp_parallel_for(check->control, "verifying", check->meetings.count,
                         check->within_groups ? meet_within_group : meet_across_groups, check, fault))
        return false;
    for (size_t k = 0; k < check->meetings.count; k++) report(check, &check->meetings.items[k]);
    check->meetings.count = 0;
    return true;
}

static bool call_meetings(void *job, int a, const pp_item_list *later, pp_fault *fault) {
    const size_t most_at_once = 16384;
    verifier *check = job;
    const int *factor_of = check->front->factor_of;
    for (size_t k = 0; k < later->count; k++) {
        const int b = later->items[k];
        if ((factor_of[a] == factor_of[b]) != check->within_groups) continue;
        const meeting pair = {.robot = {a, b}, .encounter.gap = check->audit->min_clearance};
        const double gap = least_gap(check, a, b);
        if (check->inner < gap && gap <= check->outer && gap < check->audit->min_clearance &&
            !PP_PUSH(check->meetings, pair, fault))
            return false;
    }
    return check->meetings.count < most_at_once ? pp_control_allows(check->control, "verifying", 0, fault)
                                                : hold_meetings(check, fault);
}

static pp_box range_of(const verifier *check, int robot) {
    const pp_body *body = &check->world.bodies[robot];
    if (pp_body_is_solid(body))
        return pp_box_widen(check->plans[robot].box, 1.001 * (body->reach + check->outer));
    return pp_is_lane_point(&check->scene->robots[robot]) ? PP_ALL_SPACE : PP_EMPTY_BOX;
}

/* Pairs that could break the clearance go first, and neighbours within groups before others: their near
 * misses let most pairs be skipped. Then the circle widens, until no pair beyond it could have the
 * least gap. */
static bool check_pairs(verifier *check, pp_fault *fault) {
    const pp_scene *scene = check->scene;
    pp_box *ranges, all = PP_EMPTY_BOX;
    if (!PP_NEW(&check->arena, ranges, scene->robot_count, fault)) return false;
    for (int i = 0; i < scene->robot_count; i++)
        if (pp_body_is_solid(&check->world.bodies[i])) all = pp_box_join(all, check->plans[i].box);
    const double widest = all.low.x <= all.high.x ? pp_norm3(pp_sub3(all.high, all.low)) : 0,
                 first_step = pp_most(pp_least(pp_scene_smallest_reach(scene), widest), 1e-9);
    check->inner = -INFINITY, check->outer = scene->clearance;
    while (check->inner < pp_least(check->audit->min_clearance, widest)) {
        for (int i = 0; i < scene->robot_count; i++) ranges[i] = range_of(check, i);
        for (int turn = 0; turn < 2; turn++) {
            check->within_groups = turn == 0;
            if (!pp_visit_neighbours(scene, ranges, call_meetings, check, fault) ||
                !hold_meetings(check, fault))
                return false;
        }
        check->inner = check->outer;
        check->outer = pp_least(check->audit->min_clearance, 4 * check->outer + first_step);
    }
    return true;
}

bool pp_verify_front(const pp_scene *scene, const pp_track *tracks, double dt, const pp_front *front,
                     pp_control *control, pp_audit *audit, pp_fault *fault) {
    *audit = (pp_audit){.valid = true, .min_clearance = INFINITY};
    if (front->size == 0) {
        REJECT(audit, "the result holds no plan");
        return true;
    }
    for (const pp_robot *robot = scene->robots; robot < scene->robots + scene->robot_count; robot++)
        if (robot->is_free && !front->footsteps && scene->ways == PP_NO_WAYS)
            REJECT(audit, "%s moves freely, and the result holds no way for it", robot->name);
    verifier check = {
        .scene = scene, .tracks = tracks, .dt = dt, .front = front, .audit = audit, .control = control};
    bool ok = (scene->site ? pp_walls_build(scene, &check.arena, &check.walls, fault)
                           : pp_world_build(scene, &check.arena, &check.world, fault)) &&
              PP_NEW(&check.arena, check.plans, scene->robot_count, fault);
    if (scene->site) check.world = check.walls.world;
    for (int i = 0; ok && audit->valid && i < scene->robot_count; i++)
        ok = (front->footsteps           ? replay_footsteps
              : pp_front_is_timed(front) ? replay_run
                                         : replay_robot)(&check, i, fault);
    if (ok && audit->valid && scene->site)
        ok = pp_parallel_for(control, "verifying", 1, follow_through_workspace, &check, fault);
    ok = ok && (!audit->valid || check_pairs(&check, fault));
    free(check.meetings.items);
    pp_arena_free(&check.arena);
    return ok;
}
