#include "dp/law.h"

enum { NEAR_SIDE = 4 }; /* of the nodes around a state that it may fall back on */

pp_cost_window pp_law_window(const pp_joint_grid *grid, const pp_vec2 *state) {
    pp_cost_window window = {0};
    for (int axis = 0; axis < 2 * grid->robots; axis++) {
        const pp_vec2 cells = pp_in_cells(grid, axis / 2, state[axis / 2]);
        double low = floor(axis % 2 ? cells.y : cells.x), last = grid->sides[axis] - 1;
        window.first[axis] = (int32_t)pp_clamp(low - 2, 0, last);
        window.count[axis] = (int32_t)pp_clamp(low + 3, 0, last) - window.first[axis] + 1;
    }
    return window;
}

/* What one robot may do in a step. */
typedef struct {
    pp_landing end;
    double angle, seconds;
    double loss, reluctance; /* the second keeps a robot that must wait from wandering */
} option;

typedef struct {
    const pp_law *law;
    const pp_vec2 *state;
    int robots;
    double cost; /* from the state */
    option best[PP_MAX_FREE_ROBOTS];
    double best_total;
} decision;

static option rest(const decision *choice, int robot) {
    const pp_law *law = choice->law;
    const pp_landing end = pp_land(law, robot, choice->state[robot]);
    return (option){.end = end, .loss = end.is_in_goal ? 0 : law->weights[robot] * law->grid->step};
}

/* A robot stops where it enters its goal. False if an obstacle is in the way. */
static bool head(const decision *choice, int robot, double angle, option *move) {
    const pp_law *law = choice->law;
    const pp_vec2 from = choice->state[robot];
    const pp_vec2 way = pp_scale2((pp_vec2){round(cos(angle) * 1e15) / 1e15, round(sin(angle) * 1e15) / 1e15},
                                  law->walls->scene->robots[robot].speed * law->grid->step);
    double entry = pp_goal_entry(law->walls, robot, from, pp_add2(from, way)),
           share = entry > 0 && entry < 1 ? entry : 1;
    const pp_vec2 to = pp_add2(from, pp_scale2(way, share));
    if (pp_wall_in_way(law->walls, robot, from, to) != PP_NO_WALL) return false;
    *move = (option){pp_land(law, robot, to), angle, share * law->grid->step, 0, 0};
    bool stays_in_goal = entry == 0 && move->end.is_in_goal;
    move->loss = stays_in_goal ? 0 : law->weights[robot] * move->seconds;
    for (int i = 0; i < choice->robots; i++)
        if (i == robot || entry == 0) move->reluctance += law->weights[i] * move->seconds / 10;
    return move->end.count > 0;
}

static bool is_safe(const decision *choice, const option *const *options) {
    pp_vec2 from[PP_MAX_FREE_ROBOTS] = {0}, to[PP_MAX_FREE_ROBOTS] = {0};
    memcpy(from, choice->state, (size_t)choice->robots * sizeof *from);
    double time = 0;
    while (time < choice->law->grid->step) {
        double next = choice->law->grid->step;
        for (int i = 0; i < choice->robots; i++)
            if (options[i]->seconds > time) next = pp_least(next, options[i]->seconds);
        for (int i = 0; i < choice->robots; i++)
            to[i] = next >= options[i]->seconds
                        ? options[i]->end.at
                        : pp_add2(choice->state[i], pp_scale2(pp_sub2(options[i]->end.at, choice->state[i]),
                                                              next / options[i]->seconds));
        if (!pp_pass_each_other(choice->law, from, to)) return false;
        memcpy(from, to, sizeof from);
        time = next;
    }
    return true;
}

/* A step must lower the cost-to-go by a fair share of its loss, or the law might go round in circles. */
static void consider(decision *choice, const option *const *options) {
    const pp_landing *ends[PP_MAX_FREE_ROBOTS] = {0};
    double loss = 0, reluctance = 0;
    for (int i = 0; i < choice->robots; i++)
        ends[i] = &options[i]->end, loss += options[i]->loss, reluctance += options[i]->reluctance;
    double after = pp_cost_at(choice->law, ends), total = loss + after + reluctance;
    if (!(total < choice->best_total && after <= choice->cost - loss / 10) || !is_safe(choice, options))
        return;
    choice->best_total = total;
    for (int i = 0; i < choice->robots; i++) choice->best[i] = *options[i];
}

/* Resting, straight for the goal, and the grid's directions. */
static void try_directions(decision *choice) {
    const int directions = choice->law->grid->directions;
    option options[PP_MAX_FREE_ROBOTS][PP_MAX_DIRECTIONS + 2];
    const int robots = choice->robots;
    int counts[PP_MAX_FREE_ROBOTS] = {0}, all = 1;
    for (int i = 0; i < robots; all *= counts[i++]) {
        const pp_vec2 ahead = pp_sub2(choice->law->walls->scene->robots[i].goal_point, choice->state[i]);
        options[i][counts[i]++] = rest(choice, i);
        for (int d = -1; d < directions; d++)
            counts[i] += head(choice, i, d < 0 ? atan2(ahead.y, ahead.x) : 2 * PP_PI * d / directions,
                              &options[i][counts[i]]);
    }
    for (int k = 0; k < all; k++) {
        const option *chosen[PP_MAX_FREE_ROBOTS] = {0};
        for (int i = 0, left = k; i < robots; left /= counts[i++]) chosen[i] = &options[i][left % counts[i]];
        consider(choice, chosen);
    }
}

static void refine_directions(decision *choice) {
    const int halvings = 4;
    for (int k = 0; k < halvings * choice->robots * 2; k++) {
        int robot = k / 2 % choice->robots;
        double turn = ldexp(PP_PI / choice->law->grid->directions, -(k / 2 / choice->robots));
        option turned;
        const option *chosen[PP_MAX_FREE_ROBOTS] = {0};
        for (int i = 0; i < choice->robots; i++) chosen[i] = i == robot ? &turned : &choice->best[i];
        if (choice->best[robot].seconds > 0 &&
            head(choice, robot, choice->best[robot].angle + (k % 2 ? turn : -turn), &turned))
            consider(choice, chosen);
    }
}

static int list_near_nodes(const decision *choice, int robot, pp_anchor *nodes) {
    const pp_vec2 cells = pp_in_cells(choice->law->grid, robot, choice->state[robot]);
    int count = 0;
    for (int x = -1; x < NEAR_SIDE - 1; x++)
        for (int y = -1; y < NEAR_SIDE - 1; y++)
            count += pp_find_anchor(choice->law, robot, choice->state[robot], floor(cells.x) + x,
                                    floor(cells.y) + y, &nodes[count]);
    return count;
}

/* In a tight place no full step may help. But some corner of the cell is no worse than the state, and a node
 * has a better neighbour, so going from node to node always does. */
static pp_leg go_to_node(const decision *choice) {
    const pp_law *law = choice->law;
    pp_anchor nodes[PP_MAX_FREE_ROBOTS][NEAR_SIDE * NEAR_SIDE];
    int counts[PP_MAX_FREE_ROBOTS] = {0}, all = 1;
    double rate = 0, least = INFINITY;
    for (int i = 0; i < choice->robots; i++) {
        all *= counts[i] = list_near_nodes(choice, i, nodes[i]);
        rate += pp_is_in_goal(law->walls, i, choice->state[i]) ? 0 : law->weights[i];
    }
    pp_leg best = {.cost_to_go = INFINITY};
    for (int k = 0; k < all; k++) {
        pp_leg leg = {0};
        size_t offset = 0;
        for (int i = 0, left = k; i < choice->robots; left /= counts[i++]) {
            const pp_anchor *node = &nodes[i][left % counts[i]];
            offset += node->offset, leg.to[i] = node->at;
            leg.step = pp_most(leg.step, pp_norm2(pp_sub2(node->at, choice->state[i])) /
                                             law->walls->scene->robots[i].speed);
        }
        double after = law->costs.values[offset], total = after + rate * leg.step;
        if (!(total < least && after <= choice->cost * (1 + 1e-12) && leg.step > 1e-6 * law->grid->step) ||
            !pp_pass_each_other(law, choice->state, leg.to))
            continue;
        least = total;
        for (int i = 0; i < choice->robots; i++)
            leg.seconds[i] = pp_norm2(pp_sub2(leg.to[i], choice->state[i])) > 0 ? leg.step : 0;
        leg.cost_to_go = isfinite(choice->cost) ? choice->cost : total;
        best = leg;
    }
    return best;
}

pp_leg pp_law_leg(const pp_law *law, const pp_vec2 *state) {
    decision choice = {.law = law, .state = state, .robots = law->grid->robots, .best_total = INFINITY};
    pp_landing here[PP_MAX_FREE_ROBOTS];
    const pp_landing *landings[PP_MAX_FREE_ROBOTS] = {0};
    pp_leg leg = {0};
    bool has_arrived = true;
    for (int i = 0; i < choice.robots; i++) {
        here[i] = pp_land(law, i, leg.to[i] = state[i]);
        landings[i] = &here[i];
        has_arrived &= here[i].is_in_goal;
    }
    if (has_arrived) return leg;
    choice.cost = pp_cost_at(law, landings);
    try_directions(&choice);
    if (isinf(choice.best_total)) return go_to_node(&choice);
    refine_directions(&choice);
    leg.cost_to_go = isfinite(choice.cost) ? choice.cost : choice.best_total;
    leg.step = law->grid->step;
    for (int i = 0; i < choice.robots; i++)
        leg.to[i] = choice.best[i].end.at, leg.seconds[i] = choice.best[i].seconds;
    return leg;
}
