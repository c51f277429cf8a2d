/* The sweep against the recurrence written plainly: every state, every joint move. */
#include "dp/replay.h"
#include "tests/unit/support.h"

#include <string.h>

enum { MOST = 10 };

typedef struct {
    uint32_t waits[MOST];
} label;

typedef PP_LIST(label) label_set;

typedef struct {
    const pp_model *model;
    int robots;
    size_t states;
    label_set *sets;
} plain_field;

static void decode(const plain_field *plain, size_t state, int32_t *at) {
    for (int i = plain->robots - 1; i >= 0; i--) {
        at[i] = (int32_t)(state % (size_t)plain->model->tracks[i].position_count);
        state /= (size_t)plain->model->tracks[i].position_count;
    }
}

/* False if the joint move collides. `cost` gets the waits that count. */
static bool take_move(const plain_field *plain, const int32_t *at, const uint32_t *go, size_t *next,
                      label *cost) {
    const pp_model *model = plain->model;
    int32_t move[MOST] = {0};
    *next = 0;
    *cost = (label){0};
    for (int i = 0; i < plain->robots; i++) {
        const pp_track *track = &model->tracks[i];
        bool travelling = at[i] < track->goal;
        move[i] = 2 * at[i] + (travelling && go[i]);
        cost->waits[i] = travelling && !go[i] && track->excess_unit > 0;
        *next = *next * (size_t)track->position_count + (size_t)track->moves[move[i]].to;
    }
    for (const pp_pair *pair = model->pairs; pair < model->pairs + model->pair_count; pair++)
        if (pp_table_has(&pair->table, move[pair->robot[0]], move[pair->robot[1]])) return false;
    return true;
}

static bool covers(const label *a, const label *b) {
    for (int i = 0; i < MOST; i++)
        if (a->waits[i] > b->waits[i]) return false;
    return true;
}

static void insert(label_set *set, label fresh) {
    size_t kept = 0;
    for (size_t k = 0; k < set->count; k++)
        if (covers(&set->items[k], &fresh)) return;
    for (size_t k = 0; k < set->count; k++)
        if (!covers(&fresh, &set->items[k])) set->items[kept++] = set->items[k];
    set->count = kept;
    MUST(PP_PUSH(*set, fresh, &fault));
}

static int lexicographic(const void *a, const void *b) {
    const uint32_t *x = a, *y = b;
    int i = 0;
    while (i + 1 < MOST && x[i] == y[i]) i++;
    return (x[i] > y[i]) - (x[i] < y[i]);
}

static label sum(label a, const label *b) {
    for (int i = 0; i < MOST; i++) a.waits[i] += b->waits[i];
    return a;
}

static plain_field solve_plainly(const pp_model *model) {
    plain_field plain = {.model = model, .robots = model->scene->robot_count, .states = 1};
    for (int i = 0; i < plain.robots; i++) plain.states *= (size_t)model->tracks[i].position_count;
    MUST(PP_ALLOC(plain.sets, plain.states, &fault));
    for (size_t state = plain.states, next; state-- > 0;) {
        int32_t at[MOST] = {0};
        label_set *set = &plain.sets[state];
        decode(&plain, state, at);
        for (uint32_t going = 0; going < 1U << plain.robots; going++) {
            uint32_t go[MOST];
            bool repeats = false;
            for (int i = 0; i < plain.robots; i++)
                repeats |= (go[i] = going >> i & 1) && at[i] == model->tracks[i].goal;
            label cost;
            if (repeats || !take_move(&plain, at, go, &next, &cost)) continue;
            if (state == plain.states - 1) insert(set, cost);
            for (size_t k = 0; next != state && k < plain.sets[next].count; k++)
                insert(set, sum(cost, &plain.sets[next].items[k]));
        }
        if (set->count > 1) qsort(set->items, set->count, sizeof(label), lexicographic);
    }
    return plain;
}

static void check_state(const plain_field *plain, const pp_field *field, size_t state) {
    int32_t at[MOST] = {0};
    pp_arena arena = {0};
    pp_field_set set;
    decode(plain, state, at);
    MUST(pp_field_read(field, at, &arena, &set, &fault));
    REQUIRE(set.count == plain->sets[state].count, "state %zu has %zu labels, not %zu", state, set.count,
            plain->sets[state].count);
    for (size_t k = 0, next; k < set.count; k++) {
        const label *wanted = &plain->sets[state].items[k];
        label cost;
        uint32_t go[MOST];
        for (int i = 0; i < plain->robots; i++) {
            assert_int_equal(set.excess[k * plain->robots + i], wanted->waits[i]);
            go[i] = (uint32_t)set.move[k * plain->robots + i];
        }
        assert_true(take_move(plain, at, go, &next, &cost));
        assert_true(next > state || state == plain->states - 1);
        REQUIRE(set.next[k] < plain->sets[next].count, "state %zu continues nowhere", state);
        cost = sum(cost, &plain->sets[next].items[set.next[k]]);
        assert_memory_equal(&cost, wanted, sizeof cost);
    }
    pp_arena_free(&arena);
}

static void check_plans(const plain_field *plain, const pp_convoy *convoy, const pp_wait_front *front,
                        pp_control *control, pp_arena *arena) {
    pp_factor factor = {.robot_count = plain->robots, .size = front->size};
    pp_findings found = {.members = plain->robots};
    for (int row = 0; row < front->size; row++)
        MUST(pp_findings_add(&found, true, (int64_t[MOST]){row}, NULL, &fault));
    MUST(pp_replay_plans(convoy, front, control, found.plans.items, &fault) &&
         pp_findings_to_factor(&found, 1, arena, &factor, &fault));
    pp_findings_free(&found);
    for (int row = 0; row < front->size; row++) {
        label total = {0}, cost;
        size_t state = 0, next;
        for (int32_t step = 0, at[MOST] = {0}; state < plain->states - 1; step++, state = next) {
            uint32_t go[MOST];
            decode(plain, state, at);
            for (int i = 0; i < plain->robots; i++) go[i] = moves_in_step(&factor, row, i, step);
            REQUIRE(take_move(plain, at, go, &next, &cost) && next > state,
                    "plan %d collides or stalls at step %d", row, step);
            total = sum(total, &cost);
        }
        assert_memory_equal(&total, front->waits + row * plain->robots, plain->robots * sizeof(uint32_t));
    }
}

/* Returns the size of the largest set, or 0 if the start has no plan: random tables must not all be dull. */
static int compare(int robots, const int *steps, int tile_states) {
    const size_t most_checked = 1500;
    pp_model model = random_convoy_model(robots, steps);
    plain_field plain = solve_plainly(&model);
    for (pp_vectors vectors = 0; vectors <= pp_default_tuning().vectors; vectors++) {
        pp_arena arena = {0};
        pp_control control;
        pp_convoy convoy;
        pp_field field;
        pp_wait_front front;
        pp_control_init(&control, random_int(0, 9) ? 1 : 3, 0, 0);
        MUST(pp_convoy_build(&model, model.groups, &arena, &convoy, &fault) &&
             pp_sweep(&convoy, (pp_tuning){vectors, tile_states}, &control, &field, &arena, &front, &fault));
        REQUIRE((size_t)front.size == plain.sets->count, "the front has %d rows, not %zu", front.size,
                plain.sets->count);
        for (int row = 0; row < front.size; row++)
            assert_memory_equal(front.waits + row * robots, &plain.sets->items[row],
                                robots * sizeof(uint32_t));
        for (size_t state = 0; state < plain.states;
             state += (size_t)random_int(1, (int)(1 + 2 * plain.states / most_checked)))
            if (plain.sets[state].count > 1 || random_int(0, 3) == 0) check_state(&plain, &field, state);
        check_plans(&plain, &convoy, &front, &control, &arena);
        pp_field_free(&field);
        pp_arena_free(&arena);
    }
    int size = 0;
    for (size_t state = 0; state < plain.states; state++) {
        if (plain.sets->count > 0) size = PP_MAX(size, (int)plain.sets[state].count);
        free(plain.sets[state].items);
    }
    free(plain.sets);
    release_model(&model);
    return size;
}

static void compare_many(int rounds, int robots, int shortest, int longest) {
    int largest = 0, steps[MOST];
    for (int round = 0; round < rounds; round++) {
        seed_random((uint64_t)robots * 100000 + (uint64_t)round);
        for (int i = 0; i < robots; i++) steps[i] = random_int(shortest, longest);
        int size = compare(robots, steps, random_int(64, 1500));
        largest = PP_MAX(largest, size);
    }
    assert_true(largest >= PP_MIN(robots, 3));
}

TEST(one_robot) { compare_many(5, 1, 0, 700); }
TEST(two_robots) { compare_many(60, 2, 0, 30); }
TEST(three_robots) { compare_many(50, 3, 1, 16); }
TEST(four_robots) { compare_many(40, 4, 3, 9); }
TEST(six_robots) { compare_many(6, 6, 2, 4); }

TEST(rows_cut_into_tiles) {
    seed_random(1);
    int strategies = 0;
    for (int round = 0; round < 6; round++)
        strategies += compare(2, (int[]){random_int(8, 60), 255 + 64 * round + round % 3}, 400);
    assert_true(strategies > 0);
}

TEST(a_short_last_robot_gives_up_the_rows) {
    seed_random(2);
    int strategies = 0;
    for (int round = 0; round < 8; round++)
        strategies += compare(3, (int[]){round % 2 ? 90 : 7, round % 2 ? 7 : 90, 4}, 700);
    assert_true(strategies > 0);
}

TEST(labels_of_two_words) {
    seed_random(3);
    int largest = 0;
    for (int round = 0; round < 8; round++) {
        int size = compare(9, (int[]){1, 2, 1, 1, 2, 1, 1, 1, 58}, 1200);
        largest = PP_MAX(largest, size);
    }
    assert_true(largest > 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_robot),
        cmocka_unit_test(two_robots),
        cmocka_unit_test(three_robots),
        cmocka_unit_test(four_robots),
        cmocka_unit_test(six_robots),
        cmocka_unit_test(rows_cut_into_tiles),
        cmocka_unit_test(a_short_last_robot_gives_up_the_rows),
        cmocka_unit_test(labels_of_two_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
