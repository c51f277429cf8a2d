#include "tests/peers/plain_values.h"

enum { ROBOTS = PP_MAX_FREE_ROBOTS, MOST_MOVES = 9 * 9 * 9, STAY = 4 };

typedef struct {
    int move;
    double share;
} corner;

typedef struct {
    pp_vec2 at;
    bool is_in_goal, is_free[9];
} node;

typedef struct {
    const pp_walls *walls;
    const pp_joint_grid *grid;
    node *nodes[ROBOTS];
    long counts[ROBOTS], spans[ROBOTS], states;
    int moves, actions, corners; /* of all robots together */
    pp_arena arena;
    corner *outcomes;            /* [action][corner] */
    double *values[1 << ROBOTS]; /* by the set of robots that have arrived */
} problem;

static void *zeros(problem *all, size_t count, size_t size) {
    pp_fault fault;
    void *block = pp_arena_alloc(&all->arena, count, size, &fault);
    if (!block) abort();
    return block;
}

static void list_nodes(problem *all, int robot) {
    const int32_t *sides = all->grid->sides + 2L * robot;
    node *own = all->nodes[robot] = zeros(all, (size_t)all->counts[robot], sizeof(node));
    for (int32_t x = 0; x < sides[0]; x++)
        for (int32_t y = 0; y < sides[1]; y++, own++) {
            own->at = pp_grid_point(all->grid, robot, x, y);
            own->is_in_goal = pp_is_in_goal(all->walls, robot, own->at);
            for (int k = 0; k < 9; k++)
                own->is_free[k] = pp_wall_in_way(all->walls, robot, own->at,
                                                 pp_grid_point(all->grid, robot, x + k / 3 - 1,
                                                               y + k % 3 - 1)) == PP_NO_WALL;
        }
}

static corner outcome(const problem *all, int action, int which) {
    const pp_joint_grid *grid = all->grid;
    corner joint = {0, 1};
    for (int i = 0, digit = 1; i < grid->robots;
         i++, action /= grid->directions + 1, which /= 4, digit *= 9) {
        int direction = action % (grid->directions + 1), by_x = which & 1, by_y = which >> 1 & 1;
        double length = direction == grid->directions
                            ? 0
                            : all->walls->scene->robots[i].speed * grid->step / grid->spacing,
               x = length * cos(2 * PP_PI * direction / grid->directions),
               y = length * sin(2 * PP_PI * direction / grid->directions);
        joint.move += digit * (STAY + by_x * (x < 0 ? -3 : 3) + by_y * (y < 0 ? -1 : 1));
        joint.share *= (by_x ? fabs(x) : 1 - fabs(x)) * (by_y ? fabs(y) : 1 - fabs(y));
    }
    return joint;
}

static const node *node_of(const problem *all, long state, int robot) {
    return &all->nodes[robot][state / all->spans[robot] % all->counts[robot]];
}

static bool pass_each_other(const problem *all, const node *const *from, const node *const *to) {
    for (int a = 0; a < all->grid->robots; a++)
        for (int b = a + 1; b < all->grid->robots; b++)
            if (pp_slides_collide(&all->walls->world, a, b, pp_sub2(from[b]->at, from[a]->at),
                                  pp_sub2(to[b]->at, to[a]->at)))
                return false;
    return true;
}

static double value_after(const problem *all, int arrived, long state, const node *const *from, int move) {
    const node *to[ROBOTS] = {0};
    for (int i = 0; i < all->grid->robots; i++, move /= 9) {
        long shift = (move % 9 / 3 - 1) * all->grid->sides[2 * i + 1] + move % 3 - 1;
        if (!from[i]->is_free[move % 9] || (arrived >> i & 1 && !from[i][shift].is_in_goal)) shift = 0;
        to[i] = from[i] + shift;
        state += shift * all->spans[i];
    }
    return pass_each_other(all, from, to) ? all->values[arrived][state] : INFINITY;
}

static double back_up(const problem *all, int arrived, long state, double step_cost) {
    const node *at[ROBOTS] = {0};
    double best = step_cost > 0 ? INFINITY : 0, around[MOST_MOVES], own = all->values[arrived][state],
           least = INFINITY;
    for (int i = 0; i < all->grid->robots; i++) {
        at[i] = node_of(all, state, i);
        if (!at[i]->is_free[STAY] || (arrived >> i & 1 && !at[i]->is_in_goal)) return INFINITY;
        if (at[i]->is_in_goal && !(arrived >> i & 1))
            best = pp_least(best, all->values[arrived | 1 << i][state]);
    }
    if (!pass_each_other(all, at, at)) return INFINITY;
    for (int move = 0; move < all->moves; move++)
        least = pp_least(least, around[move] = value_after(all, arrived, state, at, move));
    if (isinf(own)) own = least + step_cost;
    if (isinf(own)) return best;
    for (int move = 0; move < all->moves; move++)
        if (isinf(around[move])) around[move] = own;
    for (const corner *next = all->outcomes; next < all->outcomes + (long)all->actions * all->corners;) {
        double mean = step_cost;
        for (int k = 0; k < all->corners; k++, next++) mean += next->share * around[next->move];
        best = pp_least(best, mean);
    }
    return best;
}

static void iterate(problem *all, int arrived, double step_cost, double tolerance) {
    double *values = all->values[arrived] = zeros(all, (size_t)all->states, sizeof(double));
    for (long state = 0; state < all->states; state++) values[state] = INFINITY;
    for (bool changed = true; changed;) {
        changed = false;
        for (long state = 0; state < all->states; state++) {
            double value = back_up(all, arrived, state, step_cost);
            changed |= fabs(value - values[state]) > tolerance * step_cost;
            values[state] = value;
        }
    }
}

double *plain_values(const pp_walls *walls, const pp_joint_grid *grid, const double *weights,
                     double tolerance) {
    problem all = {.walls = walls, .grid = grid, .states = 1, .moves = 1, .actions = 1, .corners = 1};
    for (int i = grid->robots; i-- > 0;) {
        all.counts[i] = (long)grid->sides[2L * i] * grid->sides[2L * i + 1];
        all.spans[i] = all.states;
        all.states *= all.counts[i], all.moves *= 9, all.actions *= grid->directions + 1, all.corners *= 4;
        list_nodes(&all, i);
    }
    all.outcomes = zeros(&all, (size_t)all.actions * all.corners, sizeof(corner));
    for (int k = 0; k < all.actions * all.corners; k++)
        all.outcomes[k] = outcome(&all, k / all.corners, k % all.corners);
    for (int arrived = 1 << grid->robots; arrived-- > 0;) {
        double step_cost = 0;
        for (int i = 0; i < grid->robots; i++) step_cost += arrived >> i & 1 ? 0 : weights[i] * grid->step;
        iterate(&all, arrived, step_cost, tolerance);
    }
    double *values = malloc((size_t)all.states * sizeof *values);
    if (!values || !all.values[0]) abort();
    memcpy(values, all.values[0], (size_t)all.states * sizeof *values);
    pp_arena_free(&all.arena);
    return values;
}
