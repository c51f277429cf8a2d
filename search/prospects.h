/* The cost vectors that are still to be looked into, as disjoint boxes, cheapest first. A box's least corner
 * meets every core; it is split as soon as a new core refutes it. */
#pragma once

#include "search/council.h"

/* Start it zeroed but for the first four. */
typedef struct {
    pp_council *council;
    const double *weights; /* by member; they order the boxes */
    bool seeks_sum;        /* only the least weighted sum is wanted, and not the front */
    double epsilon;

    PP_LIST(int64_t) boxes; /* each is the least costs, the greatest costs, and the work that it may take */
    PP_LIST(size_t) vacant;
    pp_heap open;
    PP_LIST(double) spare; /* scratch */
    size_t rounds;
    double nodes;
} pp_prospects;

bool pp_prospects_begin(pp_prospects *prospects, pp_fault *fault);

static inline bool pp_prospects_are_over(const pp_prospects *prospects) { return prospects->open.count == 0; }

/* Looks into some of them. */
bool pp_prospects_advance(pp_prospects *prospects, pp_fault *fault);

void pp_prospects_free(pp_prospects *prospects);

/* The most that may be spent where `cost` is to be matched within a factor of 1 + epsilon. */
static inline int64_t pp_relaxed_cost(int64_t cost, double epsilon) {
    return cost + (int64_t)pp_least(floor((double)cost * epsilon * (1 - 1e-12)), 0x1p61);
}
