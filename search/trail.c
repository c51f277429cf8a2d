#include "search/trail.h"

static pp_known_claim *state_of(const pp_claim_trail *trail, pp_literal literal) {
    return &trail->lessons->claims.items[literal / 2];
}

static int value_of(const pp_claim_trail *trail, pp_literal literal) {
    return literal % 2 ? -state_of(trail, literal)->value : state_of(trail, literal)->value;
}

static pp_fault *fault_of(const pp_claim_trail *trail) { return trail->ledger->task->fault; }

static bool blame_terms(pp_claim_trail *trail, const pp_term *terms, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (!pp_blame_member(&trail->ledger->blame, terms[k], fault_of(trail))) return false;
    return true;
}

static bool blame_root(pp_claim_trail *trail, const pp_known_claim *state) {
    return blame_terms(trail, trail->root_terms.items + state->terms, state->term_count);
}

/* What holds at level 0 is left out of nogoods, so they take on its terms. */
static bool record_root(pp_claim_trail *trail, pp_known_claim *state) {
    const pp_nogood *reason = &trail->lessons->nogoods.items[state->reason];
    const pp_terms *all = &trail->ledger->blame.terms;
    pp_blame_clear(&trail->ledger->blame);
    if (!blame_terms(trail, trail->lessons->terms.items + reason->terms, reason->term_count)) return false;
    for (uint32_t k = 0; k < reason->size; k++) {
        const pp_known_claim *other = state_of(trail, trail->lessons->literals.items[reason->literals + k]);
        if (other != state && !blame_root(trail, other)) return false;
    }
    state->terms = (uint32_t)trail->root_terms.count;
    state->term_count = (uint32_t)all->count;
    return PP_APPEND(trail->root_terms, all->items, all->count, fault_of(trail));
}

static bool assign(pp_claim_trail *trail, pp_literal literal, int32_t reason) {
    pp_known_claim *state = state_of(trail, literal);
    state->value = literal % 2 ? -1 : 1;
    state->level = (int32_t)trail->levels.count;
    state->reason = reason;
    trail->ledger->work++;
    return PP_PUSH(trail->assigned, ((pp_assignment){literal, trail->ledger->runs.count}), fault_of(trail)) &&
           (state->level > 0 || record_root(trail, state)) &&
           pp_claim_apply(trail->ledger, &state->claim, &trail->lessons->runs, state->value > 0,
                          (int32_t)trail->assigned.count - 1);
}

bool pp_trail_decide(pp_claim_trail *trail, pp_literal literal) {
    return PP_PUSH(trail->levels, trail->assigned.count, fault_of(trail)) && assign(trail, literal, PP_NONE);
}

/* Undoes all above a level; -1 undoes all. */
static void back_up(pp_claim_trail *trail, int32_t level) {
    if (level >= (int32_t)trail->levels.count) return;
    size_t kept = level < 0 ? 0 : trail->levels.items[level];
    trail->levels.count = (size_t)PP_MAX(level, 0);
    if (kept == trail->assigned.count) return;
    pp_ledger_retract(trail->ledger, (int32_t)kept, trail->assigned.items[kept].runs);
    while (trail->assigned.count > kept)
        state_of(trail, trail->assigned.items[--trail->assigned.count].literal)->value = 0;
    trail->propagated = PP_MIN(trail->propagated, kept);
}

/* A watch is twice a nogood's number, plus which of its first two literals. */
static void watch(pp_claim_trail *trail, int32_t nogood, int side) {
    pp_nogood *own = &trail->lessons->nogoods.items[nogood];
    pp_literal literal = trail->lessons->literals.items[own->literals + side];
    int32_t *first = &state_of(trail, literal)->watched[literal % 2];
    own->next_watch[side] = *first;
    *first = 2 * nogood + side;
}

/* For a nogood whose literals are all false. */
static bool blame_nogood(pp_claim_trail *trail, pp_nogood *nogood) {
    pp_blame *blame = &trail->ledger->blame;
    pp_blame_clear(blame);
    nogood->used = trail->lessons->failures;
    for (uint32_t k = 0; k < nogood->size; k++)
        state_of(trail, trail->lessons->literals.items[nogood->literals + k])->is_marked = true;
    bool ok = blame_terms(trail, trail->lessons->terms.items + nogood->terms, nogood->term_count);
    for (size_t cause = 0; cause < trail->assigned.count; cause++) {
        pp_known_claim *state = state_of(trail, trail->assigned.items[cause].literal);
        ok = ok && (!state->is_marked || pp_blame_cause(blame, (int32_t)cause, fault_of(trail)));
        state->is_marked = false;
    }
    return ok;
}

static bool visit_watches(pp_claim_trail *trail, pp_literal lost, bool *holds) {
    for (int32_t *link = &state_of(trail, lost)->watched[lost % 2]; *link != PP_NONE;) {
        int32_t index = *link / 2, side = *link % 2;
        pp_nogood *nogood = &trail->lessons->nogoods.items[index];
        pp_literal *literals = trail->lessons->literals.items + nogood->literals, other = literals[1 - side];
        uint32_t spare = value_of(trail, other) > 0 ? nogood->size : 2;
        while (spare < nogood->size && value_of(trail, literals[spare]) < 0) spare++;
        if (spare < nogood->size) {
            *link = nogood->next_watch[side];
            literals[side] = literals[spare];
            literals[spare] = lost;
            watch(trail, index, side);
            continue;
        }
        link = &nogood->next_watch[side];
        if (!(*holds = value_of(trail, other) >= 0)) return blame_nogood(trail, nogood);
        if (value_of(trail, other) == 0 && !assign(trail, other, index)) return false;
    }
    return true;
}

bool pp_trail_propagate(pp_claim_trail *trail, bool *holds) {
    for (*holds = true; *holds && trail->propagated < trail->assigned.count;)
        if (!visit_watches(trail, trail->assigned.items[trail->propagated++].literal ^ 1, holds))
            return false;
    return true;
}

static bool is_in_force(const pp_claim_trail *trail, const pp_nogood *nogood) {
    const pp_ledger *ledger = trail->ledger;
    const int *present = ledger->present, *end = present + ledger->count;
    for (const pp_term *term = trail->lessons->terms.items + nogood->terms;
         term < trail->lessons->terms.items + nogood->terms + nogood->term_count; term++) {
        while (present < end && *present < term->member) present++;
        if (present == end || *present != term->member ||
            (term->least != PP_ENDLESS && ledger->budgets[term->member] >= term->least))
            return false;
    }
    return true;
}

static bool is_lively(const pp_claim_trail *trail, const pp_known_claim *state) {
    return state->activity > trail->lessons->bump / 100;
}

static bool list_if_lively(pp_claim_trail *trail, int32_t claim) {
    pp_known_claim *state = &trail->lessons->claims.items[claim];
    if (state->is_listed || !is_lively(trail, state)) return true;
    const pp_ledger *ledger = trail->ledger;
    for (int k = 0; k < ledger->count; k++) state->is_listed |= ledger->present[k] == state->claim.pivot;
    return !state->is_listed || PP_PUSH(trail->lively, claim, fault_of(trail));
}

int32_t pp_trail_liveliest(pp_claim_trail *trail) {
    pp_known_claim *claims = trail->lessons->claims.items;
    int32_t best = PP_NONE;
    size_t kept = 0;
    for (size_t k = 0; k < trail->lively.count; k++) {
        int32_t claim = trail->lively.items[kept] = trail->lively.items[k];
        if (!(claims[claim].is_listed = is_lively(trail, &claims[claim]))) continue;
        kept++;
        if (claims[claim].value == 0 && (best == PP_NONE || claims[claim].activity > claims[best].activity))
            best = claim;
    }
    trail->lively.count = kept;
    return best;
}

void pp_trail_end(pp_claim_trail *trail) { back_up(trail, -1); }

void pp_claim_trail_free(pp_claim_trail *trail) {
    void *owned[] = {trail->assigned.items, trail->levels.items, trail->root_terms.items, trail->lively.items,
                     trail->learned.items};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
}

bool pp_trail_begin(pp_claim_trail *trail, bool *holds) {
    pp_lessons *lessons = trail->lessons;
    pp_lessons_prune(lessons);
    trail->root_terms.count = trail->lively.count = 0;
    for (size_t k = 0; k < lessons->claims.count; k++) {
        pp_known_claim *state = &lessons->claims.items[k];
        state->watched[0] = state->watched[1] = PP_NONE;
        state->is_listed = false;
        if (!list_if_lively(trail, (int32_t)k)) return false;
    }
    trail->ledger->work += (int64_t)(lessons->nogoods.count + lessons->claims.count) / 16;
    *holds = true;
    for (int32_t k = 0; *holds && (size_t)k < trail->lessons->nogoods.count; k++) {
        pp_nogood *nogood = &trail->lessons->nogoods.items[k];
        if (!is_in_force(trail, nogood)) continue;
        for (int side = 0; nogood->size > 1 && side < 2; side++) watch(trail, k, side);
        int value = nogood->size > 1 ? 1 : value_of(trail, trail->lessons->literals.items[nogood->literals]);
        *holds = value >= 0;
        if (value < 0 ? !blame_nogood(trail, nogood)
                      : value == 0 && !assign(trail, trail->lessons->literals.items[nogood->literals], k))
            return false;
    }
    return true;
}

/* Takes a false literal into the nogood in the making. Those of the present level are only counted. */
static bool involve(pp_claim_trail *trail, pp_literal literal, int *pending) {
    pp_known_claim *state = state_of(trail, literal);
    if (state->is_marked) return true;
    if (state->level == 0) return blame_root(trail, state);
    state->is_marked = true;
    state->activity += trail->lessons->bump;
    if (!list_if_lively(trail, literal / 2)) return false;
    *pending += (size_t)state->level == trail->levels.count;
    return (size_t)state->level == trail->levels.count || PP_PUSH(trail->learned, literal, fault_of(trail));
}

/* Resolves until one literal of the present level is left, and puts that first. */
static bool resolve(pp_claim_trail *trail, int pending) {
    for (size_t at = trail->assigned.count; at-- > 0;) {
        pp_literal literal = trail->assigned.items[at].literal;
        pp_known_claim *state = state_of(trail, literal);
        if (!state->is_marked) continue;
        if (--pending == 0) {
            trail->learned.items[0] = literal ^ 1;
            return true;
        }
        pp_nogood *reason = &trail->lessons->nogoods.items[state->reason];
        reason->used = trail->lessons->failures;
        if (!blame_terms(trail, trail->lessons->terms.items + reason->terms, reason->term_count))
            return false;
        for (uint32_t k = 0; k < reason->size; k++)
            if (!involve(trail, trail->lessons->literals.items[reason->literals + k], &pending)) return false;
        state->is_marked = false;
    }
    return true;
}

static bool store_learned(pp_claim_trail *trail) {
    const pp_terms *terms = &trail->ledger->blame.terms;
    pp_literal *literals = trail->learned.items;
    size_t size = trail->learned.count;
    for (size_t k = 0; k < size; k++) {
        pp_literal own = literals[k];
        state_of(trail, own)->is_marked = false;
        if (k > 1 && state_of(trail, own)->level > state_of(trail, literals[1])->level)
            literals[k] = literals[1], literals[1] = own;
    }
    if (!pp_lessons_add(trail->lessons, literals, size, terms->items, terms->count, fault_of(trail)))
        return false;
    for (int side = 0; size > 1 && side < 2; side++)
        watch(trail, (int32_t)trail->lessons->nogoods.count - 1, side);
    back_up(trail, size > 1 ? state_of(trail, literals[1])->level : 0);
    return assign(trail, literals[0], (int32_t)trail->lessons->nogoods.count - 1);
}

bool pp_trail_learn(pp_claim_trail *trail, bool *is_refuted) {
    pp_blame *blame = &trail->ledger->blame;
    size_t causes = blame->causes.count;
    int pending = 0;
    back_up(trail,
            causes == 0
                ? 0
                : state_of(trail, trail->assigned.items[blame->causes.items[causes - 1]].literal)->level);
    trail->learned.count = 0;
    if (!PP_PUSH(trail->learned, PP_NONE, fault_of(trail))) return false;
    for (size_t k = 0; k < causes; k++) {
        pp_literal literal = trail->assigned.items[blame->causes.items[k]].literal;
        if (!pp_blame_member(blame, (pp_term){state_of(trail, literal)->claim.pivot, PP_ENDLESS},
                             fault_of(trail)) ||
            !involve(trail, literal ^ 1, &pending))
            return false;
    }
    pp_lessons_age(trail->lessons);
    *is_refuted = pending == 0;
    return *is_refuted || (resolve(trail, pending) && store_learned(trail));
}
