/* The search over passing orders against the sweep, and its parts against plain enumeration. */
#include "dp/sweep.h"
#include "search/archive.h"
#include "search/edge_finding.h"
#include "search/orders.h"
#include "tests/unit/support.h"

#include <string.h>

enum { MOST = 7 };

typedef struct {
    const pp_model *model;
    int robots;
    pp_control control;
    pp_arena arena;
    pp_factor swept;
    double ideal[MOST];
} contest;

static double loss_with_waits(const pp_model *model, int robot, int64_t waits) {
    int64_t cost;
    MUST(pp_track_cost(&model->tracks[robot], 0, waits, &cost, &fault));
    return pp_loss_of_cost(cost, 1);
}

static void sweep(contest *both) {
    pp_convoy convoy;
    pp_wait_front front;
    MUST(pp_convoy_build(both->model, both->model->groups, &both->arena, &convoy, &fault) &&
         pp_sweep(&convoy, pp_default_tuning(), &both->control, NULL, &both->arena, &front, &fault) &&
         PP_NEW(&both->arena, both->swept.losses, front.size * both->robots, &fault));
    both->swept.size = front.size;
    for (int k = 0; k < front.size * both->robots; k++) {
        int i = k % both->robots;
        double loss = both->swept.losses[k] = loss_with_waits(both->model, i, front.waits[k]);
        both->ideal[i] = k == i ? loss : pp_least(both->ideal[i], loss);
    }
}

static void check_plan(const pp_model *model, const pp_factor *factor, int row) {
    int32_t at[MOST] = {0}, waits[MOST] = {0}, move[MOST] = {0};
    for (int32_t step = 0, moving = 1; moving > 0; step++) {
        moving = 0;
        for (int i = 0; i < factor->robot_count; i++) {
            bool goes = moves_in_step(factor, row, i, step);
            move[i] = 2 * at[i] + goes;
            waits[i] += !goes && at[i] < model->tracks[i].goal;
            at[i] += goes;
            moving += goes;
        }
        for (const pp_pair *pair = model->pairs; pair < model->pairs + model->pair_count; pair++)
            REQUIRE(!pp_table_has(&pair->table, move[pair->robot[0]], move[pair->robot[1]]),
                    "plan %d collides at step %d", row, step);
    }
    for (int i = 0; i < factor->robot_count; i++) {
        assert_int_equal(at[i], model->tracks[i].goal);
        assert_true(loss_with_waits(model, i, waits[i]) == factor->losses[row * factor->robot_count + i]);
    }
}

/* Runs the search to its end, and checks its plans. */
static pp_factor search(contest *both, pp_search_terms terms) {
    pp_order_search *run = pp_orders_create(both->model, both->model->groups, terms, &both->control, &fault);
    pp_factor factor = {.robot_count = both->robots};
    pp_findings found = {0};
    double ideal[MOST] = {0};
    bool has_plan;
    MUST(run && pp_orders_find_any(run, &has_plan, &fault) && pp_orders_finish(run, ideal, &fault) &&
         pp_orders_collect(run, true, &found, &fault) &&
         pp_findings_to_factor(&found, 1, &both->arena, &factor, &fault));
    pp_findings_free(&found);
    pp_orders_free(run);
    assert_int_equal(has_plan, factor.size > 0);
    assert_int_equal(both->control.memory_used, 0);
    if (has_plan && terms.aim.kind == PP_AIM_CHEBYSHEV) assert_memory_equal(ideal, both->ideal, sizeof ideal);
    for (int row = 0; row < factor.size; row++) check_plan(both->model, &factor, row);
    return factor;
}

/* Losses and weights are small multiples of a quarter, so all of this is exact. */
static double value_of(const contest *both, const pp_aim *aim, const double *losses) {
    double sum = 0, greatest = 0;
    for (int i = 0; i < both->robots; i++) {
        double ideal = aim->kind == PP_AIM_CHEBYSHEV ? both->ideal[i] : 0;
        sum += pp_aim_weight(aim, i) * losses[i];
        greatest = pp_most(greatest, pp_aim_weight(aim, i) * (losses[i] - ideal));
    }
    return pp_aim_is_sum(aim) ? sum : greatest;
}

static bool beats(const contest *both, const pp_aim *aim, const double *a, const double *b) {
    if (aim->kind != PP_AIM_LEXICOGRAPHIC) return value_of(both, aim, a) < value_of(both, aim, b);
    int decisive = -1;
    for (int i = 0; i < both->robots; i++)
        if (a[i] != b[i] && (decisive < 0 || aim->weights[i] > aim->weights[decisive])) decisive = i;
    return decisive >= 0 && a[decisive] < b[decisive];
}

static void check_aim(contest *both, pp_aim_kind kind) {
    double weights[MOST];
    for (int i = 0; i < MOST; i++) weights[i] = random_int(i == 0, 6) / 2.0;
    pp_aim aim = {kind, kind >= PP_AIM_WEIGHTED ? weights : NULL, NULL};
    pp_factor found = search(both, (pp_search_terms){.aim = aim});
    REQUIRE(found.size == (both->swept.size > 0), "%s gives %d rows", pp_aim_names[kind], found.size);
    bool minimal = found.size == 0;
    for (int row = 0; row < both->swept.size; row++) {
        const double *other = both->swept.losses + row * both->robots;
        REQUIRE(!beats(both, &aim, other, found.losses), "row %d has a better %s", row, pp_aim_names[kind]);
        minimal |= memcmp(other, found.losses, both->robots * sizeof *other) == 0;
    }
    REQUIRE(minimal, "the pick of %s is not on the front", pp_aim_names[kind]);
}

static void compare_many(int rounds, int robots, int shortest, int longest) {
    int with_choice = 0, steps[MOST];
    for (int round = 0; round < rounds; round++) {
        seed_random((uint64_t)robots * 100000 + (uint64_t)round);
        for (int i = 0; i < robots; i++) steps[i] = random_int(shortest, longest);
        pp_model model = random_convoy_model(robots, steps);
        contest both = {.model = &model, .robots = robots};
        pp_control_init(&both.control, round % 50 ? 1 : 3, 0, SIZE_MAX);
        sweep(&both);
        pp_factor found = search(&both, (pp_search_terms){0});
        REQUIRE(found.size == both.swept.size, "round %d has %d rows, not %d", round, found.size,
                both.swept.size);
        assert_memory_equal(found.losses, both.swept.losses, (size_t)found.size * robots * sizeof(double));
        for (pp_aim_kind kind = PP_AIM_SUM; kind < PP_AIM_COUNT; kind++) check_aim(&both, kind);
        with_choice += found.size > 1;
        pp_arena_free(&both.arena);
        release_model(&model);
    }
    REQUIRE(with_choice >= rounds / 10, "only %d fronts have anything to choose from", with_choice);
}

TEST(two_robots) { compare_many(300, 2, 0, 30); }
TEST(three_robots) { compare_many(300, 3, 1, 20); }
TEST(four_robots) { compare_many(200, 4, 4, 14); }
TEST(six_robots) { compare_many(30, 6, 4, 7); }

/* ---- The archive ---- */

enum { VECTORS = 700, LONGEST = 24 };

typedef struct {
    int32_t at[LONGEST];
} vector;

/* Close to a plane of one sum, where few cover each other. */
static vector random_vector(int length, int range) {
    vector made = {0};
    for (int k = 0; k < 3 * length; k++) made.at[random_int(0, length - 1)] += range;
    for (int k = 0; k < length; k++) made.at[k] += random_int(0, range);
    return made;
}

static int count_covering(const vector *list, int count, const vector *own) {
    int covering = 0;
    for (const vector *other = list; other < list + count; other++) {
        int k = 0;
        while (k < LONGEST && other->at[k] <= own->at[k]) k++;
        covering += k == LONGEST;
    }
    return covering;
}

static void check_limits(const pp_archive *archive, const vector *list, int count, vector probe) {
    const int32_t far = 1 << 28;
    int32_t limits[LONGEST];
    for (int k = 0; k < LONGEST; k++) limits[k] = far;
    bool covered = count_covering(list, count, &probe) > 0;
    assert_int_equal(pp_archive_covers(archive, probe.at), covered);
    assert_int_equal(pp_archive_limit(archive, probe.at, limits), !covered);
    for (int k = 0; !covered && k < archive->length; k++) {
        vector grown = probe;
        grown.at[k] = limits[k];
        assert_int_equal(count_covering(list, count, &grown), 0);
        grown.at[k]++;
        assert_true(limits[k] == far || count_covering(list, count, &grown) > 0);
    }
}

static void compare_archive(int length, int range) {
    static vector list[VECTORS];
    pp_archive archive = {.length = pp_padded_length(length), .note_size = sizeof(int)};
    for (int k = 0; k < VECTORS; k++) {
        size_t before = archive.count;
        list[k] = random_vector(length, range);
        if (k % 5 == 0) check_limits(&archive, list, k, list[k]);
        MUST(pp_archive_add(&archive, list[k].at, (const uint8_t *)&k, &fault));
        assert_int_equal(archive.count - before, count_covering(list, k, &list[k]) == 0);
        if (k % 233 == 0) MUST(pp_archive_tidy(&archive, &fault));
    }
    size_t kept = 0;
    for (int k = 0; k < VECTORS; k++) {
        int copies = 0;
        for (int later = k; later < VECTORS; later++)
            copies += memcmp(&list[k], &list[later], sizeof *list) == 0;
        if (count_covering(list, VECTORS, &list[k]) > copies) continue;
        REQUIRE(kept < archive.count, "vector %d is lost", k);
        assert_memory_equal(archive.vectors.items + kept * archive.length, &list[k],
                            length * sizeof(int32_t));
        assert_memory_equal(archive.notes.items + kept++ * sizeof k, &k, sizeof k);
    }
    assert_int_equal(archive.count, kept);
    pp_archive_free(&archive);
}

TEST(the_archive_acts_as_a_list) {
    const int lengths[] = {1, 2, 3, 5, 8, 9, 17};
    seed_random(1);
    for (size_t k = 0; k < 2 * PP_COUNT_OF(lengths); k++)
        compare_archive(lengths[k / 2], k % 2 ? 1 : 1000000);
}

/* ---- Job shops ---- */

enum { JOBS = 4, MACHINES = 3 };

typedef struct {
    int machine[JOBS][MACHINES], begin[JOBS][MACHINES + 1]; /* by job and operation, in own time */
} shop;

static shop random_shop(void) {
    shop made = {0};
    for (int job = 0; job < JOBS; job++)
        for (int k = 0; k < MACHINES; k++) {
            int other = random_int(0, k);
            made.machine[job][k] = made.machine[job][other];
            made.machine[job][other] = k;
            made.begin[job][k + 1] = made.begin[job][k] + random_int(1, 9);
        }
    return made;
}

static shop reversed(const shop *own) {
    shop made = {0};
    for (int job = 0; job < JOBS; job++)
        for (int k = 0; k < MACHINES; k++) {
            made.machine[job][k] = own->machine[job][MACHINES - 1 - k];
            made.begin[job][k + 1] = own->begin[job][MACHINES] - own->begin[job][MACHINES - 1 - k];
        }
    return made;
}

static pp_model shop_model(const shop *own) {
    scene_begin();
    scene_add("dt: 1\nrobots:\n");
    for (int job = 0; job < JOBS; job++) scene_add("- {duration: %d}\n", own->begin[job][MACHINES]);
    scene_add("conflicts:\n");
    for (int x = 0; x < JOBS * MACHINES; x++)
        for (int y = 0; y < x; y++) {
            int a = x / MACHINES, b = y / MACHINES, i = x % MACHINES, j = y % MACHINES;
            if (own->machine[a][i] == own->machine[b][j])
                scene_add("- {robots: [r%d, r%d], zone: [[%d, %d], [%d, %d]]}\n", a, b, own->begin[a][i],
                          own->begin[a][i + 1], own->begin[b][j], own->begin[b][j + 1]);
        }
    return build_model();
}

typedef struct {
    int done[JOBS], job_free[JOBS], machine_free[MACHINES], start[JOBS][MACHINES], end;
} dispatch;

/* The least makespan, and each operation's earliest start among the schedules that have it. */
typedef struct {
    int makespan, start[JOBS][MACHINES];
} optimum;

static void try_every_sequence(const shop *own, const dispatch *so_far, optimum *best) {
    bool complete = true;
    if (so_far->end > best->makespan) return;
    for (int job = 0; job < JOBS; job++) {
        if (so_far->done[job] == MACHINES) continue;
        dispatch next = *so_far;
        int k = next.done[job]++, *machine_free = &next.machine_free[own->machine[job][k]];
        next.start[job][k] = PP_MAX(next.job_free[job], *machine_free);
        next.job_free[job] = *machine_free = next.start[job][k] + own->begin[job][k + 1] - own->begin[job][k];
        next.end = PP_MAX(next.end, next.start[job][k] + own->begin[job][MACHINES] - own->begin[job][k]);
        try_every_sequence(own, &next, best);
        complete = false;
    }
    if (!complete) return;
    for (int job = 0; job < JOBS; job++)
        for (int k = 0; k < MACHINES; k++)
            if (so_far->end < best->makespan || so_far->start[job][k] < best->start[job][k])
                best->start[job][k] = so_far->start[job][k];
    best->makespan = so_far->end;
}

static optimum enumerate(shop own) {
    optimum best = {.makespan = INT32_MAX};
    try_every_sequence(&own, &(dispatch){0}, &best);
    return best;
}

static int operation_at(const shop *own, int job, int32_t step) {
    int k = 0;
    while (k < MACHINES - 1 && own->begin[job][k + 1] <= step) k++;
    return k;
}

/* Edge finding alone, under the least makespan. No optimal schedule may leave the windows. Returns how many
 * of their ends moved. */
static int check_windows(const shop *own, const pp_order_graph *graph, const optimum *best, pp_arena *arena) {
    optimum backwards = enumerate(reversed(own));
    pp_timetable table;
    pp_window scratch[2 * JOBS];
    int moved = 0;
    MUST(pp_timetable_init(&table, graph, arena, &fault));
    table.windows = true;
    for (int job = 0; job < JOBS; job++)
        assert_true(pp_timetable_raise(&table, pp_mirror_chain(graph, job),
                                       pp_mirror_event(graph, pp_goal_event(graph, job)),
                                       own->begin[job][MACHINES] - best->makespan));
    for (bool changed = true; changed;) {
        changed = false;
        assert_true(pp_find_edges(&table, scratch, &changed));
    }
    for (const pp_clique *clique = graph->cliques; clique < graph->cliques + graph->clique_count; clique++) {
        assert_int_equal(clique->count, JOBS);
        for (int n = 0, machine = 0; n < clique->count; n++) {
            pp_operation operation = clique->operations[n];
            int job = operation.member, k = operation_at(own, job, graph->step_of[operation.first]);
            int delay = table.value[operation.first],
                most_delay = -table.value[pp_mirror_event(graph, operation.last)];
            if (n == 0) machine = own->machine[job][k];
            assert_int_equal(own->machine[job][k], machine);
            assert_int_equal(graph->step_of[operation.first], own->begin[job][k]);
            assert_int_equal(graph->step_of[operation.last] + 1, own->begin[job][k + 1]);
            assert_true(own->begin[job][k] + delay <= best->start[job][k]);
            assert_true(own->begin[job][k + 1] + most_delay >=
                        best->makespan - backwards.start[job][MACHINES - 1 - k]);
            moved += (delay > 0) + (most_delay < best->makespan - own->begin[job][MACHINES]);
        }
    }
    pp_timetable_free(&table);
    return moved;
}

TEST(job_shops_against_every_sequence) {
    const int rounds = 60;
    int moved = 0;
    seed_random(2);
    for (int round = 0; round < rounds; round++) {
        shop own = random_shop();
        optimum best = enumerate(own);
        pp_model model = shop_model(&own);
        contest both = {.model = &model, .robots = JOBS};
        pp_order_graph graph;
        pp_aim aim = {.kind = PP_AIM_MAKESPAN};
        pp_control_init(&both.control, 1, 0, SIZE_MAX);
        assert_int_equal(value_of(&both, &aim, search(&both, (pp_search_terms){.aim = aim}).losses),
                         best.makespan);
        MUST(pp_order_graph_build(&model, model.groups, &both.arena, &graph, &fault) &&
             pp_find_cliques(&graph, &both.arena, &fault));
        assert_int_equal(graph.clique_count, MACHINES);
        moved += check_windows(&own, &graph, &best, &both.arena);
        pp_arena_free(&both.arena);
        release_model(&model);
    }
    assert_true(moved > 5 * rounds);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_robots),
        cmocka_unit_test(three_robots),
        cmocka_unit_test(four_robots),
        cmocka_unit_test(six_robots),
        cmocka_unit_test(the_archive_acts_as_a_list),
        cmocka_unit_test(job_shops_against_every_sequence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
