/* Whether two robots could come too close with each anywhere along its own motion, whatever their timing. */
#pragma once

#include "collision/body.h"
#include "roadmap/curve.h"

/* Never misses a collision, and never reports one for motions that keep the tolerance beyond
 * the clearance. */
bool pp_sweeps_overlap(const pp_world *world, const pp_body *a, const pp_motion *a_motion, const pp_body *b,
                       const pp_motion *b_motion);
