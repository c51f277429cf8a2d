/* Scenes from memory, and a caller's own collisions, through the public header alone. */
#include "tests/unit/public.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define SCENE(...) (&(pp_scene_spec){.size = sizeof(pp_scene_spec), __VA_ARGS__})
#define ROBOT(...) (&(pp_robot_spec){.size = sizeof(pp_robot_spec), __VA_ARGS__})
#define OPTIONS(...) (&(pp_options){.size = sizeof(pp_options), __VA_ARGS__})

enum { MOST_LOSSES = 300 };

typedef struct {
    double size, losses[MOST_LOSSES];
} front;

static pp_scene *finish(pp_builder *builder) {
    pp_scene *scene;
    MUST(pp_builder_build(builder, &scene, &error));
    pp_builder_free(builder);
    return scene;
}

/* Also verifies the plans, and frees the scene. */
static front solve(pp_scene *scene, const pp_options *options) {
    pp_result *result;
    pp_verdict verdict = PP_VERDICT_INIT;
    MUST(pp_solve(scene, options, &result, &error));
    front found = {pp_front_size(pp_result_front(result)), {0}};
    assert_true(found.size * pp_scene_robot_count(scene) <= MOST_LOSSES);
    if (found.size > 0)
        MUST(pp_front_losses(pp_result_front(result), "0", (size_t)found.size, found.losses, &error));
    MUST(pp_verify(result, options, &verdict, &error));
    REQUIRE(verdict.valid == (found.size > 0), "%s", verdict.reason);
    pp_result_free(result);
    pp_scene_free(scene);
    return found;
}

static void check_like(pp_builder *builder, const char *text) {
    pp_scene *typed;
    MUST(pp_scene_parse(NULL, text, strlen(text), &typed, &error));
    const pp_options *options = OPTIONS(.method = PP_METHOD_SWEEP);
    const front built = solve(finish(builder), options), read = solve(typed, options);
    assert_true(built.size > 0);
    assert_memory_equal(&built, &read, sizeof built);
}

TEST(a_built_scene_is_the_one_that_a_file_gives) {
    pp_builder *builder = pp_builder_new(SCENE(.dt = 0.5, .clearance = 0.1, .more = "goal_wait: free"));
    pp_builder_add_roadmap(
        builder, &(pp_roadmap_spec){sizeof(pp_roadmap_spec), "a \"map\"", (double[]){0, -3, 0, 3, 4, 0}, 3, 0,
                                    (int[]){1, 0, 0, 2, 2, 1}, 3, (bool[]){true, false, false}});
    pp_builder_add_robot(builder, ROBOT(.name = "x: y", .box = (double[]){1, 2}, .roadmap = "a \"map\"",
                                        .goal_node = 1, .speed = 2));
    pp_builder_add_robot(builder, ROBOT(.polygon = (double[]){0, 0, 1, 0, 0, 1}, .corner_count = 3,
                                        .is_timed = true, .points = (double[]){0, 7, 0, 9, -2, 0},
                                        .point_count = 2, .more = "loss: {waiting: 2}"));
    check_like(
        builder,
        "{dt: 0.5, clearance: 0.1, goal_wait: free, roadmaps: {m: {nodes: {A: [0, -3], B: [0, 3], C: [4, 0]},"
        "edges: [{from: B, to: A, one_way: true}, [A, C], [C, B]]}}, robots: ["
        "{shape: {box: [1, 2]}, roadmap: m, start: A, goal: B, speed: 2}, {loss: {waiting: 2},"
        "shape: {polygon: [[0, 0], [1, 0], [0, 1]]}, trajectory: [[0, 7, 0], [9, -2, 0]]}]}");

    builder = pp_builder_new(SCENE(.dt = 1));
    pp_builder_add_robot(builder, ROBOT(.name = "a", .duration = 6));
    pp_builder_add_robot(builder, ROBOT(.name = "b", .duration = 8));
    pp_builder_add_conflict(builder, "a", "b", (double[]){1, INFINITY, 2, 4});
    check_like(builder, "{dt: 1, robots: [{name: a, duration: 6}, {name: b, duration: 8}],"
                        "conflicts: [{robots: [a, b], zone: [[1, null], [2, 4]]}]}");

    builder = pp_builder_new(SCENE(.dt = 0.1, .bounds = (double[]){0, 0, 6, 4}));
    pp_builder_add_obstacle(builder, (double[]){2, 0, 4, 0, 3, 2}, 3);
    pp_builder_add_robot(builder, ROBOT(.radius = 0.3, .start = (double[]){1, 1}, .goal = (double[]){5, 1},
                                        .goal_radius = 0.5));
    check_like(builder,
               "{dt: 0.1, workspace: {bounds: [[0, 0], [6, 4]], obstacles: [[[2, 0], [4, 0], [3, 2]]]},"
               "robots: [{shape: {disc: 0.3}, start: [1, 1], goal: [5, 1], goal_radius: 0.5}]}");
}

static void check_refusal(pp_builder *builder, const char *words) {
    pp_scene *scene;
    assert_int_equal(pp_builder_build(builder, &scene, &error), PP_ERROR_INPUT);
    REQUIRE(!scene && strstr(error.message, words), "%s", error.message);
    pp_builder_free(builder);
}

TEST(the_first_mistake_is_reported_at_the_end) {
    check_refusal(pp_builder_new(NULL), "robots");
    check_refusal(pp_builder_new(&(pp_scene_spec){0}), "PP_*_INIT");
    pp_builder *builder = pp_builder_new(SCENE(.name = "mine"));
    pp_builder_add_obstacle(builder, (double[]){0, 0, 1, 0, 0, 1}, 3);
    pp_builder_add_robot(builder, ROBOT(.duration = 1));
    check_refusal(builder, "mine: an obstacle needs");
    builder = pp_builder_new(NULL);
    pp_builder_add_robot(builder, ROBOT(.radius = 1, .points = (double[]){0, NAN}, .point_count = 1));
    check_refusal(builder, "scene:2: ");
}

/* Exact for discs of radius 0.4 on straight steps. */
static int discs_collide(void *user, const pp_step *a, const pp_step *b) {
    double gap[2][2], first[7], second[7];
    for (int end = 0; end < 2; end++) {
        pp_step_pose(a, end, first);
        pp_step_pose(b, end, second);
        gap[end][0] = second[0] - first[0], gap[end][1] = second[1] - first[1];
    }
    double x = gap[1][0] - gap[0][0], y = gap[1][1] - gap[0][1], squared = x * x + y * y,
           share = squared > 0 ? fmin(fmax(-(gap[0][0] * x + gap[0][1] * y) / squared, 0), 1) : 0;
    return user ? *(const int *)user : hypot(gap[0][0] + share * x, gap[0][1] + share * y) < 0.8;
}

/* Three robots cross a ring of nodes: the first on a roadmap, the others on straight paths. */
static pp_scene *crossing(unsigned seed, bool has_shapes) {
    double ring[12];
    for (size_t k = 0; k < 6; k++) {
        double angle = ((double)k + rand_r(&seed) / (RAND_MAX + 1.0) / 3) * M_PI / 3;
        ring[2 * k] = 3 * cos(angle), ring[2 * k + 1] = 3 * sin(angle);
    }
    pp_builder *builder = pp_builder_new(SCENE(.dt = 0.5));
    pp_builder_add_roadmap(builder, &(pp_roadmap_spec){sizeof(pp_roadmap_spec), "ring", ring, 6, 0,
                                                       (int[]){0, 3, 0, 2, 2, 3}, 3, NULL});
    for (size_t i = 0; i < 3; i++) {
        pp_robot_spec *robot = ROBOT(.radius = has_shapes ? 0.4 : 0,
                                     .more = has_shapes ? NULL : "shape: none", .point_count = 2);
        const double path[] = {ring[2 * i], ring[2 * i + 1], ring[2 * i + 6], ring[2 * i + 7]};
        if (i == 0 && seed % 2)
            robot->roadmap = "ring", robot->goal_node = 3;
        else
            robot->points = path;
        pp_builder_add_robot(builder, robot);
    }
    return finish(builder);
}

TEST(a_callback_gives_the_front_that_shapes_give) {
    for (unsigned seed = 0; seed < 20; seed++)
        for (pp_method method = PP_METHOD_SWEEP; method <= PP_METHOD_SEARCH; method++) {
            const front shaped = solve(crossing(seed, true), NULL),
                        asked =
                            solve(crossing(seed, false), OPTIONS(.method = method, .collide = discs_collide));
            assert_true(shaped.size > 1);
            assert_memory_equal(&shaped, &asked, sizeof shaped);
        }
}

TEST(a_callback_adds_to_the_shapes_and_can_end_the_run) {
    const front shaped = solve(crossing(1, true), NULL),
                both = solve(crossing(1, true), OPTIONS(.collide = discs_collide, .user = &(int){0}));
    assert_memory_equal(&shaped, &both, sizeof shaped);
    pp_scene *scene = crossing(1, true);
    pp_result *result;
    MUST(pp_solve(scene, OPTIONS(.collide = discs_collide, .user = &(int){-1}), &result, &error));
    assert_int_equal(pp_result_summary(result)->status, PP_UNKNOWN);
    assert_non_null(strstr(pp_result_summary(result)->reason, "callback"));
    pp_result_free(result);
    assert_int_equal(
        pp_solve(scene, OPTIONS(.method = PP_METHOD_BOXES, .collide = discs_collide), &result, &error),
        PP_ERROR_INPUT);
    pp_scene_free(scene);
}

TEST(a_stored_result_is_verified_only_with_its_callback) {
    const char path[] = "test_builder.h5";
    pp_scene *scene = crossing(2, false);
    pp_result *result;
    pp_verdict verdict = PP_VERDICT_INIT;
    MUST(pp_solve(scene, OPTIONS(.collide = discs_collide), &result, &error));
    MUST(pp_result_save(result, path, &error));
    pp_result_free(result);
    MUST(pp_result_load(path, &result, &error));
    assert_true(pp_result_summary(result)->used_callback);
    assert_int_equal(pp_verify(result, NULL, &verdict, &error), PP_ERROR_INPUT);
    assert_int_equal(
        pp_export(result, &(pp_export_options){.size = sizeof(pp_export_options), .format = "precedence"},
                  path, &error),
        PP_ERROR_INPUT);
    MUST(pp_verify(result, OPTIONS(.collide = discs_collide), &verdict, &error));
    assert_true(verdict.valid);
    pp_result_free(result);

    MUST(pp_solve(scene, NULL, &result, &error));
    MUST(pp_verify(result, OPTIONS(.collide = discs_collide), &verdict, &error));
    REQUIRE(!verdict.valid && strstr(verdict.reason, "the callback finds r"), "%s", verdict.reason);
    pp_result_free(result);
    pp_scene_free(scene);
    remove(path);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_built_scene_is_the_one_that_a_file_gives),
                                       cmocka_unit_test(the_first_mistake_is_reported_at_the_end),
                                       cmocka_unit_test(a_callback_gives_the_front_that_shapes_give),
                                       cmocka_unit_test(a_callback_adds_to_the_shapes_and_can_end_the_run),
                                       cmocka_unit_test(a_stored_result_is_verified_only_with_its_callback)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
