/* Which robots need planning together. One that is parked in another's way at its start must leave first, and
 * one that would be at its goal must come last. Only robots on a circle of such demands, a tangle, depend on
 * each other: the tangles can run one after another. */
#pragma once

#include "collision/fleet.h"

typedef struct {
    int *robots; /* tangle by tangle, in an order in which they can run; the longest task first where there is
                    a choice */
    int32_t *first; /* by tangle */
    int count;
} pp_tangles;

bool pp_find_tangles(const pp_fleet *fleet, pp_arena *arena, pp_tangles *tangles, pp_fault *fault);
