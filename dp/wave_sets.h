/* The wavefront's sets of labels. A set never changes once made, so states share it by id, threads read it
 * without a lock, and a state gets a better set by one compare-and-swap. */
#pragma once

#include "core/control.h"
#include "core/limits.h"
#include "core/memory.h"
#include "dp/vectors.h"

#include <stdint.h>

enum { PP_WAVE_WORDS = PP_MAX_AXES + 1 };

/* A label holds each robot's excess in a lane with a guard bit, as in dp/sets.h, and below them the extra
 * moves of all robots together. Those break ties, so no plan moves more than its losses need. For a weighted
 * sum the lanes hold that sum and a tie-break instead, and labels are compared as plain numbers. */
typedef struct {
    int lane_bits, motion_bits, words;
    uint64_t dominance[PP_WAVE_WORDS]; /* the lanes' guard bits; none for a weighted sum */
    uint64_t overflow[PP_WAVE_WORDS];  /* all guard bits */
    uint64_t motion_mask;              /* in the last word */
    uint64_t zero[PP_WAVE_WORDS];      /* no excess and no extra moves; extra moves are stored with a bias */
} pp_layout;

PP_SPECIALISED bool pp_label_covers(const pp_layout *layout, int words, const uint64_t *a,
                                    const uint64_t *b) {
    bool lanes_hold = true, ordered = true, tied = true;
    for (int w = 0; w < words; w++) {
        uint64_t guards = layout->dominance[w];
        lanes_hold &=
            (((b[w] | guards | (w + 1 == words ? layout->motion_mask : 0)) - a[w]) & guards) == guards;
        ordered &= !tied | (a[w] <= b[w]);
        tied &= a[w] == b[w];
    }
    return lanes_hold & ordered;
}

/* A set is its count and then its labels in ascending order. Its id is the count's index. */
typedef struct {
    uint64_t *words; /* address space for all that memory allows; only what is used gets touched */
    size_t room;
    atomic_size_t used, charged;
    size_t kept; /* by the last collection */
} pp_library;

/* The first two sets: one that covers any label, for the states that need none, and the empty one. */
enum { PP_SET_SETTLED = 0, PP_SET_EMPTY = 1 + PP_WAVE_WORDS };

static inline uint64_t *pp_set_at(const pp_library *library, uint32_t id) { return library->words + id; }

PP_SPECIALISED bool pp_set_covers(const pp_layout *layout, int words, const uint64_t *set,
                                  const uint64_t *label) {
    for (const uint64_t *own = set + 1, *end = own + *set * words; own < end; own += words)
        if (pp_label_covers(layout, words, own, label)) return true;
    return false;
}

/* The label's index in the set, or -1. */
PP_SPECIALISED int64_t pp_set_find(int words, const uint64_t *set, const uint64_t *label) {
    for (uint64_t k = 0; k < *set; k++) {
        uint64_t difference = 0;
        for (int w = 0; w < words; w++) difference |= set[1 + k * words + w] ^ label[w];
        if (difference == 0) return (int64_t)k;
    }
    return -1;
}

/* Where one thread puts its new sets. Starts zeroed. */
typedef struct {
    uint32_t next, room;
} pp_shelf_space;

bool pp_library_init(pp_library *library, size_t states, pp_control *control, pp_fault *fault);
void pp_library_free(pp_library *library, pp_control *control);

/* Makes the set that results from adding a label that `id` does not cover. */
bool pp_library_add(pp_library *library, const pp_layout *layout, pp_shelf_space *space, uint32_t id,
                    const uint64_t *label, uint32_t *made, const pp_task *task);

/* True once it has grown enough since the last collection to be worth another. */
bool pp_library_is_cluttered(const pp_library *library, size_t states, int threads);

/* Gives up what is left of a thread's space. All must before a collection. */
void pp_library_leave(const pp_library *library, pp_shelf_space *space);

/* Keeps only the sets that the states have, under new ids. */
bool pp_library_collect(pp_library *library, int words, uint32_t *ids, size_t states, pp_fault *fault);
