/* Exact distances between the cores of planar parts: convex polygons, of which one may be a point. */
#pragma once

#include "collision/body.h"

pp_gap pp_planar_gap(const pp_part *a, const pp_pose *a_pose, const pp_part *b, const pp_pose *b_pose);

/* Do the cores come closer than `gap` while b slides by `shift` and a stays? A negative gap is a depth. */
bool pp_planar_slide_hits(const pp_part *a, const pp_pose *a_pose, const pp_part *b, const pp_pose *b_pose,
                          pp_vec2 shift, double gap);
