#include "collision/table.h"

static int by_begin(const void *a, const void *b) {
    int32_t x = ((const pp_run *)a)->begin, y = ((const pp_run *)b)->begin;
    return (x > y) - (x < y);
}

void pp_runs_join(pp_run_list *runs, size_t first) {
    if (runs->count - first < 2) return;
    qsort(runs->items + first, runs->count - first, sizeof(pp_run), by_begin);
    pp_run *last = &runs->items[first];
    for (size_t k = first + 1; k < runs->count; k++) {
        if (runs->items[k].begin <= last->end)
            last->end = PP_MAX(last->end, runs->items[k].end);
        else
            *++last = runs->items[k];
    }
    runs->count = (size_t)(last - runs->items) + 1;
}

/* A row's runs as one ascending list of bounds. Rows outside the table are empty. */
typedef struct {
    const pp_run *runs;
    int64_t at, count;
} bound_cursor;

static bound_cursor bounds_of(const pp_table *table, int32_t row) {
    if (row < 0 || row >= table->rows) return (bound_cursor){0};
    return (bound_cursor){pp_table_row(table, row), 0,
                          2 * (table->first_run[row + 1] - table->first_run[row])};
}

static int32_t next_bound(const bound_cursor *cursor) {
    if (cursor->at == cursor->count) return INT32_MAX;
    return cursor->at % 2 ? cursor->runs[cursor->at / 2].end : cursor->runs[cursor->at / 2].begin;
}

/* Wherever a row differs from the one before, a run of the transposed table begins or ends. Without `runs`
 * this only counts them into `cursor`; with it, it writes each column's runs from its cursor on. */
static void scan_changes(const pp_table *table, int64_t *cursor, pp_run *runs) {
    for (int32_t row = 0; row <= table->rows; row++) {
        bound_cursor before = bounds_of(table, row - 1), now = bounds_of(table, row);
        for (int32_t from = 0, to; (to = PP_MIN(next_bound(&before), next_bound(&now))) < INT32_MAX;
             from = to) {
            bool was = before.at % 2, is = now.at % 2;
            for (int32_t column = from; was != is && column < to; column++) {
                if (runs && is) runs[cursor[column]].begin = row;
                if (runs && was) runs[cursor[column]].end = row;
                cursor[column] += was;
            }
            before.at += next_bound(&before) == to;
            now.at += next_bound(&now) == to;
        }
    }
}

bool pp_table_transpose(const pp_table *table, pp_arena *arena, pp_table *transposed, pp_fault *fault) {
    *transposed = *table;
    if (table->is_symmetric) return true;
    *transposed = (pp_table){.rows = table->columns, .columns = table->rows};
    if (!PP_NEW(arena, transposed->first_run, (size_t)table->columns + 2, fault)) return false;
    /* Counted two places on and filled one place on, the cursors end up as the offsets. */
    int64_t *first = transposed->first_run;
    scan_changes(table, first + 2, NULL);
    for (int32_t column = 0; column < table->columns; column++) first[column + 2] += first[column + 1];
    if (!PP_NEW(arena, transposed->runs, (size_t)first[table->columns + 1], fault)) return false;
    scan_changes(table, first + 1, transposed->runs);
    return true;
}

bool pp_table_is_sound(const pp_table *table) {
    for (int32_t row = 0; row < table->rows; row++) {
        int32_t previous_end = -1;
        for (const pp_run *run = pp_table_row(table, row); run < pp_table_row(table, row + 1); run++) {
            if (run->begin <= previous_end || run->end <= run->begin || run->end > table->columns)
                return false;
            previous_end = run->end;
        }
    }
    return true;
}
