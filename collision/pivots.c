#include "collision/pivots.h"

typedef struct {
    const pp_walls *walls;
    int robot;
    pp_disc goal;
    pp_landmarks *found;
    pp_fault *fault;
} survey;

static bool fits_at(const survey *in, pp_vec2 at) {
    return pp_wall_in_way(in->walls, in->robot, at, at) == PP_NO_WALL;
}

/* The points of the rim that are `depth` from the goal's centre along a unit normal. */
static bool add_gates(survey *in, pp_vec2 normal, double depth) {
    const double radius = in->goal.radius;
    if (radius == 0 || fabs(depth) > radius + in->walls->world.rounding / 2) return true;
    double aside = sqrt(pp_most(0, (radius - depth) * (radius + depth)));
    for (int side = -1; side <= 1; side += 2) {
        const pp_vec2 gate = pp_add2(in->goal.centre, pp_rotate2(normal, (pp_vec2){depth, side * aside}));
        if (fits_at(in, gate) && !PP_PUSH(in->found->gates, gate, in->fault)) return false;
    }
    return true;
}

static bool add_side(survey *in, pp_vec2 from, pp_vec2 to, pp_vec2 normal, double radius) {
    from = pp_sub2(from, in->goal.centre);
    to = pp_sub2(to, in->goal.centre);
    return pp_norm2(pp_nearest_on_segment(from, to)) > in->goal.radius + radius + in->walls->world.rounding ||
           add_gates(in, normal, pp_dot2(normal, from) + radius);
}

static bool add_corner(survey *in, pp_vec2 centre, double radius, pp_vec2 before, pp_vec2 after) {
    /* Ways are tested in full, so this can be generous to those that run along a side. */
    const double spare_angle = 1e-3;
    const pp_vec2 offset = pp_sub2(centre, in->goal.centre);
    double half = fabs(atan2(pp_cross2(before, after), pp_dot2(before, after))) / 2, far = pp_norm2(offset);
    const pp_pivot pivot = {centre, radius, pp_rotate2((pp_vec2){cos(half), sin(half)}, before),
                            cos(half + spare_angle)};
    if (half == 0) return true;
    if (radius == 0) return !fits_at(in, centre) || PP_PUSH(in->found->pivots, pivot, in->fault);
    return PP_PUSH(in->found->pivots, pivot, in->fault) &&
           (far == 0 || add_gates(in, pp_scale2(offset, 1 / far),
                                  (far + (in->goal.radius - radius) * (in->goal.radius + radius) / far) / 2));
}

static int furthest_corner(const pp_polygon *outline, pp_vec2 direction) {
    int best = 0;
    for (int k = 1; k < outline->count; k++)
        if (pp_dot2(direction, pp_sub2(outline->corners[k], outline->corners[best])) > 0) best = k;
    return best;
}

/* Walks round the Minkowski difference, whose sides are those of both parts in the order of their normals. */
static bool add_grown_part(survey *in, const pp_part *wall, const pp_part *own) {
    const int wall_sides = wall->outline.count, own_sides = own->outline.count > 1 ? own->outline.count : 0;
    pp_vec2 before = wall->normals[wall_sides - 1];
    const int first = furthest_corner(&own->outline, pp_scale2(before, -1));
    for (int w = 0, o = 0; w < wall_sides || o < own_sides;) {
        int corner = (first + o) % own->outline.count;
        const pp_vec2 at = pp_sub2(wall->outline.corners[w % wall_sides], own->outline.corners[corner]);
        bool is_own =
            w == wall_sides || (o < own_sides && pp_cross2(wall->normals[w], own->normals[corner]) > 0);
        const pp_vec2 after = is_own ? pp_scale2(own->normals[corner], -1) : wall->normals[w];
        is_own ? o++ : w++;
        const pp_vec2 next = pp_sub2(wall->outline.corners[w % wall_sides],
                                     own->outline.corners[(first + o) % own->outline.count]);
        if (!add_corner(in, at, own->radius, before, after) || !add_side(in, at, next, after, own->radius))
            return false;
        before = after;
    }
    return true;
}

bool pp_find_landmarks(const pp_walls *walls, int robot, pp_disc goal, const pp_task *task,
                       pp_landmarks *found) {
    const pp_body *body = &walls->world.bodies[robot];
    survey in = {walls, robot, goal, found, task->fault};
    pp_vec2 low, high;
    pp_walls_range(walls, robot, &low, &high);
    low = pp_sub2(low, goal.centre);
    high = pp_sub2(high, goal.centre);
    /* The rim may cross nothing, and then any of its points speaks for all. */
    const double across[] = {low.x, high.x, goal.radius};
    bool ok = add_gates(&in, (pp_vec2){0, 1}, low.y) && add_gates(&in, (pp_vec2){0, 1}, high.y);
    for (size_t k = 0; ok && k < PP_COUNT_OF(across); k++) ok = add_gates(&in, (pp_vec2){1, 0}, across[k]);
    for (const pp_wall *wall = walls->parts; ok && wall < walls->parts + walls->count; wall++)
        for (int p = 0; ok && p < body->part_count; p++)
            ok = pp_task_may_continue(task) && add_grown_part(&in, wall->part, &body->parts[p]);
    return ok;
}

void pp_landmarks_free(pp_landmarks *found) {
    free(found->pivots.items);
    free(found->gates.items);
}
