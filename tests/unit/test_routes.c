/* The search on roadmaps, with no sweep to fall back on, against the sweep; and grids' stencils against
 * geometry. */
#include "collision/contact.h"
#include "collision/stencil.h"
#include "collision/verify.h"
#include "dp/wavefront.h"
#include "search/routes.h"
#include "tests/unit/support.h"

#include <string.h>

enum { COLUMNS = 3, MOST_ROBOTS = 4 };

static void shuffle(int *items, int count) {
    for (int k = 0; k < count; k++) {
        int other = random_int(0, k);
        items[k] = items[other];
        items[other] = k;
    }
}

/* A bent lattice with gaps, one-way edges and costs. Robots differ in size, speed and rates. */
static void write_scene(int robots) {
    static const double rates[] = {1, 1, 0.5, 2, 0.001, 0}, speeds[] = {1, 1, 2, 0.6};
    int nodes = COLUMNS * random_int(2, robots < 4 ? 4 : 3), starts[4 * COLUMNS] = {0},
        goals[4 * COLUMNS] = {0};
    bool has_rates = random_int(0, 1), has_shapes = random_int(0, 4) > 0;
    scene_begin();
    scene_add("dt: %g\ngoal_wait: %s\nroadmaps:\n  site:\n    nodes: {", robots < 3 ? 0.5 : 1.3,
              random_int(0, 2) ? "charged" : "free");
    for (int n = 0; n < nodes; n++) {
        int row = n / COLUMNS;
        scene_add("n%d: [%g, %g], ", n, n % COLUMNS + random_real(-0.1, 0.1), row + random_real(-0.1, 0.1));
    }
    scene_add("}\n    edges: [");
    for (int k = 0; k < 2 * nodes; k++) {
        int from = k / 2, to = from + (k % 2 ? COLUMNS : 1);
        if (to >= nodes || (k % 2 == 0 && to % COLUMNS == 0) || (k > 1 && random_int(0, 6) == 0)) continue;
        scene_add("{from: n%d, to: n%d, one_way: %s, cost: %g}, ", from, to,
                  random_int(0, 14) ? "false" : "true",
                  has_rates && random_int(0, 4) == 0 ? rates[random_int(2, 5)] : 1);
    }
    scene_add("]\nrobots:\n");
    shuffle(starts, nodes);
    shuffle(goals, nodes);
    for (int i = 0; i < robots; i++) {
        scene_add("- {speed: %g, loss: {moving: %g, waiting: %g}, ",
                  speeds[random_int(0, robots < 4 ? 3 : 2)], rates[has_rates * random_int(0, 5)],
                  rates[has_rates * random_int(0, 5)]);
        if (has_shapes)
            scene_add(random_int(0, 3) ? "shape: {disc: %g}, " : "shape: {box: [%g, 0.4]}, ",
                      random_real(0.15, 0.42));
        if (has_shapes && i == 1 && random_int(0, 4) == 0)
            scene_add("path: [[-1, %g], [3, %g]]}\n", random_real(0, 2), random_real(0, 2));
        else
            scene_add("roadmap: site, start: n%d, goal: n%d}\n", starts[i], goals[i]);
    }
}

static bool can_arrive(const pp_model *model) {
    bool all = true;
    for (int i = 0; i < model->scene->robot_count; i++)
        all &= model->tracks[i].unhindered[model->tracks[i].start] != PP_UNREACHABLE;
    return all;
}

static void make_front(const pp_model *model, pp_findings *found, pp_front *front) {
    *front = (pp_front){.factor_count = 1, .robot_count = found->members};
    MUST(PP_NEW(&front->arena, front->factors, 1, &fault));
    *front->factors = (pp_factor){.robots = model->groups->robots, .robot_count = found->members};
    MUST(pp_findings_to_factor(found, model->dt, &front->arena, front->factors, &fault) &&
         pp_front_index(front, &fault));
    pp_findings_free(found);
}

static pp_front search(const pp_model *model, pp_search_terms terms, int threads) {
    pp_control control;
    pp_findings found;
    pp_front front;
    pp_audit audit;
    double ideal[MOST_ROBOTS];
    bool has_plan;
    pp_control_init(&control, threads, 0, 0);
    pp_route_search *routes =
        pp_routes_create(model, model->groups, terms, true, INT64_MAX, &control, &fault);
    MUST(routes && pp_routes_find_any(routes, &has_plan, &fault) && pp_routes_finish(routes, ideal, &fault));
    pp_routes_collect(routes, &found);
    pp_routes_destroy(routes);
    assert_true(atomic_load(&control.memory_used) == 0 && has_plan == (found.plans.count > 0));
    make_front(model, &found, &front);
    MUST(pp_verify_front(model->scene, model->tracks, model->dt, &front, &control, &audit, &fault));
    REQUIRE(audit.valid == has_plan, "%s", audit.problem);
    return front;
}

static bool has_row_within(const pp_factor *factor, const double *losses, double share) {
    for (int row = 0; row < factor->size; row++) {
        bool within = true;
        for (int m = 0; m < factor->robot_count; m++)
            within &= factor->losses[row * factor->robot_count + m] <= share * losses[m];
        if (within) return true;
    }
    return false;
}

static void check_objective(const pp_model *model, const pp_front *whole, int round) {
    double weights[MOST_ROBOTS], ideal[MOST_ROBOTS], nadir[MOST_ROBOTS], wanted, value;
    for (int m = 0; m < MOST_ROBOTS; m++) weights[m] = random_int(m == 0, 3) * 0.7;
    pp_front_extremes(whole, ideal, nadir);
    pp_aim aim = {.kind = (pp_aim_kind)random_int(PP_AIM_SUM, PP_AIM_COUNT - 1), .ideal = ideal};
    if (aim.kind >= PP_AIM_WEIGHTED) aim.weights = weights;
    pp_front one = search(model, (pp_search_terms){.aim = aim}, 1);
    int best, only;
    MUST(pp_aim_pick(&aim, whole, &best, &wanted, &fault) && pp_aim_pick(&aim, &one, &only, &value, &fault));
    REQUIRE(one.size == 1 && fabs(value - wanted) <= 1e-12 * wanted, "round %d: %s is %g, not %g", round,
            pp_aim_names[aim.kind], value, wanted);
    bool is_minimal = false;
    for (int row = 0; row < whole->size; row++)
        if (aim.kind != PP_AIM_LEXICOGRAPHIC || row == best)
            is_minimal |= has_row_within(one.factors, whole->factors->losses + row * whole->robot_count, 1);
    REQUIRE(is_minimal, "round %d: the strategy for %s is dominated", round, pp_aim_names[aim.kind]);
    pp_arena_free(&one.arena);
}

static void check_scenes(int robots, int rounds) {
    int infeasible = 0, strategies = 0;
    for (int round = 0; round < rounds; round++) {
        seed_random((uint64_t)round * 8 + (uint64_t)robots);
        write_scene(robots);
        pp_model model = build_model();
        if (model.group_count == 1 && can_arrive(&model)) {
            pp_control control;
            pp_findings found = {.members = robots};
            pp_front swept, searched = search(&model, (pp_search_terms){0}, 1 + round % 2);
            pp_control_init(&control, 1, 0, 0);
            MUST(pp_wavefront(&model, model.groups, NULL, &control, NULL, &found, &fault));
            make_front(&model, &found, &swept);
            REQUIRE(searched.size == swept.size &&
                        (swept.size == 0 || memcmp(searched.factors->losses, swept.factors->losses,
                                                   (size_t)swept.size * robots * sizeof(double)) == 0),
                    "round %d: the search has %g strategies, and the sweep %g", round, searched.size,
                    swept.size);
            infeasible += swept.size == 0;
            strategies += (int)swept.size;
            if (swept.size > 0) check_objective(&model, &swept, round);
            pp_front rough = search(&model, (pp_search_terms){.epsilon = 0.3}, 1);
            for (int row = 0; row < swept.size; row++)
                assert_true(has_row_within(rough.factors, swept.factors->losses + row * robots, 1.3));
            pp_arena_free(&rough.arena);
            pp_arena_free(&swept.arena);
            pp_arena_free(&searched.arena);
        }
        release_model(&model);
    }
    assert_true(infeasible > rounds / 50 && strategies > rounds / 2);
}

TEST(two_robots) { check_scenes(2, 300); }
TEST(three_robots) { check_scenes(3, 300); }
TEST(four_robots) { check_scenes(4, 60); }

TEST(stencils_equal_the_geometry) {
    static const char *const shapes[] = {
        "{disc: 0.25}",  "{disc: 0.5}",       "{disc: 1.3}",
        "{box: [1, 1]}", "{box: [2.4, 0.3]}", "{polygon: [[0.2, 0.1], [1.5, 0], [0.5, 0.9]]}"};
    for (int round = 0; round < 60; round++) {
        seed_random((uint64_t)round);
        scene_begin();
        scene_add("dt: 1\nclearance: %g\nroadmaps:\n  floor:\n    grid:\n", round % 3 * 0.25);
        for (int k = 0; k < 42; k++)
            scene_add("%s%c%s", k % 7 ? "" : "    - '", k == 0 || random_int(0, 4) ? '.' : '@',
                      k % 7 == 6 ? "'\n" : "");
        scene_add("robots:\n");
        for (int i = 0; i < 2; i++)
            scene_add("- {shape: %s, speed: %d, roadmap: floor, start: [0, 0], goal: [0, 0]}\n",
                      shapes[round % 2 ? round / 2 % 6 : random_int(0, 5)], 1 + round % 5 / 4 * i);
        pp_model model = build_model();
        pp_world world;
        pp_table turned;
        const pp_table *table = pp_model_table(&model, 0, 1);
        MUST(table && pp_world_build(model.scene, &model.arena, &world, &fault) &&
             pp_table_transpose(table, &model.arena, &turned, &fault));
        assert_true(pp_fits_stencil(model.scene, model.tracks, 0, 1) && pp_table_is_sound(table));
        for (int32_t a = 0; a < table->rows; a++)
            for (int32_t b = 0; b < table->columns; b++) {
                bool collide = pp_motions_collide(&world, &world.bodies[0], &model.tracks[0].moves[a].motion,
                                                  &world.bodies[1], &model.tracks[1].moves[b].motion);
                assert_true(pp_table_has(table, a, b) == collide && pp_table_has(&turned, b, a) == collide);
            }
        release_model(&model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(two_robots), cmocka_unit_test(three_robots),
                                       cmocka_unit_test(four_robots),
                                       cmocka_unit_test(stencils_equal_the_geometry)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
