/* Turns a relief back into lines and areas. Their number follows what can be seen, not the triangles behind
 * it, so a vector file stays small. */
#pragma once

#include "viz/relief.h"

/* These add to the current path, and serve once for each piece or shade. */

/* The area of a piece that has a shade or a lighter one. */
bool pp_trace_shade(pp_canvas *canvas, pp_relief *relief, int piece, int shade);

/* Its outline, and the edges at which it hides itself, less what `screen` hides if that is not NULL. */
bool pp_trace_outline(pp_canvas *canvas, pp_relief *relief, int piece, const pp_relief *screen);
