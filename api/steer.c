/* Asking a stored feedback law. */
#include "api/steer.h"

#include "dp/law.h"

bool pp_read_costs(const pp_result *result, int row, pp_cost_window *window, pp_arena *arena,
                   pp_fault *fault) {
    const pp_laws *laws = &result->solution.laws;
    if (result->store)
        return result->hdf5->read_costs(result->store, row, 2 * laws->grid.robots, window, arena, fault);
    if (!laws->costs)
        return pp_fail(fault, PP_FAULT_INPUT, "the result holds no cost-to-go; solve with PP_KEEP_FIELD");
    size_t count = 1;
    for (int axis = 0; axis < 2 * laws->grid.robots; axis++) count *= (size_t)window->count[axis];
    float *values;
    if (!PP_NEW(arena, values, count, fault)) return false;
    for (size_t k = 0; k < count; k++) {
        size_t state = 0, span = 1, left = k;
        for (int axis = 2 * laws->grid.robots; axis-- > 0;) {
            state += span * ((size_t)window->first[axis] + left % (size_t)window->count[axis]);
            span *= (size_t)laws->grid.sides[axis], left /= (size_t)window->count[axis];
        }
        values[k] = laws->costs[row].values[state];
    }
    window->values = values;
    return true;
}

static bool accept_state(const pp_law *law, const double *given, pp_vec2 *state, pp_fault *fault) {
    const pp_scene *scene = law->walls->scene;
    for (int i = 0; i < scene->robot_count; i++, given += 2) {
        state[i] = (pp_vec2){given[0], given[1]};
        int wall = isfinite(given[0]) && isfinite(given[1])
                       ? pp_wall_in_way(law->walls, i, state[i], state[i])
                       : PP_OUTER_WALL;
        if (wall == PP_OUTER_WALL)
            return pp_fail(fault, PP_FAULT_INPUT,
                           "at [%g, %g] robot '%s' is not inside the workspace's bounds", given[0], given[1],
                           scene->robots[i].name);
        if (wall != PP_NO_WALL)
            return pp_fail(fault, PP_FAULT_INPUT, "at [%g, %g] robot '%s' is in the obstacle of line %d",
                           given[0], given[1], scene->robots[i].name, scene->site->places[wall].line);
    }
    return true;
}

static bool steer(const pp_result *result, const char *strategy, const double *given, pp_arena *arena,
                  pp_leg *leg, pp_fault *fault) {
    const pp_laws *laws = &result->solution.laws;
    pp_walls walls;
    pp_law law = {.walls = &walls, .grid = &laws->grid};
    pp_vec2 state[PP_MAX_FREE_ROBOTS] = {0};
    int row;
    if (!pp_front_find(&result->solution.front, strategy, &row, fault) ||
        !pp_walls_build(result->scene, arena, &walls, fault) || !accept_state(&law, given, state, fault))
        return false;
    pp_law_weights(laws->weights + (size_t)row * laws->grid.robots, laws->grid.robots, law.weights);
    law.costs = pp_law_window(&laws->grid, state);
    if (!pp_read_costs(result, row, &law.costs, arena, fault)) return false;
    *leg =
        pp_pass_each_other(&law, state, state) ? pp_law_leg(&law, state) : (pp_leg){.cost_to_go = INFINITY};
    if (isinf(leg->cost_to_go)) memcpy(leg->to, state, sizeof state);
    return true;
}

static bool suits(const pp_result *result, int robot_count, pp_fault *fault) {
    if (!pp_is_free(&result->solution))
        return pp_fail(fault, PP_FAULT_INPUT,
                       "only --method free-space gives a law for real states; use pp_query");
    return robot_count == result->scene->robot_count ||
           pp_fail(fault, PP_FAULT_INPUT,
                   "the state is of %d robots, but the scene has %d; give x and y for each", robot_count,
                   result->scene->robot_count);
}

pp_code pp_steer(const pp_result *result, const char *strategy, const double *state, int robot_count,
                 double *next, double *durations, pp_action *action, pp_error *error) {
    pp_fault fault;
    pp_arena arena = {0};
    pp_action found;
    pp_leg leg;
    bool ok = pp_accept_result(result, &fault) && PP_GIVEN(state, &fault) && PP_GIVEN(next, &fault) &&
              PP_GIVEN(durations, &fault) && PP_GIVEN(action, &fault) &&
              pp_accept(action, &found, sizeof found, &fault) && suits(result, robot_count, &fault) &&
              steer(result, strategy, state, &arena, &leg, &fault);
    for (int i = 0; ok && i < robot_count; i++, next += 2)
        next[0] = leg.to[i].x, next[1] = leg.to[i].y, durations[i] = leg.seconds[i];
    if (ok) {
        found.cost_to_go = leg.cost_to_go, found.step = leg.step;
        memcpy(action, &found, found.size);
    }
    pp_arena_free(&arena);
    return pp_conclude(ok, &fault, error);
}
