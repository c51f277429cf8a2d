#include "collision/landing.h"

void pp_law_weights(const double *given, int robots, double *weights) {
    double greatest = 0;
    for (int i = 0; i < robots; i++) greatest = pp_most(greatest, given[i]);
    for (int i = 0; i < robots; i++) weights[i] = pp_most(given[i], greatest / 1000);
}

bool pp_find_anchor(const pp_law *law, int robot, pp_vec2 from, double x, double y, pp_anchor *anchor) {
    const int32_t *first = law->costs.first + 2 * (size_t)robot,
                  *count = law->costs.count + 2 * (size_t)robot;
    if (!(x >= first[0] && x < first[0] + count[0] && y >= first[1] && y < first[1] + count[1])) return false;
    anchor->at = pp_grid_point(law->grid, robot, (int32_t)x, (int32_t)y);
    anchor->offset = (size_t)(x - first[0]) * (size_t)count[1] + (size_t)(y - first[1]);
    for (int axis = 2 * robot + 2; axis < 2 * law->grid->robots; axis++)
        anchor->offset *= (size_t)law->costs.count[axis];
    return pp_wall_in_way(law->walls, robot, from, anchor->at) == PP_NO_WALL;
}

static double snap(double cells) { return fabs(cells - round(cells)) < 1e-7 ? round(cells) : cells; }

pp_vec2 pp_in_cells(const pp_joint_grid *grid, int robot, pp_vec2 at) {
    const pp_vec2 offset = pp_sub2(at, grid->origins[robot]);
    return (pp_vec2){snap(offset.x / grid->spacing), snap(offset.y / grid->spacing)};
}

/* A robot in its goal has arrived, though a corner of its cell may lie outside. So such corners do
 * not count. */
pp_landing pp_land(const pp_law *law, int robot, pp_vec2 at) {
    pp_landing landing = {.at = at, .is_in_goal = pp_is_in_goal(law->walls, robot, at)};
    const pp_vec2 cells = pp_in_cells(law->grid, robot, at), low = {floor(cells.x), floor(cells.y)};
    for (int strict = landing.is_in_goal; strict >= 0 && landing.count == 0; strict--)
        for (int corner = 0; corner < 4; corner++) {
            pp_anchor *anchor = &landing.anchors[landing.count];
            double x = low.x + (corner >> 1), y = low.y + (corner & 1);
            anchor->share = (1 - fabs(cells.x - x)) * (1 - fabs(cells.y - y));
            landing.count += anchor->share > 0 && pp_find_anchor(law, robot, at, x, y, anchor) &&
                             (!strict || pp_is_in_goal(law->walls, robot, anchor->at));
        }
    return landing;
}

bool pp_pass_each_other(const pp_law *law, const pp_vec2 *from, const pp_vec2 *to) {
    for (int a = 0; a < law->grid->robots; a++)
        for (int b = a + 1; b < law->grid->robots; b++)
            if (pp_slides_collide(&law->walls->world, a, b, pp_sub2(from[b], from[a]), pp_sub2(to[b], to[a])))
                return false;
    return true;
}

double pp_cost_at(const pp_law *law, const pp_landing *const *landings) {
    const int robots = law->grid->robots;
    pp_vec2 at[PP_MAX_FREE_ROBOTS] = {0}, corner[PP_MAX_FREE_ROBOTS] = {0}, drift[PP_MAX_FREE_ROBOTS] = {0};
    int corners = 1;
    for (int i = 0; i < robots; i++) at[i] = landings[i]->at, corners *= landings[i]->count;
    double shares = 0, cost = 0;
    for (int k = 0; k < corners; k++) {
        double share = 1;
        size_t offset = 0;
        for (int i = 0, rest = k; i < robots; rest /= landings[i++]->count) {
            const pp_anchor *anchor = &landings[i]->anchors[rest % landings[i]->count];
            share *= anchor->share, offset += anchor->offset, corner[i] = anchor->at;
        }
        if (!isfinite(law->costs.values[offset]) || !pp_pass_each_other(law, at, corner)) continue;
        shares += share, cost += share * law->costs.values[offset];
        for (int i = 0; i < robots; i++)
            drift[i] = pp_add2(drift[i], pp_scale2(pp_sub2(corner[i], at[i]), share));
    }
    /* Where corners are missing, the rest stand for another point, and the way there costs time. */
    for (int i = 0; i < robots; i++)
        if (!landings[i]->is_in_goal)
            cost += law->weights[i] * pp_norm2(drift[i]) / law->walls->scene->robots[i].speed;
    return shares > 0 ? cost / shares : INFINITY;
}
