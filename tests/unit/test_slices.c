/* Slices of a field, in memory and in a file, against its states one by one. */
#include "tests/unit/support.h"

#include "api/slices.h"

#include <unistd.h>

enum { SAMPLES = 12 };

static const char three_discs[] = "dt: 0.04\n"
                                  "robots:\n"
                                  "  - {shape: {disc: 1}, path: [[-2.5, 0], [2.5, 0]]}\n"
                                  "  - {shape: {disc: 1}, path: [[0, -8], [0, 9]]}\n"
                                  "  - {shape: {disc: 0.5}, path: [[-2, -2], [2, 2]]}\n";

static bool overlaps(const pp_model *model, const int32_t *state) {
    for (const pp_pair *pair = model->pairs; pair < model->pairs + model->pair_count; pair++)
        if (pp_table_has(&pair->table, 2 * state[pair->robot[0]], 2 * state[pair->robot[1]])) return true;
    return false;
}

static int size_at(const pp_result *result, const int32_t *state) {
    pp_arena arena = {0};
    pp_field_set set;
    MUST(pp_field_read(result->solution.fields, state, &arena, &set, &fault));
    pp_arena_free(&arena);
    return set.count > 0 ? (int)set.count : overlaps(&result->model, state) ? PP_COLLIDES : PP_STRANDED;
}

static void check_slice(const pp_result *solved, const pp_result *read, const int robots[2]) {
    int32_t state[3];
    float values[SAMPLES * SAMPLES];
    pp_size_slice slice = {.state = state, .values = values};
    for (int i = 0; i < 3; i++) state[i] = random_int(0, solved->model.tracks[i].goal);
    for (int k = 0; k < 2; k++)
        slice.sides[k] =
            robots[k] == PP_NO_ROBOT
                ? (pp_slice_side){PP_NO_ROBOT, 1, 1}
                : (pp_slice_side){robots[k], solved->model.tracks[robots[k]].position_count, SAMPLES};
    MUST(pp_read_sizes(read, &slice, &fault));
    const int rows = slice.sides[1].samples;
    for (int k = 0; k < SAMPLES * rows; k++) {
        state[robots[0]] = pp_sampled_position(&slice.sides[0], k / rows);
        if (rows > 1) state[robots[1]] = pp_sampled_position(&slice.sides[1], k % rows);
        assert_int_equal((int)values[k], size_at(solved, state));
    }
    assert_int_equal(state[robots[0]], solved->model.tracks[robots[0]].goal);
}

TEST(slices_hold_the_sizes_of_their_states) {
    const char path[] = "test_slices.h5";
    pp_options options = PP_OPTIONS_INIT;
    options.method = PP_METHOD_SWEEP;
    options.keep = PP_KEEP_FIELD;
    pp_scene *scene;
    pp_result *solved, *loaded;
    pp_error error;
    REQUIRE(pp_scene_parse("test", three_discs, strlen(three_discs), &scene, &error) == PP_OK &&
                pp_solve(scene, &options, &solved, &error) == PP_OK &&
                pp_result_save(solved, path, &error) == PP_OK &&
                pp_result_load(path, &loaded, &error) == PP_OK,
            "%s", error.message);
    assert_true(solved->solution.fields->block_count > 1);
    seed_random(1);
    for (int first = 0; first < 3; first++)
        for (int second = PP_NO_ROBOT; second < 3; second++)
            for (int k = 0; first != second && k < 2; k++)
                check_slice(solved, k == 0 ? solved : loaded, (int[]){first, second});
    pp_result_free(loaded);
    pp_result_free(solved);
    pp_scene_free(scene);
    unlink(path);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(slices_hold_the_sizes_of_their_states)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
