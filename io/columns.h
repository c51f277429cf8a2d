/* Tables whose columns have well-known names, perhaps under a header with a title above it. */
#pragma once

#include "io/sheet.h"

typedef struct {
    /* For each column, the names that a header may give it, as "heading|theta". Without a header the
     * columns come in this order, and any beyond them are ignored. */
    const char *names[PP_MAX_COLUMNS];
    int count;
    int required; /* the first few; the rest come all together or not at all */
} pp_column_spec;

/* Appends at least one row. Units in a header, as in "heading (deg)", are converted. */
bool pp_columns_read(const pp_source *source, const pp_column_spec *spec, pp_arena *arena, pp_rows *rows,
                     pp_fault *fault);
