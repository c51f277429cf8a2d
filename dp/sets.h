/* Minimal sets of one tile.
 *
 * A label counts the steps that each robot waits. That is its excess over the unhindered loss, so states
 * along a free diagonal have the very same set and share it by id. The counts are packed into words, the
 * first member highest: comparing words gives lexicographic order, and one subtraction tests dominance in all
 * lanes, because each lane has a guard bit on top. */
#pragma once

#include "dp/holds.h"

enum { PP_MAX_LABEL_WORDS = PP_MAX_AXES / 2 };

typedef struct {
    int words, lane_bits, lanes_per_word;
    uint64_t guards;
    /* By member: one step of waiting within its word. Zero if that robot's waiting is free. */
    uint64_t step[PP_MAX_AXES];
    int members;
    const uint64_t *weights;
} pp_packing;

/* Some robot moves in every step, so none waits longer than all the paths together. Lanes hold that. */
void pp_packing_init(pp_packing *packing, const pp_convoy *convoy);

static inline uint32_t pp_label_waits(const pp_packing *packing, const uint64_t *label, int member) {
    int shift = 64 - packing->lane_bits * (member % packing->lanes_per_word + 1);
    return (uint32_t)(label[member / packing->lanes_per_word] >> shift & ((1ULL << packing->lane_bits) - 1));
}

/* The label of one step in which the members in `waiting`, a bit each, wait. */
void pp_label_of_step(const pp_packing *packing, uint32_t waiting, uint64_t label[PP_MAX_LABEL_WORDS]);

/* A set is a header word and then its labels in ascending order. Its id is the header's index; 0 is the empty
 * set. The header's low bits count the labels, and the rest is a mark for whoever copies sets out. */
enum { PP_COUNT_BITS = 28, PP_MEMO_BITS = 12, PP_INTERN_BITS = 13 };

typedef struct {
    uint32_t kept, later, waiting, merged;
} pp_memo;

typedef struct {
    const pp_packing *packing;
    PP_LIST(uint64_t) pool;
    pp_fault *fault;
    bool failed; /* checked once a tile; until then a set that did not fit is empty */

    /* Both caches forget on a clash, which costs only a repeat. */
    pp_memo memo[1 << PP_MEMO_BITS];
    uint32_t interned[1 << PP_INTERN_BITS];
} pp_sets;

static inline size_t pp_header_count(uint64_t header) { return header & ((1U << PP_COUNT_BITS) - 1); }
static inline uint64_t pp_header_mark(uint64_t header) { return header >> PP_COUNT_BITS; }
static inline void pp_header_set_mark(uint64_t *header, uint64_t mark) {
    *header = mark << PP_COUNT_BITS | pp_header_count(*header);
}

/* Leaves only the empty set. */
bool pp_sets_reset(pp_sets *sets, const pp_packing *packing, pp_fault *fault);

/* The id of a set with these labels, which must be minimal and ascending. */
uint32_t pp_sets_add(pp_sets *sets, const uint64_t *labels, size_t count);

uint32_t pp_sets_merge_anew(pp_sets *sets, uint32_t kept, uint32_t later, uint32_t waiting);

/* The minimal set of `kept` together with `later` after one step in which the members in `waiting` wait. */
static inline uint32_t pp_sets_merge(pp_sets *sets, uint32_t kept, uint32_t later, uint32_t waiting) {
    uint32_t hash = kept * 0x9E3779B1U + later * 0x85EBCA77U + waiting * 0xC2B2AE3DU;
    pp_memo *memo = &sets->memo[hash >> (32 - PP_MEMO_BITS)];
    if (((memo->kept ^ kept) | (memo->later ^ later) | (memo->waiting ^ waiting)) != 0)
        *memo = (pp_memo){kept, later, waiting, pp_sets_merge_anew(sets, kept, later, waiting)};
    return memo->merged;
}
