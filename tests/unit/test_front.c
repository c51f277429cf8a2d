/* Factored fronts: their order, and indexing at any size. */
#include "core/front.h"
#include "tests/unit/support.h"

#include <string.h>

enum { MOST = 200 };

/* Rows that ascend, and often agree in their first members. */
static void fill_rows(pp_front *front, pp_factor *factor) {
    int members = factor->robot_count;
    MUST(PP_NEW(&front->arena, factor->losses, factor->size * members, &fault));
    for (int row = 1; row < factor->size; row++) {
        double *losses = factor->losses + row * members;
        int rising = random_int(0, members - 1);
        for (int m = 0; m < members; m++)
            losses[m] = m > rising ? random_int(0, 3) : losses[m - members] + (m == rising);
    }
}

/* Robots are dealt to the groups in turn, so that the groups interleave. */
static pp_front random_front(int groups, int members, int fewest_rows, int most_rows) {
    pp_front front = {.factor_count = groups, .robot_count = groups * members};
    MUST(PP_NEW(&front.arena, front.factors, groups, &fault));
    for (int g = 0; g < groups; g++) {
        pp_factor *factor = &front.factors[g];
        *factor = (pp_factor){.robot_count = members, .size = random_int(fewest_rows, most_rows)};
        MUST(PP_NEW(&front.arena, factor->robots, members, &fault));
        for (int m = 0; m < members; m++) factor->robots[m] = m * groups + g;
        fill_rows(&front, factor);
    }
    MUST(pp_front_index(&front, &fault));
    return front;
}

static void check_index(const pp_front *front, const int *rows, const char *index) {
    int found[MOST];
    MUST(pp_front_find(front, index, found, &fault));
    assert_memory_equal(found, rows, front->factor_count * sizeof *rows);
    char *rank = pp_front_rank(front, rows, &fault);
    assert_string_equal(rank, index);
    free(rank);
}

TEST(strategies_come_in_lexicographic_order) {
    for (int round = 0; round < 100; round++) {
        seed_random((uint64_t)round);
        pp_front front = random_front(random_int(1, 4), random_int(2, 3), 1, 6);
        int rows[MOST] = {0}, before[MOST], count = 0;
        do {
            check_index(&front, rows, pp_number_text(count).text);
            int robot = 0;
            while (count > 0 && robot + 1 < front.robot_count &&
                   pp_front_loss(&front, before, robot) == pp_front_loss(&front, rows, robot))
                robot++;
            assert_true(count++ == 0 ||
                        pp_front_loss(&front, before, robot) < pp_front_loss(&front, rows, robot));
            memcpy(before, rows, sizeof rows);
        } while (pp_front_next(&front, rows));
        assert_int_equal(count, front.size);
        assert_false(pp_front_find(&front, front.size_text, rows, &fault));
        pp_arena_free(&front.arena);
    }
}

TEST(a_front_of_a_googol_can_be_indexed) {
    seed_random(1);
    pp_front front = random_front(100, 2, 10, 10);
    char index[102] = "";
    int rows[MOST];
    assert_int_equal(strlen(front.size_text), 101);
    for (int round = 0; round < 20; round++) {
        for (int digit = 0; digit < 100; digit++)
            index[digit] = (char)('0' + random_int(digit == 0, digit == 99 ? 8 : 9));
        MUST(pp_front_find(&front, index, rows, &fault));
        check_index(&front, rows, index);
        assert_true(pp_front_next(&front, rows));
        index[99]++;
        check_index(&front, rows, index);
    }
    pp_arena_free(&front.arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(strategies_come_in_lexicographic_order),
                                       cmocka_unit_test(a_front_of_a_googol_can_be_indexed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
