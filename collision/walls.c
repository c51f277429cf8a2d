#include "collision/walls.h"

#include "collision/planar.h"

static void cover_part(const pp_part *part, pp_vec2 *low, pp_vec2 *high) {
    for (const pp_vec2 *at = part->outline.corners; at < part->outline.corners + part->outline.count; at++) {
        *low = (pp_vec2){pp_least(low->x, at->x - part->radius), pp_least(low->y, at->y - part->radius)};
        *high = (pp_vec2){pp_most(high->x, at->x + part->radius), pp_most(high->y, at->y + part->radius)};
    }
}

bool pp_walls_build(const pp_scene *scene, pp_arena *arena, pp_walls *walls, pp_fault *fault) {
    const pp_site *site = scene->site;
    PP_LIST(pp_wall) parts = {0};
    *walls = (pp_walls){.scene = scene};
    bool ok = pp_world_build(scene, arena, &walls->world, fault);
    for (int k = 0; ok && k < site->obstacle_count; k++) {
        pp_body body = {0};
        ok = pp_body_add_outline(&site->obstacles[k], arena, &body, fault);
        for (int p = 0; ok && p < body.part_count; p++) {
            pp_wall wall = {&body.parts[p], {INFINITY, INFINITY}, {-INFINITY, -INFINITY}, k};
            cover_part(wall.part, &wall.low, &wall.high);
            ok = PP_PUSH(parts, wall, fault);
        }
    }
    ok = ok && PP_COPY(arena, walls->parts, parts.items, parts.count, fault);
    walls->count = (int)parts.count;
    free(parts.items);
    return ok;
}

void pp_walls_range(const pp_walls *walls, int robot, pp_vec2 *low, pp_vec2 *high) {
    const pp_body *body = &walls->world.bodies[robot];
    pp_vec2 least = {INFINITY, INFINITY}, most = {-INFINITY, -INFINITY};
    for (int p = 0; p < body->part_count; p++) cover_part(&body->parts[p], &least, &most);
    *low = pp_sub2(walls->scene->site->low, least);
    *high = pp_sub2(walls->scene->site->high, most);
}

int pp_wall_in_way(const pp_walls *walls, int robot, pp_vec2 from, pp_vec2 to) {
    const pp_body *body = &walls->world.bodies[robot];
    const double rounding = walls->world.rounding;
    const pp_vec2 least = {pp_least(from.x, to.x), pp_least(from.y, to.y)},
                  most = {pp_most(from.x, to.x), pp_most(from.y, to.y)};
    pp_vec2 low, high;
    pp_walls_range(walls, robot, &low, &high);
    if (pp_most(low.x - least.x, low.y - least.y) > rounding ||
        pp_most(most.x - high.x, most.y - high.y) > rounding)
        return PP_OUTER_WALL;
    for (const pp_wall *wall = walls->parts; wall < walls->parts + walls->count; wall++) {
        if (pp_wall_is_far(wall, from, to, body->reach)) continue;
        for (int p = 0; p < body->part_count; p++)
            if (pp_parts_slide_hit(wall->part, &body->parts[p], from, to, -rounding)) return wall->obstacle;
    }
    return PP_NO_WALL;
}

bool pp_slides_collide(const pp_world *world, int a, int b, pp_vec2 from, pp_vec2 to) {
    const pp_body *first = &world->bodies[a], *second = &world->bodies[b];
    if (pp_norm2(pp_nearest_on_segment(from, to)) >= first->reach + second->reach + world->clearance)
        return false;
    for (const pp_part *own = first->parts; own < first->parts + first->part_count; own++)
        for (const pp_part *other = second->parts; other < second->parts + second->part_count; other++)
            if (pp_parts_slide_hit(own, other, from, to, world->clearance - world->rounding)) return true;
    return false;
}

double pp_goal_entry(const pp_walls *walls, int robot, pp_vec2 from, pp_vec2 to) {
    const pp_robot *own = &walls->scene->robots[robot];
    if (pp_is_in_goal(walls, robot, from)) return 0;
    const pp_vec2 way = pp_sub2(to, from), ahead = pp_sub2(own->goal_point, from);
    double length = pp_norm2(way);
    if (length == 0) return INFINITY;
    double along = pp_dot2(way, ahead) / length, aside = fabs(pp_cross2(way, ahead)) / length;
    if (along < 0 || aside > own->goal_radius + walls->world.rounding / 2)
        return pp_is_in_goal(walls, robot, to) ? 1 : INFINITY;
    double share =
        (along - sqrt(pp_most(0, (own->goal_radius - aside) * (own->goal_radius + aside)))) / length;
    return pp_is_in_goal(walls, robot, to) ? pp_clamp(share, 0, 1) : share;
}
