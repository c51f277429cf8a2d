/* Branch and bound over the forbidden offsets of one group: on which side of each ban does the offset lie? */
#pragma once

#include "core/control.h"
#include "search/offset_net.h"

typedef struct {
    int32_t *starts;  /* by robot */
    int32_t makespan; /* on entry, only a schedule below this is wanted */
    bool improved;
    size_t nodes;
} pp_offset_answer;

/* Ends early once the makespan is down to `enough`. After a stop, the answer holds the best so far. */
bool pp_search_offsets(const pp_offset_problem *problem, int32_t enough, pp_control *control,
                       pp_offset_answer *answer, pp_fault *fault);
