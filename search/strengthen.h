/* A core that is as strong as it can be refutes many budgets at once. There are only finitely many such
 * cores, which is why the search ends. */
#pragma once

#include "search/attempt.h"

typedef struct {
    pp_attempt *attempt;
    const pp_findings *found; /* plans that show what would be enough */
    pp_terms *core;
    int64_t *budgets; /* scratch, by member, as is the next */
    int *present;
    int64_t work;       /* for each attempt */
    int64_t work_limit; /* on the ledger's work, for all of them */

    /* By member, or NULL: the work that attempts to free it of any budget have wasted of late. The next gets
     * half as much on top. */
    int64_t *stalled;
} pp_strengthening;

/* Raises each term as far as attempts on the core's own robots can prove. */
bool pp_strengthen(pp_strengthening *job);
