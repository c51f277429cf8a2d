/* A hash table from 64-bit keys to numbers, which can be emptied at no cost. Starts zeroed. */
#pragma once

#include "core/memory.h"

#include <stdint.h>

typedef struct {
    uint64_t key;
    uint32_t era;
    int32_t value;
} pp_index_slot;

typedef struct {
    pp_index_slot *slots;
    size_t room; /* allocated */
    int bits;    /* in use: a search that stays small stays in the cache */
    size_t count;
    uint32_t era; /* slots of any other are empty */
} pp_index;

bool pp_index_clear(pp_index *index, pp_fault *fault);
bool pp_index_copy(pp_index *copy, const pp_index *original, pp_fault *fault);
bool pp_index_grow(pp_index *index, pp_fault *fault);

/* Makes room for so many more keys. */
static inline bool pp_index_reserve(pp_index *index, size_t more, pp_fault *fault) {
    while (2 * (index->count + more) > (size_t)1 << index->bits)
        if (!pp_index_grow(index, fault)) return false;
    return true;
}

/* The key's value, which is -1 for a new key. There must be room. */
static inline int32_t *pp_index_at(pp_index *index, uint64_t key) {
    size_t mask = ((size_t)1 << index->bits) - 1;
    for (size_t at = key * 0x9E3779B97F4A7C15ULL >> (64 - index->bits);; at = (at + 1) & mask) {
        pp_index_slot *slot = &index->slots[at];
        if (slot->era != index->era) {
            *slot = (pp_index_slot){key, index->era, -1};
            index->count++;
        }
        if (slot->key == key) return &slot->value;
    }
}
