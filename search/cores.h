/* Cores: what has been proved about the costs of a few robots. One says that some robot of its terms costs at
 * least its term's `least`, in every plan. */
#pragma once

#include "search/ledger.h"

typedef struct {
    const pp_term *terms, *end;
} pp_cost_core;

/* Starts zeroed. Only terms that can be met are kept, so a core without any says that there is no plan. */
typedef struct {
    pp_terms terms;
    PP_LIST(size_t) ends;
} pp_cores;

static inline pp_cost_core pp_cores_at(const pp_cores *cores, size_t index) {
    return (pp_cost_core){cores->terms.items + (index > 0 ? cores->ends.items[index - 1] : 0),
                          cores->terms.items + cores->ends.items[index]};
}

static inline bool pp_core_refutes(pp_cost_core core, const int64_t *costs) {
    for (; core.terms < core.end; core.terms++)
        if (costs[core.terms->member] >= core.terms->least) return false;
    return true;
}

/* Adds the core unless an earlier one implies it, and drops those that it implies. */
bool pp_cores_add(pp_cores *cores, const pp_terms *terms, pp_fault *fault);

void pp_cores_free(pp_cores *cores);
