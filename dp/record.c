#include "dp/record.h"

#include "dp/lanes.h"

static bool reserve_entries(pp_tile *tile, size_t entries) {
    tile->sets.failed |= !pp_field_reserve(&tile->recorder->draft, entries, tile->sets.fault);
    return !tile->sets.failed;
}

static void append_entry(pp_tile *tile, const uint64_t *label, uint32_t waiting, uint32_t next) {
    pp_field_draft *draft = &tile->recorder->draft;
    const pp_packing *packing = tile->sets.packing;
    const int members = tile->tiling->axes, bits = packing->lane_bits, lanes = packing->lanes_per_word;
    uint64_t *excess = draft->excess.items + draft->excess.count;
    uint32_t *move = draft->move.items + draft->move.count;
    for (int m = 0; m < members; label++)
        for (int lane = 0; lane < lanes && m < members; lane++, m++) {
            excess[m] = *label << bits * lane >> (64 - bits);
            move[m] = ~waiting >> m & 1;
        }
    draft->excess.count += (size_t)members;
    draft->move.count += (size_t)members;
    draft->next.items[draft->next.count++] = next;
}

/* The entries of a set that all robots reach by going. The set's mark remembers them. */
static uint32_t all_go_entries(pp_tile *tile, uint32_t id) {
    uint64_t *header = &tile->sets.pool.items[id];
    size_t count = pp_header_count(*header);
    if (pp_header_mark(*header) == 0) {
        if (!reserve_entries(tile, count)) return 0;
        pp_header_set_mark(header, tile->recorder->draft.next.count + 1);
        for (size_t k = 0; k < count; k++)
            append_entry(tile, header + 1 + k * tile->sets.packing->words, 0, (uint32_t)k);
    }
    return (uint32_t)(pp_header_mark(*header) - 1);
}

/* Which label of the set `later` becomes `label` by the move; -1 if none does. */
static int64_t find_continuation(const pp_sets *sets, const uint64_t *label, uint32_t later,
                                 uint32_t waiting) {
    uint64_t wanted[PP_MAX_LABEL_WORDS];
    int words = sets->packing->words;
    pp_label_of_step(sets->packing, waiting, wanted);
    for (int w = 0; w < words; w++) wanted[w] = label[w] - wanted[w];
    const uint64_t *labels = sets->pool.items + later + 1;
    for (size_t low = 0, high = pp_header_count(labels[-1]); low < high;) {
        size_t middle = (low + high) / 2;
        int w = 0;
        while (w < words && labels[middle * words + w] == wanted[w]) w++;
        if (w == words) return (int64_t)middle;
        if (labels[middle * words + w] < wanted[w])
            low = middle + 1;
        else
            high = middle;
    }
    return -1;
}

/* The entries of a state where some label begins with a wait. Each takes the first move that yields it, which
 * has the fewest robots waiting. */
static uint32_t held_entries(pp_tile *tile, const pp_word *word, int k) {
    const pp_sets *sets = &tile->sets;
    const uint64_t *label = sets->pool.items + word->ids[k] + 1;
    size_t count = pp_header_count(label[-1]), first = tile->recorder->draft.next.count;
    if (!reserve_entries(tile, count)) return 0;
    uint64_t hash = word->ids[k];
    for (; count > 0; count--, label += sets->packing->words)
        for (const pp_joint_move *move = word->moves; move < word->moves + word->move_count; move++) {
            int64_t next = move->states >> k & 1
                               ? find_continuation(sets, label, word->ids[k + move->offset], move->waiting)
                               : -1;
            if (next < 0) continue;
            append_entry(tile, label, move->waiting, (uint32_t)next);
            hash = (hash + ((uint64_t)move->waiting << 24) + ((uint64_t)next << 16)) * 0x9E3779B97F4A7C15ULL;
            break;
        }
    return pp_field_share(&tile->recorder->draft, first, hash);
}

/* The states whose set is not simply that of the state where "all go" leads. */
static uint64_t held_states(const pp_word *word) {
    uint64_t tried = 0, held = 0;
    for (int m = 1; m < word->move_count; m++) tried |= word->moves[m].states;
    for (; tried; tried &= tried - 1) {
        int k = __builtin_ctzll(tried);
        uint32_t by_going = word->moves->states >> k & 1 ? word->ids[k + word->moves->offset] : 0;
        held |= (uint64_t)(word->ids[k] != by_going) << k;
    }
    return held;
}

/* Does state k have the same set as the one before, and the same sets behind each move? */
static bool repeats(const pp_word *word, int k) {
    for (const pp_joint_move *move = word->moves; move < word->moves + word->move_count; move++) {
        unsigned both = move->states >> (k - 1) & 3;
        if (both != 0 && (both != 3 || word->ids[k + move->offset] != word->ids[k - 1 + move->offset]))
            return false;
    }
    return word->ids[k] == word->ids[k - 1];
}

static inline void fill(uint32_t *to, size_t stride, uint32_t value, int count) {
    if (stride == 1) pp_lanes_fill(to, value, count);
    for (int k = 0; stride > 1 && k < count; k++) to[k * stride] = value;
}

void PP_VARIANT(pp_record_word)(pp_tile *tile, const int32_t *at, int index, const pp_word *word,
                                uint64_t overlap) {
    pp_recorder *recorder = tile->recorder;
    int last = tile->tiling->axes - 1;
    size_t stride = recorder->stride[last], first = (size_t)index * PP_WORD_STATES * stride;
    for (int a = 0; a < last; a++) first += (size_t)at[a] * recorder->stride[a];
    uint32_t *count = recorder->draft.count + first, *offset = recorder->draft.offset + first, entries = 0;
    for (; overlap; overlap &= overlap - 1)
        recorder->draft.collision[first + __builtin_ctzll(overlap) * stride] = 1;

    uint64_t held = held_states(word),
             starts = pp_lanes_run_starts(word->ids, word->length) | held | held << 1;
    for (starts &= pp_first_bits(word->length); starts && !tile->sets.failed;) {
        pp_run run = pp_take_run(&starts, word->length);
        int k = run.begin;
        uint32_t id = word->ids[k], size = (uint32_t)pp_header_count(tile->sets.pool.items[id]);
        if (id == 0) continue;
        if (!(held >> k & 1))
            entries = all_go_entries(tile, id);
        else if (k == 0 || !(held >> (k - 1) & 1) || !repeats(word, k))
            entries = held_entries(tile, word, k);
        fill(count + k * stride, stride, size, run.end - k);
        fill(offset + k * stride, stride, entries, run.end - k);
    }
}
