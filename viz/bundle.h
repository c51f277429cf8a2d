/* The lines or points of many strategies. Those that coincide on the page are kept once, so a file's size
 * follows what can be seen rather than the size of the front. */
#pragma once

#include "viz/pen.h"

typedef struct {
    int32_t ends[4];
} pp_strand;

/* Starts zeroed and ends with free(bundle.items). */
typedef PP_LIST(pp_strand) pp_bundle;

/* A point is a line from itself to itself. */
bool pp_bundle_add(pp_bundle *bundle, pp_vec2 from, pp_vec2 to, pp_fault *fault);

/* Draws marks if the style has one, else lines, which get fainter the more there are. Empties the bundle. */
void pp_bundle_draw(pp_bundle *bundle, pp_canvas *canvas, pp_style style);
