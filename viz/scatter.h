/* A front's strategies as points in the plane of two robots' losses. This visits every strategy, so it is
 * for fronts of two or three robots, which have only one factor with a choice. */
#pragma once

#include "viz/legend.h"
#include "viz/subject.h"

enum { PP_MOST_SCATTERED = 3 };

typedef struct {
    const pp_subject *subject;
    int robot[2];
    pp_label names[2];
    pp_panel panel; /* for pp_panel_begin and pp_panel_end, and to draw more between them */
} pp_scatter;

void pp_scatter_init(pp_scatter *scatter, pp_canvas *canvas, const pp_subject *subject, int a, int b,
                     pp_box box);

pp_vec2 pp_scatter_point(const pp_scatter *scatter, const int *rows);

/* With two robots in all, this also shades what the front dominates and numbers the points, if few. */
bool pp_scatter_draw(const pp_scatter *scatter);

void pp_scatter_explain(const pp_subject *subject, pp_legend *legend);
