#include "dp/wave_policy.h"

pp_labels pp_wave_labels(const pp_wave *wave, size_t state) {
    if (wave->kind[state] != PP_STATE_OPEN)
        return (pp_labels){wave->kind[state] == PP_STATE_UNHINDERED, wave->layout.zero};
    const uint64_t *set = pp_set_at(&wave->library, wave->ids[state]);
    return (pp_labels){*set, set + 1};
}

int64_t pp_wave_find_label(const pp_wave *wave, size_t state, const uint64_t *label) {
    int words = wave->layout.words;
    if (wave->kind[state] == PP_STATE_OPEN)
        return pp_set_find(words, pp_set_at(&wave->library, wave->ids[state]), label);
    bool found = wave->kind[state] == PP_STATE_UNHINDERED;
    for (int w = 0; w < words; w++) found &= label[w] == wave->layout.zero[w];
    return found ? 0 : -1;
}

bool pp_wave_find_step(const pp_wave *wave, size_t state, const uint64_t *label, pp_wave_step *step,
                       pp_fault *fault) {
    static const uint64_t nothing[PP_WAVE_WORDS];
    int words = wave->layout.words, last = wave->members - 1;
    pp_odometer meter;
    pp_odometer_leave(&meter, words, wave, state, nothing);
    for (bool more = true; more; more = pp_odometer_next(&meter, words, last))
        for (const pp_hop *hop = meter.begin[last]; hop < meter.end[last]; hop = pp_next_hop(hop, words)) {
            step->state = meter.state[last] + (size_t)hop->offset;
            for (int w = 0; w < words; w++) step->label[w] = label[w] - meter.label[last][w] - hop->delta[w];
            if ((step->state == state && state > 0) ||
                pp_wave_find_label(wave, step->state, step->label) < 0 ||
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
