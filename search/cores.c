#include "search/cores.h"

/* Every way to meet the first meets the second. */
static bool implies(pp_cost_core first, pp_cost_core second) {
    for (; first.terms < first.end; first.terms++) {
        while (second.terms < second.end && second.terms->member < first.terms->member) second.terms++;
        if (second.terms == second.end || second.terms->member != first.terms->member ||
            second.terms->least > first.terms->least)
            return false;
    }
    return true;
}

bool pp_cores_add(pp_cores *cores, const pp_terms *terms, pp_fault *fault) {
    if (!PP_RESERVE(cores->terms, terms->count + 1, fault) || !PP_RESERVE(cores->ends, 1, fault))
        return false;
    pp_term *first = cores->terms.items + cores->terms.count, *end = first;
    for (size_t k = 0; k < terms->count; k++)
        if (terms->items[k].least != PP_ENDLESS) *end++ = terms->items[k];
    const pp_cost_core added = {first, end};
    for (size_t k = 0; k < cores->ends.count; k++)
        if (implies(pp_cores_at(cores, k), added)) return true;
    size_t count = cores->ends.count;
    cores->ends.items[count] = (size_t)(end - cores->terms.items);
    cores->terms.count = cores->ends.count = 0;
    for (size_t k = 0, begin = 0; k <= count; k++) {
        const pp_cost_core core = {cores->terms.items + begin, cores->terms.items + cores->ends.items[k]};
        begin = cores->ends.items[k];
        if (k < count && implies(added, core)) continue;
        for (const pp_term *term = core.terms; term < core.end; term++)
            cores->terms.items[cores->terms.count++] = *term;
        cores->ends.items[cores->ends.count++] = cores->terms.count;
    }
    return true;
}

void pp_cores_free(pp_cores *cores) {
    free(cores->terms.items);
    free(cores->ends.items);
}
