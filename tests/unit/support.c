#include "tests/unit/support.h"

#include "io/scene_reader.h"

#include <string.h>

pp_fault fault;
static uint64_t random_state;
static char scene_text[1 << 16];

void seed_random(uint64_t seed) { random_state = seed; }

static uint64_t random_bits(void) {
    uint64_t bits = random_state += 0x9E3779B97F4A7C15ULL;
    for (int round = 0; round < 3; round++) bits = (bits ^ bits >> 29) * 0xD6E8FEB86659FD93ULL;
    return bits >> 11;
}

int random_int(int low, int high) { return low + (int)(random_bits() % (uint64_t)(high - low + 1)); }
double random_real(double low, double high) { return low + (high - low) * ldexp((double)random_bits(), -53); }

pp_quat random_rotation(void) {
    pp_quat q = {random_real(-1, 1), random_real(-1, 1), random_real(-1, 1), random_real(-1, 1)};
    double length = sqrt(q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w);
    return (pp_quat){q.x / length, q.y / length, q.z / length, q.w / length};
}

void scene_begin(void) { scene_text[0] = '\0'; }

void scene_add(const char *format, ...) {
    size_t used = strlen(scene_text);
    va_list arguments;
    va_start(arguments, format);
    pp_vformat(scene_text + used, sizeof scene_text - used, format, arguments);
    va_end(arguments);
}

pp_model build_model(void) {
    pp_scene *scene = pp_read_scene_text("test", scene_text, strlen(scene_text), &fault);
    pp_control control;
    pp_model model;
    pp_control_init(&control, 1, 0, 0);
    MUST(scene && pp_model_init(&model, scene, scene->dt, NULL, &fault) &&
         pp_model_find_conflicts(&model, &control, &fault));
    return model;
}

void release_model(pp_model *model) {
    pp_scene_release((pp_scene *)model->scene);
    pp_model_free(model);
}

typedef struct {
    bool *cells;
    int rows, columns;
} grid;

static void block(const grid *moves, int row, int column) {
    if (row >= 0 && row < moves->rows && column >= 0 && column < moves->columns)
        moves->cells[row * moves->columns + column] = true;
}

static void block_position(const grid *moves, int p, int q) {
    if (p < 1 || q < 1 || 2 * p + 1 >= moves->rows || 2 * q + 1 >= moves->columns + random_int(0, 9) / 9)
        return;
    for (int a = -1; a <= 1; a++)
        for (int b = -1; b <= 1; b++)
            if (a * b >= 0) block(moves, 2 * p + a, 2 * q + b);
}

static void scribble(const grid *moves) {
    int height = moves->rows / 2, width = moves->columns / 2;
    for (int blobs = random_int(0, 3); blobs > 0 && height > 1 && width > 1; blobs--) {
        int p = random_int(1, height - 1), q = random_int(1, width - 1);
        for (int strokes = random_int(1, 5); strokes > 0; strokes--) {
            int down = random_int(-1, 1), right = random_int(-1, 1);
            for (int length = random_int(1, 1 + PP_MIN(height, width) / 4); length > 0;
                 length--, p += down, q += right)
                block_position(moves, p, q);
        }
    }
    for (int singles = random_int(0, 4); singles > 0; singles--) {
        int row = random_int(0, moves->rows - 1), column = random_int(0, moves->columns - 1);
        if (row % 2 || column % 2) block(moves, row, column);
    }
}

static void random_table(pp_arena *arena, pp_table *table) {
    grid moves = {.rows = table->rows, .columns = table->columns};
    pp_run_list runs = {0};
    MUST(PP_ALLOC(moves.cells, moves.rows * moves.columns, &fault) &&
         PP_NEW(arena, table->first_run, moves.rows + 1, &fault));
    scribble(&moves);
    for (int row = 0; row < moves.rows; row++) {
        for (int column = 0; column < moves.columns; column++)
            if (moves.cells[row * moves.columns + column])
                MUST(PP_PUSH(runs, ((pp_run){column, column + 1}), &fault));
        pp_runs_join(&runs, (size_t)table->first_run[row]);
        table->first_run[row + 1] = (int64_t)runs.count;
    }
    MUST(PP_COPY(arena, table->runs, runs.items, runs.count, &fault));
    free(runs.items);
    free(moves.cells);
}

pp_model random_convoy_model(int robots, const int *steps) {
    static const double waiting_rates[] = {1, 1, 1, 1, 0.25, 3, 0};
    scene_begin();
    scene_add("dt: 1\nrobots:\n");
    for (int i = 0; i < robots; i++)
        scene_add("- {duration: %d, loss: {moving: %d, waiting: %g}}\n", steps[i], random_int(0, 2),
                  waiting_rates[random_int(0, 6)]);
    pp_model model = build_model();
    MUST(PP_NEW(&model.arena, model.pairs, robots * robots, &fault));
    for (int a = 0; a < robots; a++)
        for (int b = a + 1; b < robots; b++) {
            if (random_int(1, robots) > 3) continue;
            pp_pair *pair = &model.pairs[model.pair_count++];
            *pair = (pp_pair){{a, b}, {.rows = 2 * steps[a] + 1, .columns = 2 * steps[b] + 1}};
            random_table(&model.arena, &pair->table);
        }
    model.group_count = 1;
    model.groups->count = robots; /* the lone robots' lists lie end to end */
    return model;
}

bool moves_in_step(const pp_factor *factor, int row, int member, int32_t step) {
    size_t count;
    const pp_keyframe *keys = pp_factor_plan(factor, row, member, &count);
    for (size_t k = 1; k < count; k++)
        if (step < keys[k].step) return keys[k].position > keys[k - 1].position;
    return false;
}
