#include "collision/trespass.h"

#include "collision/contact.h"
#include "collision/pivots.h"
#include "core/format.h"
#include "roadmap/network.h"

static bool is_in_bounds(const pp_site *site, const pp_body *body, const pp_pose *pose, double depth) {
    const pp_vec2 turn = {cos(pose->heading), sin(pose->heading)};
    for (const pp_part *part = body->parts; part < body->parts + body->part_count; part++)
        for (int k = 0; k < part->outline.count; k++) {
            const pp_vec2 at = pp_add2(pp_flat(pose->at), pp_rotate2(turn, part->outline.corners[k]));
            if (pp_least(pp_least(at.x - site->low.x, site->high.x - at.x),
                         pp_least(at.y - site->low.y, site->high.y - at.y)) < part->radius - depth)
                return false;
        }
    return true;
}

/* Between two samples a corner strays from its chord by under a quarter of the tolerance. */
static bool stays_in_bounds(const pp_walls *walls, const pp_body *body, const pp_knot ends[2], double depth) {
    const double most_samples = 1e4;
    double turn = walls->world.tolerance > 0 ? pp_pose_turn(&ends[0].pose, &ends[1].pose) : 0;
    int samples =
        turn > 0 ? (int)pp_least(1 + turn * sqrt(body->reach / walls->world.tolerance / 2), most_samples) : 1;
    for (int k = 0; k <= samples; k++) {
        const pp_pose pose = pp_pose_between(&ends[0].pose, &ends[1].pose, (double)k / samples);
        if (!is_in_bounds(walls->scene->site, body, &pose, depth)) return false;
    }
    return true;
}

static int wall_on_stretch(const pp_walls *walls, const pp_body *body, pp_knot ends[2], double depth) {
    if (!stays_in_bounds(walls, body, ends, depth)) return PP_OUTER_WALL;
    /* For a shape that turns, coming within a quarter of the tolerance counts as a collision. */
    pp_world world = walls->world;
    bool turns = body->parts->swing > 0 && ends[0].pose.heading != ends[1].pose.heading;
    world.clearance = -depth - (turns ? world.tolerance / 4 : 0);
    pp_knot origin = {.pose.rotation = PP_NO_ROTATION};
    const pp_curve rest = {.knots = &origin, .count = 1}, stretch = {.knots = ends, .count = 2};
    for (const pp_wall *wall = walls->parts; wall < walls->parts + walls->count; wall++) {
        if (pp_wall_is_far(wall, pp_flat(ends[0].pose.at), pp_flat(ends[1].pose.at), body->reach)) continue;
        pp_part part = *wall->part;
        if (pp_motions_collide(&world, &(pp_body){.parts = &part, .part_count = 1}, &(pp_motion){&rest, 0, 0},
                               body, &(pp_motion){&stretch, 0, 1}))
            return wall->obstacle;
    }
    return PP_NO_WALL;
}

pp_trespass pp_find_trespass(const pp_walls *walls, int robot, const pp_motion *motion) {
    const pp_robot *own = &walls->scene->robots[robot];
    pp_trespass found = {.obstacle = PP_NO_WALL};
    if (!pp_robot_has_poses(own)) return found;
    pp_part point = {.outline = {&(pp_vec2){0, 0}, 1}};
    const pp_body *body = own->shape.kind == PP_SHAPE_NONE ? &(pp_body){.parts = &point, .part_count = 1}
                                                           : &walls->world.bodies[robot];
    /* A body is grown by its stray, and a chord may be as far again from the true motion. */
    double depth = 2 * own->stray + 2 * walls->world.rounding;
    for (pp_piece piece = {0}; found.obstacle == PP_NO_WALL && pp_next_piece(motion, motion, &piece);) {
        pp_knot ends[2] = {{0, piece.from[0], 0}, {1, piece.to[0], 0}};
        found = (pp_trespass){wall_on_stretch(walls, body, ends, depth), pp_flat(piece.from[0].at),
                              pp_flat(piece.to[0].at)};
    }
    return found;
}

static void append_wall(const pp_site *site, int obstacle, const char *inside, const char *outside,
                        char *text, size_t size) {
    if (obstacle == PP_OUTER_WALL)
        pp_append(text, size, "%s the bounds of the workspace", outside);
    else
        pp_append(text, size, "%s the obstacle of line %d", inside, site->places[obstacle].line);
}

void pp_append_trespass(const pp_site *site, const pp_trespass *found, char *text, size_t size) {
    append_wall(site, found->obstacle, "runs through", "leaves", text, size);
    if (found->from.x == found->to.x && found->from.y == found->to.y)
        pp_append(text, size, " at [%.9g, %.9g]", found->from.x, found->from.y);
    else
        pp_append(text, size, " between [%.9g, %.9g] and [%.9g, %.9g]", found->from.x, found->from.y,
                  found->to.x, found->to.y);
}

static bool check_start(const pp_walls *walls, int robot, const pp_curve *curve, pp_fault *fault) {
    const pp_robot *own = &walls->scene->robots[robot];
    pp_trespass found = pp_find_trespass(walls, robot, &(pp_motion){curve, 0, 0});
    if (own->is_free) found.obstacle = pp_wall_in_way(walls, robot, own->start_point, own->start_point);
    if (found.obstacle == PP_NO_WALL) return true;
    char where[128] = "";
    append_wall(walls->scene->site, found.obstacle, "inside", "outside", where, sizeof where);
    return pp_fail_at(fault, own->place,
                      "the start of robot '%s', [%.9g, %.9g], is %s; move it until the whole shape is clear",
                      own->name, found.from.x, found.from.y, where);
}

static bool check_goal(const pp_walls *walls, int robot, const pp_task *task) {
    const pp_robot *own = &walls->scene->robots[robot];
    int obstacle = pp_wall_in_way(walls, robot, own->goal_point, own->goal_point);
    if (obstacle == PP_NO_WALL || pp_is_in_goal(walls, robot, own->start_point)) return true;
    pp_landmarks marks = {0};
    bool ok = pp_find_landmarks(walls, robot, (pp_disc){own->goal_point, own->goal_radius}, task, &marks),
         has_gate = marks.gates.count > 0;
    pp_landmarks_free(&marks);
    if (!ok || has_gate) return ok;
    char where[128] = "";
    append_wall(walls->scene->site, obstacle, "inside", "outside", where, sizeof where);
    return pp_fail_at(task->fault, own->goal_place,
                      "the goal of robot '%s', [%.9g, %.9g], is %s, and its shape fits nowhere within the "
                      "goal_radius of %g; move the goal, or widen the radius",
                      own->name, own->goal_point.x, own->goal_point.y, where, own->goal_radius);
}

static bool check_path(const pp_walls *walls, int robot, pp_arena *scratch, pp_fault *fault) {
    const pp_robot *own = &walls->scene->robots[robot];
    pp_curve curve;
    if (!pp_curve_build(&own->path, own, scratch, &curve, fault) || !check_start(walls, robot, &curve, fault))
        return false;
    const pp_trespass found =
        pp_find_trespass(walls, robot, &(pp_motion){&curve, 0, pp_curve_duration(&curve)});
    if (found.obstacle == PP_NO_WALL) return true;
    char what[256] = "";
    pp_append_trespass(walls->scene->site, &found, what, sizeof what);
    return pp_fail_at(fault, own->place, "the path of robot '%s' %s; move it until the whole shape is clear",
                      own->name, what);
}

static bool check_edge(const pp_walls *walls, int robot, const pp_edge *edge, pp_arena *scratch,
                       pp_fault *fault) {
    const pp_robot *own = &walls->scene->robots[robot];
    const pp_roadmap *roadmap = own->roadmap;
    pp_curve curve;
    if (!pp_edge_curve(own, edge, scratch, scratch, &curve, fault)) return false;
    const pp_trespass found =
        pp_find_trespass(walls, robot, &(pp_motion){&curve, 0, pp_curve_duration(&curve)});
    if (found.obstacle == PP_NO_WALL) return true;
    char name[256] = "an edge", what[256] = "";
    if (roadmap->node_names)
        pp_format(name, sizeof name, "the edge from %s to %s", roadmap->node_names[edge->from],
                  roadmap->node_names[edge->to]);
    pp_append_trespass(walls->scene->site, &found, what, sizeof what);
    return pp_fail_at(fault, edge->line > 0 ? (pp_place){own->place.file, edge->line} : own->place,
                      "on %s of roadmap '%s', robot '%s' %s; move the edge, or remove it", name,
                      roadmap->name, own->name, what);
}

static bool check_roadmap(const pp_walls *walls, int robot, pp_arena *scratch, const pp_task *task) {
    const pp_robot *own = &walls->scene->robots[robot];
    pp_knot start = {.pose = own->roadmap->poses[own->start]};
    if (!check_start(walls, robot, &(pp_curve){.knots = &start, .count = 1}, task->fault)) return false;
    for (const pp_robot *other = walls->scene->robots; other < own; other++)
        if (other->roadmap == own->roadmap && pp_shapes_equal(&other->shape, &own->shape)) return true;
    for (int e = 0; e < own->roadmap->edge_count; e++) {
        if (!check_edge(walls, robot, &own->roadmap->edges[e], scratch, task->fault)) return false;
        if (e % 64 < 63) continue;
        pp_arena_free(scratch);
        if (!pp_task_may_continue(task)) return false;
    }
    return true;
}

/* One task for all, so that the first mistake in the file is the one reported. */
static bool check_robots(void *job, const pp_task *task) {
    const pp_walls *walls = job;
    bool ok = true;
    for (int i = 0; ok && i < walls->scene->robot_count; i++) {
        const pp_robot *robot = &walls->scene->robots[i];
        if (!pp_robot_has_poses(robot)) continue;
        pp_arena scratch = {0};
        ok = (robot->roadmap ? check_roadmap(walls, i, &scratch, task)
                             : check_path(walls, i, &scratch, task->fault)) &&
             (!robot->is_free || check_goal(walls, i, task)) && pp_task_may_continue(task);
        pp_arena_free(&scratch);
    }
    return ok;
}

bool pp_check_workspace(const pp_walls *walls, pp_control *control, pp_fault *fault) {
    return pp_parallel_for(control, "checking the workspace", 1, check_robots, (void *)walls, fault);
}
