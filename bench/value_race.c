/* usage: value_race SCENE GRID. Times value iteration against the plain kind, with equal weights and 16
 * directions, and measures how far each ends from a plain run that goes on much longer. The plain kind gets
 * the loosest tolerance that makes it as accurate. Prints JSON. */
#include "bench/race.h"
#include "dp/values.h"
#include "io/scene_reader.h"
#include "tests/peers/plain_values.h"

static const double weights[] = {1, 1, 1};

/* Laying the grid is counted. Leaves the values in `costs`. */
static double time_ours(const pp_walls *walls, const pp_joint_grid *grid, pp_costs *costs) {
    double seconds[ROUNDS], updates = 0;
    for (int round = 0; round < ROUNDS; round++) {
        static pp_lattices lattices;
        pp_control control;
        pp_arena arena = {0};
        pp_control_init(&control, 1, 0, 0);
        pp_costs_free(costs);
        double began = pp_clock();
        must(pp_lattices_build(walls, grid, &control, &arena, &lattices, &fault) &&
             pp_iterate_values(&lattices, weights, pp_best_vectors(), &control, costs, &updates, &fault));
        seconds[round] = pp_clock() - began;
        pp_arena_free(&arena);
    }
    return median(seconds);
}

static double distance(double a, double b) { return a == b ? 0 : fabs(a - b); }

int main(int count, char **words) {
    pp_arena arena = {0};
    pp_walls walls;
    pp_joint_grid grid;
    pp_costs ours = {0};
    const pp_scene *scene = count == 3 ? pp_read_scene_file(words[1], NULL, &fault) : NULL;
    must(scene && pp_walls_build(scene, &arena, &walls, &fault) &&
         pp_lay_grid(&walls, strtod(words[2], NULL), 16, &grid));
    double one = time_ours(&walls, &grid, &ours);
    size_t states = (size_t)pp_grid_states(&grid);
    double *settled = plain_values(&walls, &grid, weights, 1e-6), our_error = 0, plain_error = INFINITY,
           seconds = 0;
    for (size_t k = 0; k < states; k++) our_error = pp_most(our_error, distance(ours.values[k], settled[k]));
    for (int halvings = 0; plain_error > our_error; halvings++) {
        double began = pp_clock(), *plain = plain_values(&walls, &grid, weights, ldexp(1, -halvings));
        seconds = pp_clock() - began, plain_error = 0;
        for (size_t k = 0; k < states; k++)
            plain_error = pp_most(plain_error, distance(plain[k], settled[k]));
        free(plain);
    }
    printf("{\"states\": %.0f, \"one_thread\": %g, \"plain\": %g, \"our_error\": %g, \"plain_error\": %g}\n",
           pp_grid_states(&grid), one, seconds, our_error, plain_error);
    free(settled);
    return 0;
}
