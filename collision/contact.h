/* Whether two robots come too close at any instant of two simultaneous motions. */
#pragma once

#include "collision/body.h"
#include "roadmap/curve.h"

/* Exact for balls, and for planar shapes that do not turn. Otherwise it never misses a collision, and never
 * reports one for motions that keep the tolerance beyond the clearance. */
bool pp_motions_collide(const pp_world *world, const pp_body *a, const pp_motion *a_motion, const pp_body *b,
                        const pp_motion *b_motion);

/* How far the second robot's origin moves over the piece, as seen from the first's. */
static inline pp_vec3 pp_piece_shift(const pp_piece *piece) {
    return pp_sub3(pp_sub3(piece->to[1].at, piece->from[1].at), pp_sub3(piece->to[0].at, piece->from[0].at));
}

/* The least distance between the two origins over the piece. */
double pp_piece_approach(const pp_piece *piece);

/* The most that turning moves the points of two parts over the piece, added up. */
double pp_piece_swing(const pp_piece *piece, const pp_part *a, const pp_part *b);

pp_gap pp_piece_gap(const pp_world *world, const pp_piece *piece, const pp_part *a, const pp_part *b,
                    double fraction);
