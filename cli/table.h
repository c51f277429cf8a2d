/* Aligned columns for people to read. Cells are added row by row; the first row is the heading. */
#pragma once

#include "paretoplan.h"

typedef struct {
    char **cells;
    size_t count, room, columns;
    bool failed;
} table;

void table_cell(table *grid, const char *format, ...) __attribute__((format(printf, 2, 3)));
void table_number(table *grid, double value);

/* Call after the heading. */
static inline void table_end_heading(table *grid) { grid->columns = grid->count; }

/* Prints and frees it; false if memory ran out. */
bool table_print(table *grid);
