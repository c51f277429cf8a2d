#include "cli/table.h"

#include "cli/arguments.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void table_cell(table *grid, const char *format, ...) {
    if (grid->count == grid->room) {
        char **cells = realloc(grid->cells, (2 * grid->room + 16) * sizeof *cells);
        if ((grid->failed |= !cells)) {
            if (cells) grid->cells = cells;
            return;
        }
        grid->cells = cells;
        grid->room = 2 * grid->room + 16;
    }
    va_list values;
    va_start(values, format);
    char *cell;
    if (vasprintf(&cell, format, values) < 0) cell = NULL;
    va_end(values);
    for (char *at = cell; at && *at; at++)
        if ((unsigned char)*at < ' ') *at = ' ';
    grid->failed |= !cell;
    grid->cells[grid->count++] = cell;
}

void table_number(table *grid, double value) { table_cell(grid, "%.10g", value); }

static int characters(const char *text) {
    int count = 0;
    for (; *text; text++) count += (*text & 0xC0) != 0x80;
    return count;
}

bool table_print(table *grid) {
    int *widths = grid->failed ? NULL : calloc(grid->columns, sizeof *widths);
    for (size_t k = 0; widths && k < grid->count; k++)
        if (characters(grid->cells[k]) > widths[k % grid->columns])
            widths[k % grid->columns] = characters(grid->cells[k]);
    for (size_t k = 0; widths && k < grid->count; k++)
        printf("%*s%s%s",
               *grid->cells[k] || (k + 1) % grid->columns
                   ? 2 + widths[k % grid->columns] - characters(grid->cells[k])
                   : 0,
               "", grid->cells[k], (k + 1) % grid->columns ? "" : "\n");
    bool printed = widths != NULL;
    for (size_t k = 0; k < grid->count; k++) free(grid->cells[k]);
    free(grid->cells);
    free(widths);
    return printed || complain("out of memory");
}
