#include "search/nogoods.h"

#include <string.h>

enum { MOST_NOGOODS = 10000, MOST_CLAIMS = 100000 };

static bool is_same_claim(const pp_lessons *lessons, const pp_claim *a, const pp_claim *b) {
    return a->pivot == b->pivot && a->step == b->step && a->is_parked == b->is_parked &&
           a->end - a->runs == b->end - b->runs &&
           memcmp(lessons->runs.items + a->runs, lessons->runs.items + b->runs,
                  (a->end - a->runs) * sizeof(pp_run)) == 0;
}

bool pp_lessons_claim(pp_lessons *lessons, pp_claim claim, pp_literal *literal, pp_fault *fault) {
    if (lessons->claims.count == 0) {
        lessons->bump = 1;
        if (!pp_index_clear(&lessons->index, fault)) return false;
    }
    if (!pp_index_reserve(&lessons->index, 1, fault)) return false;
    int32_t *latest = pp_index_at(&lessons->index, (uint64_t)claim.pivot << 48 ^ (uint64_t)claim.step << 26 ^
                                                       (uint64_t)lessons->runs.items[claim.runs].begin);
    for (int32_t known = *latest; known != PP_NONE; known = lessons->claims.items[known].same_hash) {
        if (!is_same_claim(lessons, &lessons->claims.items[known].claim, &claim)) continue;
        lessons->runs.count = claim.runs;
        *literal = 2 * known;
        return true;
    }
    const pp_known_claim added = {.claim = claim, .same_hash = *latest, .watched = {PP_NONE, PP_NONE}};
    if (!PP_PUSH(lessons->claims, added, fault)) return false;
    *latest = (int32_t)lessons->claims.count - 1;
    *literal = 2 * *latest;
    return true;
}

bool pp_lessons_add(pp_lessons *lessons, const pp_literal *literals, size_t size, const pp_term *terms,
                    size_t term_count, pp_fault *fault) {
    const pp_nogood nogood = {.literals = (uint32_t)lessons->literals.count,
                              .size = (uint32_t)size,
                              .terms = (uint32_t)lessons->terms.count,
                              .term_count = (uint32_t)term_count,
                              .used = lessons->failures,
                              .source = PP_NONE};
    return PP_APPEND(lessons->literals, literals, size, fault) &&
           PP_APPEND(lessons->terms, terms, term_count, fault) && PP_PUSH(lessons->nogoods, nogood, fault);
}

void pp_lessons_age(pp_lessons *lessons) {
    lessons->failures++;
    if ((lessons->bump *= 1.05F) < 1e30F) return;
    for (pp_known_claim *known = lessons->claims.items; known < lessons->claims.items + lessons->claims.count;
         known++)
        known->activity = known->activity < 1e20F ? 0 : known->activity / lessons->bump;
    lessons->bump = 1;
}

void pp_lessons_prune(pp_lessons *lessons) {
    size_t count = lessons->nogoods.count;
    if (lessons->claims.count > MOST_CLAIMS)
        count = lessons->claims.count = lessons->runs.count = 0;
    else if (count <= MOST_NOGOODS)
        return;
    lessons->nogoods.count = lessons->literals.count = lessons->terms.count = 0;
    for (size_t k = 0; k < count; k++) {
        pp_nogood nogood = lessons->nogoods.items[k];
        if ((uint64_t)(lessons->failures - nogood.used) * PP_MIN(nogood.size, 16) >
            4 * (uint64_t)MOST_NOGOODS)
            continue;
        memmove(lessons->literals.items + lessons->literals.count, lessons->literals.items + nogood.literals,
                nogood.size * sizeof(pp_literal));
        memmove(lessons->terms.items + lessons->terms.count, lessons->terms.items + nogood.terms,
                nogood.term_count * sizeof(pp_term));
        nogood.literals = (uint32_t)lessons->literals.count, nogood.terms = (uint32_t)lessons->terms.count;
        lessons->literals.count += nogood.size, lessons->terms.count += nogood.term_count;
        lessons->nogoods.items[lessons->nogoods.count++] = nogood;
    }
}

bool pp_lessons_copy(pp_lessons *copy, const pp_lessons *original, pp_fault *fault) {
    copy->claims.count = copy->runs.count = copy->nogoods.count = copy->literals.count = copy->terms.count =
        0;
    copy->failures = original->failures;
    copy->bump = original->bump;
    if (original->claims.count == 0) return true;
    bool ok = PP_APPEND(copy->claims, original->claims.items, original->claims.count, fault) &&
              PP_APPEND(copy->runs, original->runs.items, original->runs.count, fault) &&
              PP_APPEND(copy->nogoods, original->nogoods.items, original->nogoods.count, fault) &&
              PP_APPEND(copy->literals, original->literals.items, original->literals.count, fault) &&
              PP_APPEND(copy->terms, original->terms.items, original->terms.count, fault) &&
              pp_index_copy(&copy->index, &original->index, fault);
    for (size_t k = 0; k < copy->nogoods.count; k++) copy->nogoods.items[k].source = (int32_t)k;
    return ok;
}

/* Gives each of the copy's claims its literal in the original, and its activity. */
static bool merge_claims(pp_lessons *original, const pp_lessons *copy, pp_literal *literals,
                         pp_fault *fault) {
    for (size_t k = 0; k < copy->claims.count; k++) {
        pp_claim claim = copy->claims.items[k].claim;
        const pp_run *runs = copy->runs.items + claim.runs;
        size_t count = claim.end - claim.runs;
        const pp_claim *same = k < original->claims.count ? &original->claims.items[k].claim : NULL;
        literals[k] = 2 * (pp_literal)k;
        claim.runs = original->runs.count, claim.end = claim.runs + count;
        if (!PP_APPEND(original->runs, runs, count, fault)) return false;
        if (same && is_same_claim(original, same, &claim))
            original->runs.count = claim.runs;
        else if (!pp_lessons_claim(original, claim, &literals[k], fault))
            return false;
        original->claims.items[literals[k] / 2].activity =
            copy->claims.items[k].activity / copy->bump * original->bump;
    }
    return true;
}

bool pp_lessons_merge(pp_lessons *original, const pp_lessons *copy, uint32_t failures_when_copied,
                      pp_fault *fault) {
    if (copy->failures == failures_when_copied) return true;
    pp_literal *literals;
    bool ok = PP_ALLOC(literals, copy->claims.count, fault) && merge_claims(original, copy, literals, fault);
    original->failures += copy->failures - failures_when_copied;
    for (size_t k = 0; ok && k < copy->nogoods.count; k++) {
        const pp_nogood *nogood = &copy->nogoods.items[k];
        if (nogood->source != PP_NONE) {
            if (nogood->used > failures_when_copied)
                original->nogoods.items[nogood->source].used = original->failures;
            continue;
        }
        ok = pp_lessons_add(original, copy->literals.items + nogood->literals, nogood->size,
                            copy->terms.items + nogood->terms, nogood->term_count, fault);
        for (size_t at = original->literals.count - nogood->size; ok && at < original->literals.count; at++)
            original->literals.items[at] =
                literals[original->literals.items[at] / 2] + original->literals.items[at] % 2;
    }
    free(literals);
    return ok;
}

size_t pp_lessons_bytes(const pp_lessons *lessons) {
    return lessons->claims.room * sizeof(pp_known_claim) + lessons->runs.room * sizeof(pp_run) +
           lessons->index.room * sizeof(pp_index_slot) + lessons->nogoods.room * sizeof(pp_nogood) +
           lessons->literals.room * sizeof(pp_literal) + lessons->terms.room * sizeof(pp_term);
}

void pp_lessons_free(pp_lessons *lessons) {
    void *owned[] = {lessons->claims.items,  lessons->runs.items,     lessons->index.slots,
                     lessons->nogoods.items, lessons->literals.items, lessons->terms.items};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
}
