/* The page that a view draws on. It has a fixed width and grows downwards; y points down. */
#pragma once

#include "core/geometry.h"
#include "core/memory.h"
#include "viz/module.h"

#include <cairo.h>

/* In page units: 2.5 pixels of a PNG, or 0.8 points of an SVG or PDF. */
enum {
    PP_PAGE_WIDTH = 640,
    PP_PAGE_MARGIN = 14,
    PP_PAGE_INNER_WIDTH = PP_PAGE_WIDTH - 2 * PP_PAGE_MARGIN,
};

typedef struct {
    double left, top, width, height;
} pp_box;

typedef struct {
    cairo_t *cairo;
    double bottom;  /* of what is drawn so far; the next block starts here */
    pp_arena arena; /* lasts as long as the picture */
    pp_fault *fault;
} pp_canvas;

/* Cairo keeps its first error and ignores what follows, so only pp_canvas_write has to check. */
void pp_canvas_open(pp_canvas *canvas, pp_fault *fault);
bool pp_canvas_write(pp_canvas *canvas, pp_picture_format format, FILE *out);
void pp_canvas_close(pp_canvas *canvas);

double pp_page_height(const pp_canvas *canvas);

/* Paints the page onto a surface, on white. */
bool pp_canvas_play_back(pp_canvas *canvas, cairo_surface_t *surface, double scale);
