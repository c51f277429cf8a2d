/* Reading a settled wave: a state's labels, and the move behind each. Nothing here depends on the order in
 * which threads found the labels. */
#pragma once

#include "dp/wave.h"

typedef struct {
    size_t count;
    const uint64_t *labels; /* in lexicographic order */
} pp_labels;

pp_labels pp_wave_labels(const pp_wave *wave, size_t state);

/* The label's index among the state's, or -1. */
int64_t pp_wave_find_label(const pp_wave *wave, size_t state, const uint64_t *label);

typedef struct {
    const pp_arc *arcs[PP_MAX_AXES];
    size_t state;                  /* that they lead to */
    uint64_t label[PP_WAVE_WORDS]; /* there */
} pp_wave_step;

/* The first joint move that yields one of the state's labels. In the final state every robot rests. */
bool pp_wave_find_step(const pp_wave *wave, size_t state, const uint64_t *label, pp_wave_step *step,
                       pp_fault *fault);

/* The state at these positions; false if some robot cannot reach its goal from there. */
bool pp_wave_state(const pp_wave *wave, const int32_t *positions, size_t *state);
