#include "collision/trespass.h"

#include "collision/contact.h"
#include "core/format.h"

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

static bool is_outer_edge(const pp_polygon *outline, pp_vec2 from, pp_vec2 to) {
    for (int k = 0; k < outline->count; k++)
        if (pp_norm2(pp_sub2(outline->corners[k], from)) == 0 &&
            pp_norm2(pp_sub2(outline->corners[(k + 1) % outline->count], to)) == 0)
            return true;
    return false;
}

/* On the cut between two convex parts, a point only touches both, and yet is inside their obstacle. */
static bool runs_along_a_cut(const pp_site *site, const pp_wall *wall, const pp_knot ends[2], double depth) {
    const pp_polygon *part = &wall->part->outline;
    for (int k = 0; k < part->count; k++) {
        const pp_vec2 from = part->corners[k], to = part->corners[(k + 1) % part->count],
                      edge = pp_sub2(to, from), a = pp_sub2(pp_flat(ends[0].pose.at), from),
                      b = pp_sub2(pp_flat(ends[1].pose.at), from);
        const double squared = pp_dot2(edge, edge), slack = depth * sqrt(squared);
        if (pp_most(fabs(pp_cross2(edge, a)), fabs(pp_cross2(edge, b))) <= slack &&
            pp_most(pp_dot2(edge, a), pp_dot2(edge, b)) > slack &&
            pp_least(pp_dot2(edge, a), pp_dot2(edge, b)) < squared - slack &&
            !is_outer_edge(&site->obstacles[wall->obstacle], from, to))
            return true;
    }
    return false;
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
        if (body->reach == 0 && runs_along_a_cut(walls->scene->site, wall, ends, depth))
            return wall->obstacle;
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

void pp_append_wall(const pp_site *site, int obstacle, const char *inside, const char *outside, char *text,
                    size_t size) {
    if (obstacle == PP_OUTER_WALL)
        pp_append(text, size, "%s the bounds of the workspace", outside);
    else
        pp_append(text, size, "%s the obstacle of line %d", inside, site->places[obstacle].line);
}

void pp_append_trespass(const pp_site *site, const pp_trespass *found, char *text, size_t size) {
    pp_append_wall(site, found->obstacle, "runs through", "leaves", text, size);
    if (found->from.x == found->to.x && found->from.y == found->to.y)
        pp_append(text, size, " at [%.9g, %.9g]", found->from.x, found->from.y);
    else
        pp_append(text, size, " between [%.9g, %.9g] and [%.9g, %.9g]", found->from.x, found->from.y,
                  found->to.x, found->to.y);
}
