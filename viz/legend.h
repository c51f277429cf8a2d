/* The key below a picture. Entries flow from left to right in centred lines. */
#pragma once

#include "viz/text.h"

enum { PP_MOST_LEGEND_ENTRIES = 24 };

/* Starts zeroed. */
typedef struct {
    struct {
        pp_style style;
        pp_style under; /* a line that leads to the mark, if set */
        pp_label label;
    } entries[PP_MOST_LEGEND_ENTRIES];
    int count;
} pp_legend;

/* The sample is the style's mark if it has one, else a patch if it has a fill, else a line. */
void pp_legend_add(pp_legend *legend, pp_style style, const char *text);

void pp_explain_backing(pp_legend *legend);

void pp_legend_draw(pp_canvas *canvas, const pp_legend *legend);

/* As one column, in a place that the page already has. */
void pp_legend_draw_within(pp_canvas *canvas, const pp_legend *legend, pp_box box);
