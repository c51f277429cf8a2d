/* A priority queue: the least key first, and among equal keys the least item. */
#pragma once

#include "core/memory.h"

#include <stdint.h>

typedef struct {
    int64_t key;
    uint64_t item;
} pp_heap_entry;

typedef PP_LIST(pp_heap_entry) pp_heap;

static inline bool pp_heap_precedes(pp_heap_entry a, pp_heap_entry b) {
    return a.key != b.key ? a.key < b.key : a.item < b.item;
}

static inline bool pp_heap_push(pp_heap *heap, pp_heap_entry entry, pp_fault *fault) {
    if (!PP_RESERVE(*heap, 1, fault)) return false;
    size_t at = heap->count++;
    for (; at > 0 && pp_heap_precedes(entry, heap->items[(at - 1) / 2]); at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = entry;
    return true;
}

/* The heap must not be empty. */
static inline pp_heap_entry pp_heap_pop(pp_heap *heap) {
    pp_heap_entry least = heap->items[0], moved = heap->items[--heap->count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < heap->count; at = child) {
        child += child + 1 < heap->count && pp_heap_precedes(heap->items[child + 1], heap->items[child]);
        if (!pp_heap_precedes(heap->items[child], moved)) break;
        heap->items[at] = heap->items[child];
    }
    heap->items[at] = moved;
    return least;
}
