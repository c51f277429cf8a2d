/* Exact distances between the cores of planar parts: convex polygons, of which one may be a point. */
#pragma once

#include "collision/body.h"

pp_gap pp_planar_gap(const pp_part *a, const pp_pose *a_pose, const pp_part *b, const pp_pose *b_pose);

/* Do the cores come closer than `gap` while b slides by `shift` and a stays? A negative gap is a depth. */
bool pp_planar_slide_hits(const pp_part *a, const pp_pose *a_pose, const pp_part *b, const pp_pose *b_pose,
                          pp_vec2 shift, double gap);

/* The same for whole parts at heading 0, radii included, as b's origin goes from one offset from a's to
 * another. */
bool pp_parts_slide_hit(const pp_part *a, const pp_part *b, pp_vec2 from, pp_vec2 to, double gap);
