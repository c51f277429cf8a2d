/* A conflict table: which simultaneous moves of two robots collide. */
#pragma once

#include "core/memory.h"

#include <stdint.h>

typedef struct {
    int32_t begin, end; /* end is excluded */
} pp_run;

typedef PP_LIST(pp_run) pp_run_list;

/* A row for each move of the first robot; it lists the second's colliding moves as runs that ascend and do
 * not touch. A region of any size thus costs about one run a row. */
typedef struct {
    int32_t rows, columns;
    int64_t *first_run; /* rows + 1 offsets */
    pp_run *runs;
    bool is_symmetric; /* known to be its own transpose */
} pp_table;

static inline const pp_run *pp_table_row(const pp_table *table, int32_t row) {
    return table->runs + table->first_run[row];
}

static inline size_t pp_table_bytes(const pp_table *table) {
    return ((size_t)table->rows + 1) * sizeof *table->first_run +
           (size_t)table->first_run[table->rows] * sizeof *table->runs;
}

/* The row's first run that ends beyond `column`, or the next row's first. */
static inline const pp_run *pp_table_seek(const pp_table *table, int32_t row, int32_t column) {
    const pp_run *low = pp_table_row(table, row), *high = pp_table_row(table, row + 1);
    while (low < high) {
        const pp_run *middle = low + (high - low) / 2;
        if (middle->end <= column)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static inline bool pp_table_has(const pp_table *table, int32_t row, int32_t column) {
    const pp_run *run = pp_table_seek(table, row, column);
    return run < pp_table_row(table, row + 1) && run->begin <= column;
}

/* Sorts the runs from index `first` on, and joins those that overlap or touch. */
void pp_runs_join(pp_run_list *runs, size_t first);

/* The same conflicts with a row for each move of the second robot. Cost follows the regions' outlines. */
bool pp_table_transpose(const pp_table *table, pp_arena *arena, pp_table *transposed, pp_fault *fault);

/* Do the runs keep to the layout above? For tables read from a file. */
bool pp_table_is_sound(const pp_table *table);
