/* A box on the page with two axes. x runs to the right and y up. */
#pragma once

#include "viz/ticks.h"

/* The room that an axis takes outside the box. */
enum { PP_AXIS_LEFT = 56, PP_AXIS_BELOW = 42 };

typedef struct {
    pp_range range;
    const char *quantity, *unit; /* without a quantity the axis has no ticks either; a count has no unit */
    const char *owner;           /* the robot whose axis this is, or NULL */
    pp_colour colour;            /* the owner's */
    bool unlabelled;             /* a neighbour has the same axis, and labels it */
    bool reversed;               /* values fall along it */
    double tick_spacing;         /* the least, in page units; 0 for what suits the length */
} pp_axis;

typedef struct {
    pp_canvas *canvas;
    pp_box box;
    pp_axis x, y;
} pp_panel;

/* From values to the page. */
pp_vec2 pp_panel_point(const pp_panel *panel, double x, double y);

/* Drawing between these two is clipped to the box. The second adds the frame, the ticks and the titles. */
void pp_panel_begin(const pp_panel *panel);
void pp_panel_end(const pp_panel *panel);

/* Equal cells in rows, centred on the page. */
typedef struct {
    int columns;
    pp_box first;
    pp_vec2 pitch;
} pp_grid;

/* The widest that cells can be. With `shared` axes only the outer ones have room for labels. */
double pp_grid_cell_width(int columns, bool shared);

/* Takes room for `count` cells at the bottom of the page. Shared cells also have room for a caption. */
pp_grid pp_grid_place(pp_canvas *canvas, int count, int columns, pp_vec2 cell, bool shared);

pp_box pp_grid_cell(const pp_grid *grid, int index);

/* One line above the box. */
void pp_panel_caption(const pp_panel *panel, const char *text);
