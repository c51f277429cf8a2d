/* The shared library through its public header alone. */
#include "tests/unit/public.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Two tasks of 6 s and 8 s need one tool: the first from 1 to 4 s, the second from 2 to 4 s. */
static const char shared_tool[] = "dt: 1\n"
                                  "robots: [{name: a, duration: 6}, {name: b, duration: 8}]\n"
                                  "conflicts: [{robots: [a, b], zone: [[1, 4], [2, 4]]}]\n";
static const double shared_tool_front[] = {6, 10, 9, 8};

static pp_result *solve(pp_options options) {
    pp_scene *scene;
    pp_result *result = NULL;
    if (pp_scene_parse(NULL, shared_tool, strlen(shared_tool), &scene, NULL) == PP_OK)
        pp_solve(scene, &options, &result, NULL);
    pp_scene_free(scene);
    return result;
}

static void check_front(const pp_result *result) {
    double losses[4];
    REQUIRE(result, "no result");
    assert_int_equal(pp_result_summary(result)->status, PP_OPTIMAL);
    assert_string_equal(pp_front_size_text(pp_result_front(result)), "2");
    MUST(pp_front_losses(pp_result_front(result), "0", 2, losses, &error));
    assert_memory_equal(losses, shared_tool_front, sizeof losses);
    assert_string_equal(pp_scene_robot_name(pp_result_scene(result), 1), "b");
}

static void check_query(const pp_result *result) {
    pp_front *front;
    double losses[4];
    int32_t next[4];
    MUST(pp_query(result, (int32_t[]){1, 2}, 2, &front, &error));
    MUST(pp_front_losses(front, "0", 2, losses, &error));
    MUST(pp_front_next_states(front, "0", 2, next, &error));
    assert_memory_equal(losses, ((double[]){5, 9, 7, 6}), sizeof losses);
    assert_memory_equal(next, ((int32_t[]){2, 2, 1, 3}), sizeof next);
    assert_int_equal(pp_front_losses(front, "1", 2, losses, &error), PP_ERROR_INPUT);
    pp_front_free(front);
}

TEST(a_result_is_the_same_in_memory_and_after_two_saves) {
    const char path[] = "test_api.h5";
    pp_result *result = solve((pp_options){.size = sizeof(pp_options), .keep = PP_KEEP_FIELD});
    for (int round = 0; round < 3; round++) {
        pp_verdict verdict = PP_VERDICT_INIT;
        check_front(result);
        check_query(result);
        MUST(pp_verify(result, NULL, &verdict, &error));
        assert_true(verdict.valid);
        MUST(pp_result_save(result, path, &error));
        pp_result_free(result);
        MUST(pp_result_load(path, &result, &error));
    }
    pp_result_free(result);
    remove(path);
}

TEST(misuse_is_an_error) {
    pp_scene *scene;
    pp_result *result;
    pp_front *front;
    assert_int_equal(pp_scene_parse("typed", "robots: 3", 9, &scene, &error), PP_ERROR_INPUT);
    assert_null(scene);
    assert_non_null(strstr(error.message, "typed:1: "));
    assert_int_equal(pp_solve(NULL, NULL, &result, &error), PP_ERROR_INPUT);
    assert_null(solve((pp_options){0}));
    assert_null(solve((pp_options){.size = sizeof(pp_options), .dt = -1}));

    pp_verdict verdict = PP_VERDICT_INIT;
    result = solve((pp_options){.size = sizeof(pp_options), .keep = PP_KEEP_LOSSES});
    assert_int_equal(pp_query(result, (int32_t[]){0, 0}, 2, &front, &error), PP_ERROR_INPUT);
    assert_int_equal(pp_verify(result, NULL, &verdict, &error), PP_ERROR_INPUT);
    pp_result_free(result);
}

TEST(options_from_a_shorter_structure_work) {
    pp_result *result = solve((pp_options){.size = offsetof(pp_options, dt), .dt = -1});
    check_front(result);
    pp_result_free(result);
}

static int stop_in_sweep(void *user, const char *stage, double fraction) {
    *(double *)user = fraction;
    return strcmp(stage, "sweeping") == 0;
}

TEST(the_progress_callback_stops_a_run) {
    double fraction = -1;
    pp_result *result =
        solve((pp_options){.size = sizeof(pp_options), .progress = stop_in_sweep, .user = &fraction});
    assert_true(pp_result_summary(result)->stopped && fraction == 0);
    assert_int_equal(pp_result_summary(result)->status, PP_UNKNOWN);
    assert_true(pp_front_size(pp_result_front(result)) == 0);
    pp_result_free(result);
}

static void *solve_finely(void *unused) {
    (void)unused;
    return solve((pp_options){.size = sizeof(pp_options), .keep = PP_KEEP_FIELD, .dt = 0.005});
}

TEST(two_threads_solve_at_once) {
    pthread_t threads[2];
    for (int k = 0; k < 2; k++) assert_int_equal(pthread_create(&threads[k], NULL, solve_finely, NULL), 0);
    for (int k = 0; k < 2; k++) {
        void *result;
        pthread_join(threads[k], &result);
        check_front(result);
        pp_result_free(result);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_result_is_the_same_in_memory_and_after_two_saves),
        cmocka_unit_test(misuse_is_an_error), cmocka_unit_test(options_from_a_shorter_structure_work),
        cmocka_unit_test(the_progress_callback_stops_a_run), cmocka_unit_test(two_threads_solve_at_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
