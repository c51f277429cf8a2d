/* The gap between two convex pieces whose points move along straight lines, or rest. */
#pragma once

#include "collision/body.h"

/* How two robots' motions are laid against each other. */
typedef enum {
    PP_IN_STEP,    /* they begin together and end together */
    PP_ANY_TIMING, /* each may be anywhere along its own */
} pp_timing;

typedef struct {
    const pp_convex *convex[2];
    const pp_frame *ends[2][2]; /* by side; the same frame twice for one that rests */
    pp_timing timing;
    double shrink; /* the share by which each core is drawn in towards its centre */
} pp_swept;

static inline pp_swept pp_at_rest(const pp_convex *const convex[2], const pp_frame *a, const pp_frame *b) {
    return (pp_swept){{convex[0], convex[1]}, {{a, a}, {b, b}}, PP_IN_STEP, 0};
}

/* Narrows the gap down until it is known to be at least `far`, or below `near`, or to within `precision`.
 * `direction` is a guess at the way from the first piece to the second, and is improved. Where the cores
 * overlap, the upper bound stays at what it would be if they touched. */
pp_bracket pp_swept_gap(const pp_world *world, const pp_swept *swept, pp_bracket_goal goal,
                        pp_vec3 *direction);

/* For cores that overlap: the gap, which is negative. It is never overstated. */
double pp_swept_overlap(const pp_world *world, const pp_swept *swept);

/* True if the gap is at least `gap`; false if it is less, and perhaps if it is less than `slack` more. */
static inline bool pp_swept_clears(const pp_world *world, const pp_swept *swept, double gap, double slack,
                                   pp_vec3 *direction) {
    return pp_swept_gap(world, swept, (pp_bracket_goal){gap, gap + slack, 0}, direction).lower >= gap;
}

/* Does a point of one member lie inside a shell of another? */
bool pp_shell_holds(const pp_convex *shell, const pp_frame *shell_frame, const pp_convex *anchor,
                    const pp_frame *anchor_frame);
