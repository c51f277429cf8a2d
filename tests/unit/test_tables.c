/* Conflict tables, with their culling and swept tests, against sampling every pair of moves. */
#include "collision/body.h"
#include "collision/box_index.h"
#include "tests/unit/support.h"

enum { SAMPLES = 48 };

static void add_robot(int dimensions, bool turns) {
    static const char *const planar[] = {
        "{disc: 0.4}", "{box: [1.4, 0.3]}", "{polygon: [[0.2, 0.1], [1, 0], [0.5, 0.6]]}",
        "{polygon: [[-0.6, -0.5], [0.6, -0.5], [0.6, 0.5], [0.3, -0.2], [-0.3, -0.2], [-0.6, 0.5]]}"};
    static const char *const solid[] = {"{sphere: 0.5}", "{box: [1.2, 0.5, 0.3]}", "{cylinder: [0.5, 0.4]}",
                                        "{capsule: [0.2, 1.2]}"};
    scene_add("- {shape: %s, turn_rate: 2, path: [", (dimensions == 2 ? planar : solid)[random_int(0, 3)]);
    pp_quat q = random_rotation();
    double heading = random_real(-3, 3);
    for (int k = 0; k < 3; k++) {
        if (turns) q = random_rotation(), heading = random_real(-3, 3);
        scene_add("[%g, %g, ", random_real(-2, 2), random_real(-2, 2));
        if (dimensions == 2) scene_add("%g], ", heading);
        if (dimensions == 3) scene_add("%g, %g, %g, %g, %g], ", random_real(-0.5, 0.5), q.x, q.y, q.z, q.w);
    }
    scene_add("]}\n");
}

static double sampled_gap(const pp_world *world, const pp_motion *a, const pp_motion *b, int samples) {
    double least = INFINITY;
    for (int k = 0; k <= samples; k++) {
        pp_pose first = pp_motion_pose(a, (double)k / samples),
                second = pp_motion_pose(b, (double)k / samples);
        for (int i = 0; i < world->bodies[0].part_count; i++)
            for (int j = 0; j < world->bodies[1].part_count; j++)
                least = pp_least(least, pp_part_gap(world, &world->bodies[0].parts[i], &first,
                                                    &world->bodies[1].parts[j], &second)
                                            .distance);
    }
    return least;
}

static int check_table(const pp_model *model, bool exact) {
    const pp_table *table = pp_model_table(model, 0, 1);
    const pp_track *tracks = model->tracks;
    pp_arena arena = {0};
    pp_world world;
    pp_table transposed = {0};
    MUST(pp_world_build(model->scene, &arena, &world, &fault) &&
         (!table || pp_table_transpose(table, &arena, &transposed, &fault)));
    assert_true(!table || (pp_table_is_sound(table) && pp_table_is_sound(&transposed)));
    int conflicts = 0;
    for (int32_t a = 0; a < tracks[0].move_count; a++)
        for (int32_t b = 0; b < tracks[1].move_count; b++) {
            const pp_motion *first = &tracks[0].moves[a].motion, *second = &tracks[1].moves[b].motion;
            bool listed = table && pp_table_has(table, a, b);
            assert_true(!table || listed == pp_table_has(&transposed, b, a));
            conflicts += listed;
            double limit = world.clearance + (exact ? 1e-4 : world.tolerance),
                   gap = sampled_gap(&world, first, second, 2);
            for (int samples = SAMPLES; listed && gap >= limit && samples < 1000000; samples *= 8)
                gap = sampled_gap(&world, first, second, samples);
            if (!listed && gap < 0.6) gap = sampled_gap(&world, first, second, SAMPLES);
            REQUIRE(listed ? gap < limit : gap > world.clearance - 1e-6,
                    "moves %d and %d come within %g, and the table says %d", a, b, gap, listed);
        }
    pp_arena_free(&arena);
    return conflicts;
}

static void check_scenes(int rounds, int dimensions, bool turns) {
    int conflicts = 0;
    for (int round = 0; round < rounds; round++) {
        seed_random((uint64_t)round * 8 + (uint64_t)dimensions * 2 + turns);
        scene_begin();
        scene_add("dt: %g\ndimensions: %d\nclearance: %g\nrobots:\n", random_real(0.3, 0.9), dimensions,
                  round % 2 ? 0.15 : 0);
        add_robot(dimensions, turns);
        add_robot(dimensions, turns && round % 3);
        pp_model model = build_model();
        conflicts += check_table(&model, dimensions == 2 && !turns);
        release_model(&model);
    }
    assert_true(conflicts > 10 * rounds);
}

TEST(sliding_shapes_are_exact) { check_scenes(100, 2, false); }
TEST(turning_shapes_are_within_the_tolerance) { check_scenes(100, 2, true); }
TEST(sliding_solids_are_within_the_tolerance) { check_scenes(25, 3, false); }
TEST(turning_solids_are_within_the_tolerance) { check_scenes(25, 3, true); }

static pp_box random_box(void) {
    const pp_vec3 low = {random_int(0, 30), random_int(0, 30), random_int(0, 2)};
    const pp_box box = {low, pp_add3(low, (pp_vec3){random_int(0, 6), random_int(0, 6), random_int(0, 1)})};
    const int kind = random_int(0, 30);
    return kind == 0 ? PP_EMPTY_BOX : kind == 1 ? PP_ALL_SPACE : box;
}

TEST(the_box_index_finds_what_a_plain_loop_does) {
    pp_box boxes[100];
    seed_random(1);
    for (int32_t count = 0; count <= 100; count++) {
        pp_arena arena = {0};
        pp_box_index index;
        for (int k = 0; k < count; k++) boxes[k] = random_box();
        MUST(pp_box_index_build(boxes, count, &arena, &index, &fault));
        for (int32_t first = 0; first < count; first++) {
            const int32_t given = random_int(first, count - 1);
            pp_item_list found = {0};
            MUST(PP_PUSH(found, given, &fault) &&
                 pp_box_index_find(&index, &boxes[first], first, &found, &fault));
            size_t next = 0;
            for (int32_t k = first; k < count; k++)
                if (k == given || (boxes[first].low.x < INFINITY && boxes[k].low.x < INFINITY &&
                                   pp_box_nearest_squared(&boxes[first], &boxes[k]) == 0))
                    REQUIRE(next < found.count && found.items[next++] == k, "box %d of %d misses %d", first,
                            count, k);
            REQUIRE(next == found.count, "box %d of %d meets too many", first, count);
            free(found.items);
        }
        pp_arena_free(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(sliding_shapes_are_exact),
                                       cmocka_unit_test(turning_shapes_are_within_the_tolerance),
                                       cmocka_unit_test(sliding_solids_are_within_the_tolerance),
                                       cmocka_unit_test(turning_solids_are_within_the_tolerance),
                                       cmocka_unit_test(the_box_index_finds_what_a_plain_loop_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
