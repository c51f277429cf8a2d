#include "io/store_parts.h"

#include <string.h>

typedef struct {
    int32_t row, begin, end;
} stored_run;

typedef struct {
    PP_LIST(stored_run) runs;
    PP_LIST(int64_t) run_counts;
    PP_LIST(int) first_users; /* by table: a pair that has it */
} table_list;

static bool append_table(const pp_model *model, int pair, table_list *tables, pp_fault *fault) {
    const pp_table *table = &model->pairs[pair].table;
    for (int32_t row = 0; row < table->rows; row++)
        for (const pp_run *run = pp_table_row(table, row); run < pp_table_row(table, row + 1); run++)
            if (!PP_PUSH(tables->runs, ((stored_run){row, run->begin, run->end}), fault)) return false;
    return PP_PUSH(tables->run_counts, table->first_run[table->rows], fault) &&
           PP_PUSH(tables->first_users, pair, fault);
}

/* The index of the table that the pair shares with an earlier one, or else the next free index. */
static size_t table_index(const pp_model *model, const pp_pair *pair, const table_list *tables) {
    bool has_twin = model->tracks[pair->robot[0]].twin != pair->robot[0] ||
                    model->tracks[pair->robot[1]].twin != pair->robot[1];
    size_t index = has_twin ? 0 : tables->first_users.count;
    while (index < tables->first_users.count &&
           model->pairs[tables->first_users.items[index]].table.runs != pair->table.runs)
        index++;
    return index;
}

void pp_write_tables(pp_h5 *h5, hid_t file, const pp_model *model) {
    size_t pairs = (size_t)model->pair_count;
    table_list tables = {0};
    int32_t(*robots)[2] = NULL, *table_of = NULL;
    h5->ok = h5->ok && PP_ALLOC(robots, pairs, h5->fault) && PP_ALLOC(table_of, pairs, h5->fault);
    for (int k = 0; h5->ok && k < model->pair_count; k++) {
        memcpy(robots[k], model->pairs[k].robot, sizeof *robots);
        table_of[k] = (int32_t)table_index(model, &model->pairs[k], &tables);
        h5->ok = (size_t)table_of[k] < tables.first_users.count || append_table(model, k, &tables, h5->fault);
    }
    hid_t group = pp_h5_create_group(h5, file, "conflicts");
    const pp_h5_axis by_pair[] = {pp_h5_create_axis(h5, group, "pair", pairs),
                                  pp_h5_create_axis(h5, group, "side", 2)};
    const pp_h5_axis by_table = pp_h5_create_axis(h5, group, "table", tables.run_counts.count);
    const pp_h5_axis by_run[] = {pp_h5_create_axis(h5, group, "run", tables.runs.count),
                                 pp_h5_create_axis(h5, group, "column", 3)};
    pp_h5_put_array(h5, group, "robots", H5T_NATIVE_INT32, 2, by_pair, robots);
    pp_h5_put_array(h5, group, "table_of", H5T_NATIVE_INT32, 1, by_pair, table_of);
    pp_h5_put_array(h5, group, "run_count", H5T_NATIVE_INT64, 1, &by_table, tables.run_counts.items);
    pp_h5_put_array(h5, group, "runs", H5T_NATIVE_INT32, 2, by_run, tables.runs.items);
    void *owned[] = {robots, table_of, tables.runs.items, tables.run_counts.items, tables.first_users.items};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
}

static void rebuild_table(pp_h5 *h5, const stored_run *runs, size_t count, pp_arena *arena, pp_table *table) {
    if (!(h5->ok = PP_NEW(arena, table->first_run, (size_t)table->rows + 1, h5->fault) &&
                   PP_NEW(arena, table->runs, count, h5->fault)))
        return;
    size_t k = 0;
    for (int32_t row = 0; row < table->rows; table->first_run[++row] = (int64_t)k)
        for (; k < count && runs[k].row == row; k++) table->runs[k] = (pp_run){runs[k].begin, runs[k].end};
    pp_h5_check(h5, k == count && pp_table_is_sound(table), "runs");
}

void pp_read_tables(pp_h5 *h5, hid_t file, pp_model *model) {
    pp_arena scratch = {0};
    hid_t group = pp_h5_open_group(h5, file, "conflicts");
    hsize_t by_pair[] = {PP_H5_ANY_SIZE, 2}, by_table = PP_H5_ANY_SIZE, by_run[] = {PP_H5_ANY_SIZE, 3};
    int32_t(*robots)[2] = pp_h5_get_array(h5, group, "robots", H5T_NATIVE_INT32, 2, by_pair, &scratch);
    const uint32_t *table_of =
        pp_h5_get_array(h5, group, "table_of", H5T_NATIVE_UINT32, 1, by_pair, &scratch);
    const uint64_t *counts =
        pp_h5_get_array(h5, group, "run_count", H5T_NATIVE_UINT64, 1, &by_table, &scratch);
    const stored_run *runs = pp_h5_get_array(h5, group, "runs", H5T_NATIVE_INT32, 2, by_run, &scratch);
    pp_table *tables = NULL;
    h5->ok = h5->ok && PP_NEW(&model->arena, model->pairs, by_pair[0], h5->fault) &&
             PP_NEW(&scratch, tables, by_table, h5->fault);
    for (size_t k = 0, built = 0, used = 0; h5->ok && k < by_pair[0]; k++) {
        int a = robots[k][0], b = robots[k][1];
        bool ascends = k == 0 || a > robots[k - 1][0] || (a == robots[k - 1][0] && b > robots[k - 1][1]);
        if (!pp_h5_check(h5,
                         ascends && a >= 0 && a < b && b < model->scene->robot_count &&
                             table_of[k] <= built && table_of[k] < by_table,
                         "conflicts"))
            break;
        pp_table *table = &tables[table_of[k]],
                 sized = {.rows = model->tracks[a].move_count, .columns = model->tracks[b].move_count};
        if (table_of[k] == built && pp_h5_check(h5, counts[built] <= by_run[0] - used, "run_count")) {
            *table = sized;
            rebuild_table(h5, runs + used, counts[built], &model->arena, table);
            used += counts[built++];
        }
        if (pp_h5_check(h5, table->rows == sized.rows && table->columns == sized.columns, "table_of"))
            model->pairs[model->pair_count++] = (pp_pair){{a, b}, *table};
    }
    pp_arena_free(&scratch);
}
