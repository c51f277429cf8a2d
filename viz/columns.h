/* A front with a column for each robot: parallel coordinates, and bars. Robots of one group stand together
 * and lines end with their group, so the cost follows the factors and not their product. */
#pragma once

#include "viz/legend.h"
#include "viz/subject.h"

enum { PP_COLUMNS_PER_ROW = 50, PP_MOST_COLUMNS = 4 * PP_COLUMNS_PER_ROW };

typedef struct {
    bool lines; /* every strategy's losses, less the unhindered ones */
    bool bars;  /* the chosen strategy's losses */
} pp_column_panels;

/* Shows PP_MOST_COLUMNS robots at most, from the groups with the most strategies. */
bool pp_draw_columns(pp_canvas *canvas, const pp_subject *subject, pp_column_panels panels,
                     pp_legend *legend);
