/* Heat maps: a scale of colours in classes, and the bars that explain it. */
#pragma once

#include "viz/legend.h"
#include "viz/raster.h"
#include "viz/ticks.h"

enum { PP_MOST_CLASSES = 24, PP_HEAT_BAR_WIDTH = 40 };

typedef struct {
    double floors[PP_MOST_CLASSES + 1]; /* the least value of each class; then the end of the last */
    int count;
} pp_heat_scale;

/* Classes of one round width, at most about `most` of them. */
pp_heat_scale pp_even_scale(pp_range range, int most);

/* For whole numbers from 1: a class for each if they are few, else classes that widen. */
pp_heat_scale pp_counting_scale(double greatest);

/* Of a value, or of PP_COLLIDES or PP_STRANDED. */
pp_colour pp_heat_colour(const pp_heat_scale *scale, double value);

/* `contours` is the line between classes, if it has a colour. */
bool pp_draw_heat(pp_canvas *canvas, const pp_raster *raster, const pp_heat_scale *scale, pp_style contours);

/* For an even scale: upright, in the PP_HEAT_BAR_WIDTH to the right of a box. */
void pp_draw_heat_bar(pp_canvas *canvas, const pp_heat_scale *scale, pp_box beside);

/* For a counting scale: level, below all that is drawn. */
void pp_draw_heat_key(pp_canvas *canvas, const pp_heat_scale *scale, const char *title);

/* `stranded` says what PP_STRANDED means, or is NULL if none was drawn. */
void pp_explain_heat(pp_legend *legend, bool has_collisions, const char *stranded);
