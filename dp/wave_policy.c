#include "dp/wave_policy.h"

static bool is_same(int words, const uint64_t *a, const uint64_t *b) {
    while (words > 0 && a[words - 1] == b[words - 1]) words--;
    return words == 0;
}

/* The state's label after the one given, in stored order. Start with NULL. */
static const uint64_t *next_label(const pp_wave *wave, size_t state, const uint64_t *label) {
    int words = wave->layout.words;
    const uint64_t *first = wave->first + state * words;
    if (wave->kind[state] != PP_STATE_OPEN)
        return !label && wave->kind[state] == PP_STATE_UNHINDERED ? wave->layout.zero : NULL;
    if (!label) return *first == ~0ULL ? NULL : first;
    uint32_t node = wave->weights    ? 0
                    : label == first ? wave->more[state]
                                     : *(const uint32_t *)(label + words);
    return node ? pp_wave_node(wave, words, node) : NULL;
}

static int by_words(const void *a, const void *b, void *count) {
    const uint64_t *x = a, *y = b;
    for (int w = 0; w < *(const int *)count; w++)
        if (x[w] != y[w]) return x[w] < y[w] ? -1 : 1;
    return 0;
}

bool pp_wave_labels(const pp_wave *wave, size_t state, pp_labels *labels, pp_fault *fault) {
    size_t words = (size_t)wave->layout.words;
    labels->count = 0;
    for (const uint64_t *label = NULL; (label = next_label(wave, state, label));) {
        if (!PP_RESERVE(*labels, words, fault)) return false;
        for (size_t w = 0; w < words; w++) labels->items[labels->count++] = label[w];
    }
    if (labels->count > words)
        qsort_r(labels->items, labels->count / words, words * sizeof(uint64_t), by_words,
                (void *)&wave->layout.words);
    return true;
}

static bool has_label(const pp_wave *wave, size_t state, const uint64_t *wanted) {
    for (const uint64_t *label = NULL; (label = next_label(wave, state, label));)
        if (is_same(wave->layout.words, label, wanted)) return true;
    return false;
}

bool pp_wave_find_step(const pp_wave *wave, size_t state, const uint64_t *label, pp_wave_step *step,
                       pp_fault *fault) {
    static const uint64_t nothing[PP_WAVE_WORDS];
    int words = wave->layout.words, last = wave->members - 1;
    int32_t places[PP_MAX_AXES];
    pp_odometer meter;
    pp_wave_places(wave, state, places);
    for (bool more = pp_odometer_start(&meter, words, wave->members, wave->forward, places, state, nothing);
         more; more = pp_odometer_next(&meter, words, last))
        for (const pp_hop *hop = meter.begin[last]; hop < meter.end[last]; hop = pp_next_hop(hop, words)) {
            step->state = meter.state[last] + (size_t)hop->offset;
            for (int w = 0; w < words; w++) step->label[w] = label[w] - meter.label[last][w] - hop->delta[w];
            if ((step->state == state && state > 0) || !has_label(wave, step->state, step->label) ||
                pp_odometer_collides(wave, &meter, hop))
                continue;
            for (int m = 0; m <= last; m++) step->arcs[m] = &wave->graphs[m].arcs[meter.hop[m]->arc];
            return true;
        }
    return pp_fail(fault, PP_FAULT_SYSTEM, "internal error: a label has no move");
}

bool pp_wave_state(const pp_wave *wave, const int32_t *positions, size_t *state) {
    *state = 0;
    for (int m = 0; m < wave->members; m++) {
        int32_t place = wave->graphs[m].place_of[positions[m]];
        if (place < 0) return false;
        *state += wave->stride[m] * (size_t)place;
    }
    return true;
}
