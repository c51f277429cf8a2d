/* Whether two members come too close in the course of two stretches. */
#pragma once

#include "collision/stretch.h"
#include "collision/swept.h"

/* The tolerance is shared out. Pieces are clear if they keep the margin beyond the clearance; a test of that
 * may give up within the slack; and pieces that are seen within `close` collide. All of it, with what a rigid
 * robot may stray, stays below the tolerance. */
typedef struct {
    double clear, slack, close;
} pp_link_limits;

pp_link_limits pp_link_limits_of(const pp_world *world);

/* The side whose piece is the larger of those that have children; -1 if neither has any. */
int pp_side_to_open(const pp_convex *const convex[2]);

/* Are the two solid pieces, at rest, within `gap` of each other? May say no within the slack. */
bool pp_pieces_within(const pp_world *world, const pp_swept *resting, double gap, pp_vec3 direction);

/* Never misses a collision, and never reports one for motions that keep the tolerance beyond
 * the clearance. */
bool pp_stretches_collide(const pp_world *world, pp_timing timing, const pp_convex *const convex[2],
                          const pp_stretch stretches[2], pp_vec3 direction);
