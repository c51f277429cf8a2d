#include "dp/wave.h"

#include "core/integers.h"

static int lane_word(const pp_layout *layout, int lane) { return lane / (64 / layout->lane_bits); }
static int lane_shift(const pp_layout *layout, int lane) {
    return 64 - layout->lane_bits * (lane % (64 / layout->lane_bits) + 1);
}

uint64_t pp_wave_lane(const pp_layout *layout, const uint64_t *label, int lane) {
    return label[lane_word(layout, lane)] >> lane_shift(layout, lane) & ~0ULL >> (64 - layout->lane_bits);
}

static pp_layout make_layout(int lanes, int lane_bits, int motion_bits, bool ordered) {
    pp_layout layout = {
        .lane_bits = lane_bits, .motion_bits = motion_bits, .motion_mask = (1ULL << motion_bits) - 1};
    layout.words = lane_word(&layout, lanes - 1) + 1 + (lane_shift(&layout, lanes - 1) < motion_bits);
    for (int lane = 0; lane < lanes; lane++)
        layout.overflow[lane_word(&layout, lane)] |= 1ULL << (lane_shift(&layout, lane) + lane_bits - 1);
    for (int w = 0; !ordered && w < layout.words; w++) layout.dominance[w] = layout.overflow[w];
    layout.overflow[layout.words - 1] |= 1ULL << (motion_bits - 1);
    layout.zero[layout.words - 1] = 1ULL << (motion_bits - 2);
    return layout;
}

/* Robots of no weight share a second lane, so that among equal sums the label is still minimal. */
static int lane_of(const pp_wave *wave, int member) {
    return wave->weights ? wave->weights[member] == 0 : member;
}
static uint64_t weight_of(const pp_wave *wave, int member) {
    return wave->weights ? PP_MAX(wave->weights[member], 1) : 1;
}

/* No joint move may carry past a guard bit. */
static bool arcs_fit(const pp_wave *wave, const pp_layout *layout) {
    uint64_t lane_room = (1ULL << (layout->lane_bits - 1)) / (wave->weights ? (uint64_t)wave->members : 1);
    int64_t motion_room = (1LL << (layout->motion_bits - 2)) / wave->members;
    for (int m = 0; m < wave->members; m++)
        for (const pp_arc *arc = wave->graphs[m].arcs; arc < wave->graphs[m].arcs + wave->graphs[m].arc_count;
             arc++)
            if ((uint64_t)arc->excess >= lane_room / weight_of(wave, m) + (arc->excess == 0) ||
                abs(arc->motion) >= motion_room)
                return false;
    return true;
}

static bool choose_layout(pp_wave *wave) {
    int lanes = 1;
    for (int m = 0; m < wave->members; m++) lanes = PP_MAX(lanes, lane_of(wave, m) + 1);
    const int choices[][2] = {{50 / lanes, 14}, {16, 16}, {32, 32}, {64, 32}};
    for (size_t k = 0; k < PP_COUNT_OF(choices); k++) {
        int lane_bits = choices[k][0], motion_bits = choices[k][1];
        bool wider = lane_bits >= PP_MAX(wave->layout.lane_bits, 6) &&
                     lane_bits + motion_bits > wave->layout.lane_bits + wave->layout.motion_bits;
        if (!wider) continue;
        wave->layout = make_layout(lanes, lane_bits, motion_bits, wave->weights != NULL);
        if (arcs_fit(wave, &wave->layout)) return true;
    }
    return false;
}

/* What an arc adds to the total by which labels are taken up. */
static double arc_size(const pp_wave *wave, int member, const pp_arc *arc) {
    return (double)arc->excess * (double)(wave->weights ? wave->weights[member]
                                                        : (uint64_t)wave->graphs[member].track->excess_unit);
}

/* Levels of the queue for each unit of that total. Any order gives the same labels; a good one saves work. */
static double levels_per_unit(const pp_wave *wave) {
    const double levels_of_smallest = 2, levels_of_largest = 256;
    double smallest = INFINITY, largest = 0;
    for (int m = 0; m < wave->members; m++)
        for (int32_t k = 0; k < wave->graphs[m].arc_count; k++) {
            double size = arc_size(wave, m, &wave->graphs[m].arcs[k]);
            if (size > 0) smallest = pp_least(smallest, size);
            largest = pp_most(largest, size);
        }
    return largest > 0 ? pp_least(levels_of_smallest / smallest, levels_of_largest / largest) : 0;
}

static bool is_shuffle(const pp_graph *graph, const pp_arc *arc) {
    if (arc->motion != 2 || pp_best_arc(graph, arc->to)->to != arc->from) return false;
    int32_t wait = graph->track->first_move[graph->position_of[arc->from]];
    for (const pp_arc *other = pp_best_arc(graph, arc->from); other < pp_best_arc(graph, arc->from + 1);
         other++)
        if (other->move == wait && other->to == arc->from) return 2 * other->excess <= arc->excess;
    return false;
}

static bool pack_hops(pp_wave *wave, int member, double scale, pp_arena *arena, pp_fault *fault) {
    const pp_graph *graph = &wave->graphs[member];
    const pp_layout *layout = &wave->layout;
    pp_hops *forward = &wave->forward[member], *backward = &wave->backward[member];
    size_t words = (size_t)graph->arc_count * (PP_HOP_WORDS + layout->words);
    int32_t *first;
    if (!PP_NEW(arena, forward->words, words, fault) || !PP_NEW(arena, backward->words, words, fault) ||
        !PP_NEW(arena, first, graph->place_count + 2, fault))
        return false;
    forward->first = graph->first_arc;
    backward->first = first;
    for (int32_t k = 0; k < graph->arc_count; k++) first[graph->arcs[k].to + 2]++;
    pp_counts_to_offsets(first, graph->place_count);

    uint32_t most_rise = 0;
    for (int32_t k = 0, lane = lane_of(wave, member); k < graph->arc_count; k++) {
        const pp_arc *arc = &graph->arcs[k], *best = pp_best_arc(graph, arc->from);
        uint32_t rise = pp_arc_is_tight(arc)
                            ? 0
                            : (uint32_t)pp_most(1, round(scale * arc_size(wave, member, arc)) +
                                                       pp_clamp(arc->motion, -2, 2) / 2);
        most_rise = PP_MAX(most_rise, rise);
        for (int back = 0; back < 2; back++) {
            pp_hop *hop = (pp_hop *)(back ? pp_hop_at(backward, layout->words, first[arc->to + 1]++)
                                          : pp_hop_at(forward, layout->words, k));
            *hop =
                (pp_hop){(int64_t)wave->stride[member] * (back ? arc->from - arc->to : arc->to - arc->from),
                         k,
                         (uint16_t)rise,
                         arc == best,
                         is_shuffle(graph, arc),
                         (int64_t)wave->stride[member] * (best->to - arc->to)};
            hop->delta[lane_word(layout, lane)] += (uint64_t)arc->excess * weight_of(wave, member)
                                                   << lane_shift(layout, lane);
            hop->delta[layout->words - 1] += (uint64_t)(int64_t)arc->motion;
        }
    }
    wave->most_rise += most_rise;
    return true;
}

/* When a weighted sum outgrows a whole word, the weights give up their last digits. */
static bool coarsen_weights(pp_wave *wave) {
    const int dropped_bits = 4;
    uint64_t largest = 0;
    for (int m = 0; wave->weights && m < wave->members; m++) largest = PP_MAX(largest, wave->weights[m]);
    if (largest >> 24 == 0) return false;
    for (int m = 0; m < wave->members; m++)
        if (wave->weights[m] > 0)
            wave->weights[m] = PP_MAX((wave->weights[m] + (1U << (dropped_bits - 1))) >> dropped_bits, 1);
    wave->layout = (pp_layout){.lane_bits = 63};
    return true;
}

bool pp_wave_widen(pp_wave *wave, pp_arena *arena, pp_fault *fault) {
    while (!choose_layout(wave))
        if (!coarsen_weights(wave)) return pp_fail_overflow(fault);
    double scale = levels_per_unit(wave);
    wave->most_rise = 0;
    for (int m = 0; m < wave->members; m++)
        if (!pack_hops(wave, m, scale, arena, fault)) return false;
    return true;
}
