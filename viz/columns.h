/* A front with a column for each robot: parallel coordinates, and bars. Robots of one group stand together
 * and lines end with their group, so the cost follows the factors and not their product. */
#pragma once

#include "viz/legend.h"
#include "viz/subject.h"

enum { PP_COLUMNS_PER_ROW = 50, PP_MOST_COLUMNS = 4 * PP_COLUMNS_PER_ROW };

/* One row of the parallel coordinates. Column k is at x = k. */
typedef struct {
    const pp_panel *panel;
    const int *robots; /* by column */
    int count;
    int first, end; /* the columns in this row */
    double column_width;
} pp_column_row;

/* Lets another view draw its own strategies on the same axes. */
typedef struct {
    const double *floors; /* by robot: the loss at height 0 */
    const char *quantity;
    bool (*draw)(const pp_column_row *row, const void *user);
    const void *user;
} pp_column_overlay;

typedef struct {
    bool lines;                       /* every strategy's losses, less the unhindered ones */
    bool bars;                        /* the chosen strategy's losses */
    const pp_column_overlay *overlay; /* in place of the plain lines, or NULL */
} pp_column_panels;

/* Sentences, each after a space, on how groups make a strategy and which are left out. */
pp_label pp_describe_groups(const pp_front *front);

/* Shows PP_MOST_COLUMNS robots at most, from the groups with the most strategies, or a fleet's largest. */
bool pp_draw_columns(pp_canvas *canvas, const pp_subject *subject, pp_column_panels panels,
                     pp_legend *legend);
