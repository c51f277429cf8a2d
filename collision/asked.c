#include "collision/asked.h"

#include "core/format.h"
#include "roadmap/timeline.h"

static bool ask(const pp_move_test *test, const int robots[2], const pp_move *a, const pp_move *b,
                bool *collide, pp_fault *fault) {
    int answer = test->ask(test->user, robots, a, b);
    *collide = answer > 0;
    return answer >= 0 || pp_fail(fault, PP_FAULT_STOPPED, "the collision callback ended the run");
}

typedef struct {
    const pp_model *model;
    int robots[2];
    const pp_track *a, *b;
    const pp_table *known; /* may be NULL */
    bool *overlaps;        /* [position of a][position of b] */
    pp_run_list *rows;
} inquiry;

static bool ask_about_position(void *data, const pp_task *task) {
    const inquiry *pair = data;
    for (int32_t other = 0; other < pair->b->position_count; other++)
        if (!ask(&pair->model->test, pair->robots, pp_track_wait(pair->a, (int32_t)task->index),
                 pp_track_wait(pair->b, other),
                 &pair->overlaps[task->index * pair->b->position_count + other], task->fault))
            return false;
    return true;
}

/* The solvers rely on it that two moves collide if the robots do at either end. */
static bool ask_about_move(void *data, const pp_task *task) {
    const inquiry *pair = data;
    const pp_move *own = &pair->a->moves[task->index];
    const bool *before = pair->overlaps + (size_t)own->from * pair->b->position_count,
               *after = pair->overlaps + (size_t)own->to * pair->b->position_count;
    pp_run_list *runs = &pair->rows[task->index];
    for (int32_t column = 0; column < pair->b->move_count; column++) {
        const pp_move *other = &pair->b->moves[column];
        bool collide = before[other->from] || after[other->to] ||
                       (pair->known && pp_table_has(pair->known, (int32_t)task->index, column));
        if (!collide && !(pp_move_waits(pair->a, own) && pp_move_waits(pair->b, other)) &&
            !ask(&pair->model->test, pair->robots, own, other, &collide, task->fault))
            return false;
        if (collide && runs->count > 0 && runs->items[runs->count - 1].end == column)
            runs->items[runs->count - 1].end++;
        else if (collide && !PP_PUSH(*runs, ((pp_run){column, column + 1}), task->fault))
            return false;
    }
    return pp_control_charge(task->control, runs->count * sizeof(pp_run), task->fault);
}

/* Leaves the table without runs if there are none. */
static bool join_rows(const inquiry *pair, pp_arena *arena, pp_table *table, pp_fault *fault) {
    size_t count = 0;
    *table = (pp_table){.rows = pair->a->move_count, .columns = pair->b->move_count};
    for (int32_t row = 0; row < table->rows; row++) count += pair->rows[row].count;
    if (count == 0) return true;
    if (!PP_NEW(arena, table->first_run, (size_t)table->rows + 1, fault) ||
        !PP_NEW(arena, table->runs, count, fault))
        return false;
    count = 0;
    for (int32_t row = 0; row < table->rows; table->first_run[++row] = (int64_t)count)
        pp_copy_items(table->runs, &count, pair->rows[row].items, pair->rows[row].count, sizeof(pp_run));
    return true;
}

static bool ask_about_pair(pp_model *model, pp_pair *made, pp_control *control, pp_fault *fault) {
    static const char stage[] = "asking about collisions";
    const int a = made->robot[0], b = made->robot[1];
    inquiry pair = {model, {a, b}, &model->tracks[a], &model->tracks[b], pp_model_table(model, a, b),
                    NULL,  NULL};
    size_t states = (size_t)pair.a->position_count * (size_t)pair.b->position_count;
    if (!pp_control_charge(control, states, fault)) return false;
    bool ok =
        PP_ALLOC(pair.overlaps, states, fault) && PP_ALLOC(pair.rows, pair.a->move_count, fault) &&
        pp_parallel_for(control, stage, (size_t)pair.a->position_count, ask_about_position, &pair, fault) &&
        pp_parallel_for(control, stage, (size_t)pair.a->move_count, ask_about_move, &pair, fault) &&
        join_rows(&pair, &model->arena, &made->table, fault);
    for (int32_t row = 0; pair.rows && row < pair.a->move_count; row++) free(pair.rows[row].items);
    free(pair.rows);
    free(pair.overlaps);
    pp_control_refund(control, states);
    return ok;
}

bool pp_add_asked_conflicts(pp_model *model, pp_control *control, pp_fault *fault) {
    PP_LIST(pp_pair) pairs = {0};
    bool ok = true;
    for (int a = 0; a < model->scene->robot_count; a++)
        for (int b = a + 1; ok && b < model->scene->robot_count; b++) {
            pp_pair pair = {.robot = {a, b}};
            ok = ask_about_pair(model, &pair, control, fault) &&
                 (!pair.table.runs || PP_PUSH(pairs, pair, fault));
        }
    ok = ok && PP_COPY(&model->arena, model->pairs, pairs.items, pairs.count, fault);
    model->pair_count = ok ? (int)pairs.count : 0;
    free(pairs.items);
    return ok;
}

typedef struct {
    const pp_model *model;
    const pp_move_test *test;
    const pp_front *front;
    char *problem;
    size_t size;
} audit;

static bool ask_about_rows(const audit *check, const int robots[2], const int rows[2], pp_fault *fault) {
    const pp_keyframe *keys[2];
    size_t counts[2];
    int32_t last_step = 0;
    for (int side = 0; side < 2; side++) {
        keys[side] = pp_factor_plan(&check->front->factors[check->front->factor_of[robots[side]]], rows[side],
                                    check->front->member_of[robots[side]], &counts[side]);
        last_step = PP_MAX(last_step, keys[side][counts[side] - 1].step);
    }
    for (int32_t step = 0; step <= last_step && !*check->problem; step++) {
        const pp_robot *all = check->model->scene->robots;
        bool collide;
        if (!ask(check->test, robots,
                 pp_plan_move(&check->model->tracks[robots[0]], keys[0], counts[0], step),
                 pp_plan_move(&check->model->tracks[robots[1]], keys[1], counts[1], step), &collide, fault))
            return false;
        if (collide)
            pp_format(check->problem, check->size,
                      "the callback finds %s (row %d) and %s (row %d) colliding from %.6g s",
                      all[robots[0]].name, rows[0], all[robots[1]].name, rows[1], step * check->model->dt);
    }
    return true;
}

/* Rows of different groups combine freely. */
static bool ask_about_all(void *data, const pp_task *task) {
    const audit *check = data;
    const pp_front *front = check->front;
    for (int a = 0; a < front->robot_count; a++)
        for (int b = a + 1; b < front->robot_count; b++) {
            bool together = front->factor_of[a] == front->factor_of[b];
            for (int row = 0; row < front->factors[front->factor_of[a]].size; row++)
                for (int other = together ? row : 0;
                     other < (together ? row + 1 : front->factors[front->factor_of[b]].size); other++)
                    if (!ask_about_rows(check, (int[]){a, b}, (int[]){row, other}, task->fault) ||
                        !pp_task_may_continue(task))
                        return false;
        }
    return true;
}

bool pp_ask_about_plans(const pp_model *model, const pp_move_test *test, const pp_front *front,
                        pp_control *control, char *problem, size_t size, pp_fault *fault) {
    return pp_parallel_for(control, "verifying", 1, ask_about_all,
                           &(audit){model, test, front, problem, size}, fault);
}
