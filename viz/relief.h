/* What is nearest the reader at each point of a box: a depth buffer, finer than a printer's dots.
 *
 * No order of painting would do instead, because the links of an arm run into each other at every joint. */
#pragma once

#include "viz/camera.h"
#include "viz/pen.h"
#include "viz/skin.h"

enum { PP_DOTS_PER_UNIT = 4, PP_SHADES = 7 };

typedef struct {
    float height;        /* above the page */
    unsigned piece : 25; /* counted from 1; 0 where there is nothing */
    unsigned shade : 3;  /* from dark to light */
    unsigned walk : 4;   /* the last walk that passed along its upper side; see contours.c */
} pp_dot;

/* The dots that a piece may have. */
typedef struct {
    int left, top, right, bottom; /* the last two lie just outside */
    unsigned shades;              /* as a set */
} pp_patch;

typedef struct {
    pp_box box;
    int columns, rows;
    pp_dot *dots;      /* row by row; the outermost stay empty */
    pp_patch *patches; /* by piece */
} pp_relief;

bool pp_relief_init(pp_relief *relief, pp_box box, int pieces, pp_fault *fault);
void pp_relief_free(pp_relief *relief);

/* The frame may flatten the skin. */
void pp_relief_add(pp_relief *relief, const pp_camera *camera, const pp_skin *skin, const pp_frame *frame,
                   int piece);

/* Is something in front of this place on the page? Nothing is in a relief that is NULL or zeroed. */
bool pp_relief_hides(const pp_relief *relief, pp_vec3 at);

/* Adds a line to the current path, less the stretches that a relief hides. Set the first two fields. */
typedef struct {
    pp_canvas *canvas;
    const pp_relief *relief; /* or NULL */
    pp_vec3 last;
    bool has_begun, is_seen;
} pp_stroke;

void pp_stroke_to(pp_stroke *stroke, pp_vec3 to);
