/* Small pieces of whole-number bookkeeping. */
#pragma once

#include <stdint.h>

static inline int64_t pp_gcd(int64_t a, int64_t b) {
    while (b != 0) {
        int64_t rest = a % b;
        a = b, b = rest;
    }
    return a;
}

/* Union-find. Each item starts as its own parent, and a set's root is its least item. */
static inline int pp_find_root(int *parent, int item) {
    while (parent[item] != item) item = parent[item] = parent[parent[item]];
    return item;
}

static inline void pp_unite(int *parent, int a, int b) {
    a = pp_find_root(parent, a), b = pp_find_root(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
}

/* Grouping items by key takes an array `first` of keys + 2 zeros. Count each item in first[key + 2], call
 * this, then place each at first[key + 1]++. That leaves a key's items from first[key] up to first[key
 * + 1]. */
static inline void pp_counts_to_offsets(int32_t *first, int32_t keys) {
    for (int32_t key = 0; key < keys; key++) first[key + 2] += first[key + 1];
}
