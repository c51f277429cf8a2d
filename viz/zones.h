/* Rectangles in two robots' own times that hold their conflicts, whichever method made the result. */
#pragma once

#include "viz/subject.h"

/* A schedule's own zones. For other results, of each pair on fixed paths: its listed conflicts, or the boxes
 * of its regions if both robots have shapes. An end at which a robot parks is infinite. */
bool pp_subject_zones(pp_canvas *canvas, const pp_subject *subject, pp_zones *zones);

/* Outlines those of a pair. The first robot runs along x. */
void pp_draw_zones(const pp_panel *panel, const pp_zones *zones, const int robots[2], pp_style style);

#define PP_ZONE_OUTLINE ((pp_style){.line = PP_SOFT_INK, .width = 0.7, .dash = 2.5})
