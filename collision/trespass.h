/* Robots against the workspace on any motion: turning, on arcs, or with no shape at all. */
#pragma once

#include "collision/walls.h"
#include "roadmap/curve.h"

typedef struct {
    int obstacle;     /* or PP_OUTER_WALL, or PP_NO_WALL */
    pp_vec2 from, to; /* the straight stretch on which the robot meets it */
} pp_trespass;

/* Touching is never reported. It is exact for a straight slide; a shape that turns, or follows an arc, may
 * go as deep as the tolerance unnoticed. A robot without a shape is a point. */
pp_trespass pp_find_trespass(const pp_walls *walls, int robot, const pp_motion *motion);

/* Appends "runs through the obstacle of line 7 between [1, 2] and [3, 2]", or the like. */
void pp_append_trespass(const pp_site *site, const pp_trespass *found, char *text, size_t size);

/* Appends "`inside` the obstacle of line 7", or "`outside` the bounds of the workspace". */
void pp_append_wall(const pp_site *site, int obstacle, const char *inside, const char *outside, char *text,
                    size_t size);
