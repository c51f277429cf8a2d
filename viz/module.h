/* The pictures, as the rest of the library sees them. See core/module.h for why this is a table. */
#pragma once

#include "collision/model.h"
#include "core/solution.h"

#include <stdio.h>

typedef enum { PP_PICTURE_PNG, PP_PICTURE_SVG, PP_PICTURE_PDF } pp_picture_format;

typedef struct {
    const pp_model *model;
    const pp_solution *solution;
    const int *rows;      /* the strategy to show; NULL if the front is empty */
    const char *strategy; /* its decimal index; NULL likewise */
} pp_subject;

typedef struct {
    /* Writes the named view to `out`. An unknown view is an input fault that lists the known ones. */
    bool (*draw)(const pp_subject *subject, const char *view, pp_picture_format format, FILE *out,
                 pp_fault *fault);
} pp_cairo_functions;
