/* One member's motion, bounded by the straight lines between where its points begin and end. */
#pragma once

#include "collision/assembly.h"
#include "roadmap/curve.h"

typedef struct {
    const pp_assembly *assembly;
    const pp_member *member;
    pp_motion motion;
    const pp_frame *ends[2]; /* the same frame twice if it rests */

    /* No point of the member is ever further from where even motion along its line would put it. It falls
     * with the square of the stretch's length. */
    double sag;
} pp_stretch;

pp_frame pp_member_frame(const pp_assembly *assembly, const pp_member *member, const pp_curve *curve,
                         double time);

double pp_member_sag(const pp_assembly *assembly, const pp_member *member, const pp_motion *motion);

/* The furthest that a point of the member lies from itself under two placements, rigid or not. */
double pp_member_shift(const pp_member *member, const pp_frame *from, const pp_frame *to);

/* Each point a fraction of the way along its line. That is not a rigid placement. */
pp_frame pp_frame_between(const pp_frame *from, const pp_frame *to, double fraction);

/* No two places of one point lie further apart. */
static inline double pp_stretch_travel(const pp_stretch *stretch) {
    if (stretch->ends[0] == stretch->ends[1]) return 2 * stretch->sag;
    return pp_member_shift(stretch->member, stretch->ends[0], stretch->ends[1]) + 2 * stretch->sag;
}

/* The halves refer to `middle`. */
void pp_stretch_halve(const pp_stretch *whole, pp_frame *middle, pp_stretch halves[2]);
