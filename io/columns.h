/* Tables of numbers as people save them: with commas, semicolons, tabs or spaces, decimal points or commas,
 * comments, blank rows, and perhaps a header with a title above it. */
#pragma once

#include "io/text.h"

enum { PP_MAX_COLUMNS = 8 };

typedef struct {
    /* For each column, the names that a header may give it, as "heading|theta". Without a header the
     * columns come in this order, and any beyond them are ignored. */
    const char *names[PP_MAX_COLUMNS];
    int count;
    int required; /* the first few; the rest come all together or not at all */
} pp_column_spec;

typedef struct {
    double *values;
    int count;
    pp_place place;
} pp_row;

typedef PP_LIST(pp_row) pp_rows;

/* Appends at least one row. Units in a header, as in "heading (deg)", are converted. */
bool pp_columns_read(const pp_source *source, const pp_column_spec *spec, pp_arena *arena, pp_rows *rows,
                     pp_fault *fault);

/* The own time of row `k`, whose first value is a time: it begins at the first row. Times must rise, except
 * that a row may repeat exactly. */
bool pp_row_time(const pp_row *rows, size_t k, double *time, pp_fault *fault);
