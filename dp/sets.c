#include "dp/sets.h"

#include "dp/vectors.h"

#include <string.h>

/* Keeps ids, counts and marks within their bits. */
#define MAX_POOL_WORDS ((size_t)1 << PP_COUNT_BITS)

void pp_packing_init(pp_packing *packing, const pp_convoy *convoy) {
    uint64_t steps = 1;
    for (int m = 0; m < convoy->count; m++) steps += (uint64_t)convoy->tracks[m]->goal;
    *packing = (pp_packing){
        .lane_bits = 65 - __builtin_clzll(steps), .members = convoy->count, .weights = convoy->weights};
    packing->lanes_per_word = 64 / packing->lane_bits;
    packing->words = (convoy->count + packing->lanes_per_word - 1) / packing->lanes_per_word;
    for (int m = 0; m < convoy->count; m++) {
        uint64_t one = 1ULL << (64 - packing->lane_bits * (m % packing->lanes_per_word + 1));
        packing->guards |= one << (packing->lane_bits - 1);
        packing->step[m] = convoy->tracks[m]->excess_unit > 0 ? one : 0;
    }
}

PP_SPECIALISED void label_of_step(const pp_packing *packing, int words, uint32_t waiting, uint64_t *label) {
    for (int w = 0; w < words; w++) label[w] = 0;
    for (; waiting; waiting &= waiting - 1) {
        int member = __builtin_ctz(waiting);
        label[words == 1 ? 0 : member / packing->lanes_per_word] += packing->step[member];
    }
}

void pp_label_of_step(const pp_packing *packing, uint32_t waiting, uint64_t label[PP_MAX_LABEL_WORDS]) {
    label_of_step(packing, packing->words, waiting, label);
}

bool pp_sets_reset(pp_sets *sets, const pp_packing *packing, pp_fault *fault) {
    sets->packing = packing;
    sets->fault = fault;
    sets->failed = false;
    if (sets->pool.count > 0) { /* a small sweep never touches most of a fresh table's pages */
        memset(sets->memo, 0, sizeof sets->memo);
        memset(sets->interned, 0, sizeof sets->interned);
    }
    sets->pool.count = 0;
    return PP_PUSH(sets->pool, 0, fault);
}

static bool make_room(pp_sets *sets, size_t words) {
    if (sets->pool.count + words > MAX_POOL_WORDS)
        sets->failed = !pp_fail(sets->fault, PP_FAULT_MEMORY,
                                "the minimal sets of one tile outgrew 2 GiB; use a larger dt");
    else if (!PP_RESERVE(sets->pool, words, sets->fault))
        sets->failed = true;
    return !sets->failed;
}

static inline bool has_room(pp_sets *sets, size_t words) {
    return sets->pool.count + words <= PP_MIN(sets->pool.room, MAX_POOL_WORDS) || make_room(sets, words);
}

/* Makes a set of the labels written just past the pool's end, unless an equal one is remembered. */
PP_SPECIALISED uint32_t commit(pp_sets *sets, int words, size_t count) {
    uint64_t *pool = sets->pool.items, *fresh = pool + sets->pool.count, hash = 0;
    size_t length = count * (size_t)words;
    for (size_t k = 1; k <= length; k++)
        hash = ((hash ^ fresh[k]) >> 32 ^ hash ^ fresh[k]) * 0x9E3779B97F4A7C15ULL;
    uint32_t *slot = &sets->interned[hash >> (64 - PP_INTERN_BITS)];
    const uint64_t *known = pool + *slot;
    if (pp_header_count(*known) == count) {
        uint64_t difference = 0;
        for (size_t k = 1; k <= length; k++) difference |= known[k] ^ fresh[k];
        if (difference == 0) return *slot;
    }
    *fresh = count;
    *slot = (uint32_t)sets->pool.count;
    sets->pool.count += 1 + length;
    return *slot;
}

uint32_t pp_sets_add(pp_sets *sets, const uint64_t *labels, size_t count) {
    int words = sets->packing->words;
    if (!has_room(sets, 1 + count * words)) return 0;
    uint64_t *fresh = sets->pool.items + sets->pool.count + 1;
    for (size_t k = 0; k < count * words; k++) fresh[k] = labels[k];
    return commit(sets, words, count);
}

PP_SPECIALISED bool comes_before(int words, const uint64_t *later, const uint64_t *step,
                                 const uint64_t *kept) {
    int w = 0;
    while (w + 1 < words && later[w] + step[w] == kept[w]) w++;
    return later[w] + step[w] < kept[w];
}

/* Is the label at `end` no better, in any lane, than one of those before it? */
PP_SPECIALISED bool is_covered(int words, uint64_t guards, const uint64_t *first, const uint64_t *end) {
    bool covered = false;
    for (; first < end; first += words) {
        uint64_t holds = guards;
        for (int w = 0; w < words; w++) holds &= (end[w] | guards) - first[w];
        covered |= holds == guards;
    }
    return covered;
}

/* In lexicographic order only an earlier label can cover a later one, so one merging pass filters both. */
PP_SPECIALISED uint32_t merge(pp_sets *sets, int words, uint32_t kept, uint32_t later, uint32_t waiting) {
    size_t kept_words = pp_header_count(sets->pool.items[kept]) * (size_t)words;
    size_t later_words = pp_header_count(sets->pool.items[later]) * (size_t)words;
    if (!has_room(sets, 1 + kept_words + later_words)) return 0;
    uint64_t step[PP_MAX_LABEL_WORDS], guards = sets->packing->guards;
    label_of_step(sets->packing, words, waiting, step);

    uint64_t *pool = sets->pool.items, *first = pool + sets->pool.count + 1, *out = first;
    const uint64_t *a = pool + kept + 1, *a_end = a + kept_words, *b = pool + later + 1,
                   *b_end = b + later_words;
    bool changed = false;
    while (a < a_end || b < b_end) {
        bool from_later = a == a_end || (b < b_end && comes_before(words, b, step, a));
        for (int w = 0; w < words; w++) out[w] = from_later ? b[w] + step[w] : a[w];
        a += from_later ? 0 : words;
        b += from_later ? words : 0;
        bool stays = !is_covered(words, guards, first, out);
        out += stays ? words : 0;
        changed |= stays & from_later;
    }
    return changed ? commit(sets, words, (size_t)(out - first) / (size_t)words) : kept;
}

__extension__ typedef unsigned __int128 wide_sum;

static wide_sum weighted_sum(const pp_packing *packing, const uint64_t *label) {
    wide_sum sum = 0;
    for (int m = 0; m < packing->members; m++)
        sum += (wide_sum)packing->weights[m] * pp_label_waits(packing, label, m);
    return sum;
}

/* Of equal sums the lexicographically least stays, and nothing can dominate that. */
static uint32_t keep_least_sum(pp_sets *sets, uint32_t kept, uint32_t later, uint32_t waiting) {
    const pp_packing *packing = sets->packing;
    const uint64_t *known = sets->pool.items + kept + 1, *after = sets->pool.items + later + 1;
    uint64_t step[PP_MAX_LABEL_WORDS], label[PP_MAX_LABEL_WORDS] = {0};
    label_of_step(packing, packing->words, waiting, step);
    for (int w = 0; w < packing->words; w++) label[w] = after[w] + step[w];
    if (kept == 0) return pp_sets_add(sets, label, 1);
    wide_sum sum = weighted_sum(packing, label), known_sum = weighted_sum(packing, known);
    return sum < known_sum || (sum == known_sum && comes_before(packing->words, after, step, known))
               ? pp_sets_add(sets, label, 1)
               : kept;
}

uint32_t pp_sets_merge_anew(pp_sets *sets, uint32_t kept, uint32_t later, uint32_t waiting) {
    int words = sets->packing->words;
    if (sets->packing->weights) return keep_least_sum(sets, kept, later, waiting);
    return words == 1 ? merge(sets, 1, kept, later, waiting) : merge(sets, words, kept, later, waiting);
}
