/* Value iteration and its feedback law. */
#include "dp/law.h"
#include "dp/values.h"
#include "io/scene_reader.h"
#include "tests/peers/plain_values.h"
#include "tests/unit/support.h"

typedef struct {
    pp_scene *scene;
    pp_walls walls;
    pp_lattices lattices;
    double weights[PP_MAX_FREE_ROBOTS];
    pp_arena arena;
} room;

/* A wall that is much thinner than the grid reaches in from one side. */
static void furnish(room *made, int robots, double width, double height, int directions) {
    static const char *const shapes[] = {
        "{disc: 0.3}", "{box: [0.7, 0.4]}",
        "{polygon: [[-0.3, -0.3], [0.3, -0.3], [0, 0], [0, 0.3], [-0.3, 0.3]]}"};
    char text[2000];
    double wall = width * random_real(0.4, 0.6), tip = height * random_real(0.1, 0.4);
    pp_format(text, sizeof text,
              "clearance: %g\nworkspace: {bounds: [[0, 0], [%g, %g]], obstacles: [[[%g, 0], [%g, 0], [%g, "
              "%g]]]}\nrobots:\n",
              0.05 * random_int(0, 1), width, height, wall, wall + 0.01, wall + random_real(-0.2, 0.2), tip);
    *made = (room){0};
    for (int i = 0; i < robots; i++) {
        made->weights[i] = random_int(1, 5);
        pp_append(text, sizeof text,
                  "- {shape: %s, speed: %g, start: [0, 0], goal: [%g, %g], goal_radius: %g}\n",
                  shapes[random_int(0, 2)], random_int(2, 4) / 2.0, i % 2 ? 0.4 : width - 0.4,
                  i < 2 ? random_real(0.35, 0.6) : height - 0.35, 0.3 * random_int(0, 2));
    }
    pp_joint_grid grid;
    pp_control control;
    pp_control_init(&control, 1, 0, 0);
    made->scene = pp_read_scene_text("room", text, strlen(text), &fault);
    MUST(made->scene && pp_walls_build(made->scene, &made->arena, &made->walls, &fault) &&
         pp_lay_grid(&made->walls, 0.5, directions, &grid) &&
         pp_lattices_build(&made->walls, &grid, &control, &made->arena, &made->lattices, &fault));
}

static void clear(room *made) {
    pp_arena_free(&made->arena);
    pp_scene_release(made->scene);
}

static pp_costs iterate(const room *made, pp_vectors vectors, int threads) {
    pp_control control;
    pp_costs costs;
    double updates = 0;
    pp_control_init(&control, threads, 0, 0);
    MUST(pp_iterate_values(&made->lattices, made->weights, vectors, &control, &costs, &updates, &fault));
    return costs;
}

TEST(values_equal_those_of_plain_iteration) {
    static const struct {
        int robots, directions, seeds;
        double width, height;
    } kinds[] = {{1, 16, 10, 6, 5}, {2, 8, 8, 3.2, 2.4}, {3, 4, 1, 2.8, 2.2}};
    for (size_t kind = 0; kind < PP_COUNT_OF(kinds); kind++) {
        int finite = 0;
        for (int seed = 0; seed < kinds[kind].seeds; seed++) {
            room made;
            seed_random((uint64_t)seed + 1);
            furnish(&made, kinds[kind].robots, kinds[kind].width, kinds[kind].height, kinds[kind].directions);
            pp_costs ours = iterate(&made, pp_best_vectors(), 1);
            double *plain = plain_values(&made.walls, &made.lattices.grid, made.weights, 1e-4);
            for (size_t k = 0; k < (size_t)pp_grid_states(&made.lattices.grid); k++) {
                REQUIRE(isinf(plain[k]) ? isinf(ours.values[k])
                                        : fabs(ours.values[k] - plain[k]) <= 0.01 * plain[k],
                        "%d robots, seed %d, state %zu: %g against %g", kinds[kind].robots, seed, k,
                        ours.values[k], plain[k]);
                finite += isfinite(plain[k]);
            }
            free(plain);
            pp_costs_free(&ours);
            clear(&made);
        }
        REQUIRE(finite > 50 * kinds[kind].seeds, "only %d states of %d robots have a plan", finite,
                kinds[kind].robots);
    }
}

TEST(values_depend_on_neither_threads_nor_vectors) {
    for (int robots = 2; robots <= 3; robots++) {
        room made;
        seed_random((uint64_t)robots);
        furnish(&made, robots, robots == 2 ? 8 : 3.8, robots == 2 ? 6 : 3, 8);
        pp_costs alone = iterate(&made, pp_best_vectors(), 1);
        for (pp_vectors vectors = 0; vectors <= pp_best_vectors(); vectors++) {
            pp_costs shared = iterate(&made, vectors, 3);
            assert_memory_equal(alone.values, shared.values,
                                (size_t)pp_grid_states(&made.lattices.grid) * sizeof(float));
            pp_costs_free(&shared);
        }
        pp_costs_free(&alone);
        clear(&made);
    }
}

/* Samples the leg, so that the check does not rest on the law's own. */
static void check_leg(const pp_law *law, const pp_vec2 *state, const pp_leg *leg) {
    for (int sample = 0; sample <= 20; sample++) {
        pp_vec2 at[PP_MAX_FREE_ROBOTS] = {0};
        for (int i = 0; i < law->grid->robots; i++) {
            const pp_vec2 way = pp_sub2(leg->to[i], state[i]);
            at[i] =
                pp_add2(state[i], pp_scale2(way, leg->seconds[i] > 0
                                                     ? pp_least(1, leg->step * sample / 20 / leg->seconds[i])
                                                     : 0));
            assert_int_equal(pp_wall_in_way(law->walls, i, at[i], at[i]), PP_NO_WALL);
            assert_true(pp_norm2(way) <= law->walls->scene->robots[i].speed * leg->seconds[i] + 1e-12);
        }
        assert_true(pp_pass_each_other(law, at, at));
    }
}

static bool leads_home(const pp_law *law, pp_vec2 *state) {
    for (int steps = 0; steps < 500; steps++) {
        const pp_leg leg = pp_law_leg(law, state);
        REQUIRE(steps == 0 || isfinite(leg.cost_to_go), "the law is stuck after %d steps", steps);
        if (leg.step == 0) return isfinite(leg.cost_to_go);
        check_leg(law, state, &leg);
        memcpy(state, leg.to, sizeof leg.to);
    }
    fail_msg("the law goes round in circles");
    return false;
}

TEST(the_law_leads_to_the_goals_from_any_state) {
    int tried = 0, led = 0;
    for (int seed = 0; seed < 24; seed++) {
        room made;
        seed_random((uint64_t)seed + 50);
        furnish(&made, 1 + seed % 3, 3.4, 2.6, 8);
        pp_costs costs = iterate(&made, pp_best_vectors(), 1);
        pp_law law = {.walls = &made.walls, .grid = &made.lattices.grid, .costs.values = costs.values};
        memcpy(law.costs.count, law.grid->sides, sizeof law.costs.count);
        memcpy(law.weights, made.weights, sizeof law.weights);
        for (int start = 0; start < (law.grid->robots == 3 ? 2 : 12);) {
            pp_vec2 state[PP_MAX_FREE_ROBOTS] = {0};
            bool is_free = true;
            for (int i = 0; i < law.grid->robots; i++) {
                state[i] = (pp_vec2){random_real(0, 3.4), random_real(0, 2.6)};
                is_free &= pp_wall_in_way(law.walls, i, state[i], state[i]) == PP_NO_WALL;
            }
            if (is_free && pp_pass_each_other(&law, state, state))
                start++, tried++, led += leads_home(&law, state);
        }
        pp_costs_free(&costs);
        clear(&made);
    }
    REQUIRE(led > 0.9 * tried, "%d of %d", led, tried);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(values_equal_those_of_plain_iteration),
                                       cmocka_unit_test(values_depend_on_neither_threads_nor_vectors),
                                       cmocka_unit_test(the_law_leads_to_the_goals_from_any_state)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
