/* Plans a tangle. Its robots are woven in one after another, each against the plan so far. Only those that
 * then block each other are coupled, and searched together; in the end that could be all of them, so nothing
 * is missed. */
#pragma once

#include "search/weave.h"

typedef struct {
    pp_strand
        strand; /* all the robots with their plan; or, if `is_stuck`, some that have none by themselves */
    bool is_stuck;
    int most_coupled;
} pp_untangled;

bool pp_untangle(pp_loom *loom, const int *robots, int count, pp_untangled *result);
