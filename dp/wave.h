/* What the stages of the wavefront share: the joint space, and each state's labels. */
#pragma once

#include "collision/model.h"
#include "dp/graph.h"
#include "dp/wave_sets.h"

/* An arc made ready for the inner loop. `words` of label to add follow it. */
typedef struct {
    int64_t offset;  /* to the state at its other end */
    int32_t arc;     /* in the graph */
    uint16_t rise;   /* levels of the queue that it adds; 0 only if it is tight */
    bool is_best;    /* of the arcs from its place */
    bool is_shuffle; /* followed by the best arc, it comes back, at no less cost than waiting twice */
    int64_t instead; /* going backwards: the offset to where the best arc would have led */
    uint64_t delta[];
} pp_hop;

enum { PP_HOP_WORDS = sizeof(pp_hop) / sizeof(uint64_t) };

/* One member's hops, grouped by the place that they leave or, going backwards, reach. */
typedef struct {
    const int32_t *first;
    uint64_t *words;
} pp_hops;

typedef enum {
    PP_STATE_OPEN,       /* its labels are stored */
    PP_STATE_UNHINDERED, /* every robot can keep to a best way; its one label is zero */
    PP_STATE_OVERLAP,

} pp_state_kind;

/* For two members, a bit for each pair of places: do any of their moves collide, from there or from a place
 * before? Where none do, each robot's options can be judged by themselves. */
typedef struct {
    int member[2];
    uint64_t *bits;
    size_t row_words;
} pp_nearness;

typedef struct {
    int members;
    pp_graph graphs[PP_MAX_AXES];
    const pp_table *tables[PP_MAX_AXES][PP_MAX_AXES]; /* [lower member][higher] */
    pp_nearness *near;
    int near_count;
    size_t stride[PP_MAX_AXES], states;
    uint64_t *weights; /* by member, on its excess; NULL for minimal sets */

    pp_layout layout;
    pp_hops forward[PP_MAX_AXES], backward[PP_MAX_AXES];
    uint32_t most_rise; /* of a joint move */

    uint8_t *kind; /* by state */
    uint32_t *ids; /* by state: its set, or PP_SET_SETTLED unless it is open */
    size_t open_states;
    pp_library library;
    atomic_bool overflowed; /* the layout is too narrow */
} pp_wave;

PP_SPECIALISED const pp_hop *pp_hop_at(const pp_hops *hops, int words, int32_t index) {
    return (const pp_hop *)(hops->words + (size_t)index * (PP_HOP_WORDS + words));
}

PP_SPECIALISED const pp_hop *pp_next_hop(const pp_hop *hop, int words) {
    return (const pp_hop *)(hop->delta + words);
}

static inline void pp_wave_places(const pp_wave *wave, size_t state, int32_t *places) {
    for (int m = 0; m + 1 < wave->members; m++) {
        places[m] = (int32_t)(state / wave->stride[m]);
        state %= wave->stride[m];
    }
    places[wave->members - 1] = (int32_t)state;
}

/* Do the first `count` members collide when they make these moves of their tracks? */
static inline bool pp_wave_collides(const pp_wave *wave, const int32_t *moves, int count) {
    for (int b = 1; b < count; b++)
        for (int a = 0; a < b; a++)
            if (wave->tables[a][b] && pp_table_has(wave->tables[a][b], moves[a], moves[b])) return true;
    return false;
}

/* Counts through the hops of all members but the last, whose hops are the caller's inner loop. */
typedef struct {
    const pp_hop *hop[PP_MAX_AXES], *begin[PP_MAX_AXES], *end[PP_MAX_AXES];
    /* Sums over the members before each one. */
    size_t state[PP_MAX_AXES];
    uint32_t rise[PP_MAX_AXES];
    uint64_t label[PP_MAX_AXES][PP_WAVE_WORDS];
} pp_odometer;

PP_SPECIALISED void pp_odometer_sum(pp_odometer *meter, int words, int from, int last) {
    for (int m = from; m < last; m++) {
        meter->state[m + 1] = meter->state[m] + (size_t)meter->hop[m]->offset;
        meter->rise[m + 1] = meter->rise[m] + meter->hop[m]->rise;
        for (int w = 0; w < words; w++) meter->label[m + 1][w] = meter->label[m][w] + meter->hop[m]->delta[w];
    }
}

/* Call with `begin` and `end` set, and not equal, for every member. */
PP_SPECIALISED void pp_odometer_start(pp_odometer *meter, int words, int members, size_t state,
                                      const uint64_t *label) {
    for (int m = 0; m < members; m++) meter->hop[m] = meter->begin[m];
    meter->state[0] = state;
    meter->rise[0] = 0;
    for (int w = 0; w < words; w++) meter->label[0][w] = label[w];
    if (members > 1) pp_odometer_sum(meter, words, 0, members - 1);
}

/* Starts on the joint moves out of a state. */
PP_SPECIALISED void pp_odometer_leave(pp_odometer *meter, int words, const pp_wave *wave, size_t state,
                                      const uint64_t *label) {
    int32_t places[PP_MAX_AXES];
    const int members = wave->members;
    pp_wave_places(wave, state, places);
    for (int m = 0; m < members; m++) {
        meter->begin[m] = pp_hop_at(&wave->forward[m], words, wave->forward[m].first[places[m]]);
        meter->end[m] = pp_hop_at(&wave->forward[m], words, wave->forward[m].first[places[m] + 1]);
    }
    pp_odometer_start(meter, words, members, state, label);
}

PP_SPECIALISED bool pp_odometer_next(pp_odometer *meter, int words, int last) {
    for (int m = last - 1; m >= 0; m--) {
        if ((meter->hop[m] = pp_next_hop(meter->hop[m], words)) < meter->end[m]) {
            pp_odometer_sum(meter, words, m, last);
            return true;
        }
        meter->hop[m] = meter->begin[m];
    }
    return false;
}

/* Does the joint move collide, with `hop` as the last member's? */
static inline bool pp_odometer_collides(const pp_wave *wave, pp_odometer *meter, const pp_hop *hop) {
    int32_t moves[PP_MAX_AXES];
    meter->hop[wave->members - 1] = hop;
    for (int m = 0; m < wave->members; m++) moves[m] = wave->graphs[m].arcs[meter->hop[m]->arc].move;
    return pp_wave_collides(wave, moves, wave->members);
}

/* ---- The stages, in order ---- */

bool pp_wave_find_nearness(pp_wave *wave, pp_arena *arena, pp_fault *fault);

/* Picks the next wider layout that the arcs fit, and packs the hops. False, as a fault, if there is none. */
bool pp_wave_widen(pp_wave *wave, pp_arena *arena, pp_fault *fault);
uint64_t pp_wave_lane(const pp_layout *layout, const uint64_t *label, int lane);

/* Finds each state's kind, and empties the open ones. */
bool pp_wave_classify(pp_wave *wave, pp_control *control, pp_fault *fault);

/* Computes the labels of the open states, unless it sets `overflowed`. */
bool pp_wave_settle(pp_wave *wave, pp_control *control, pp_fault *fault);
