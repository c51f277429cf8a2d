/* The recurrence, a row at a time. */
#include "dp/faces.h"
#include "dp/lanes.h"
#include "dp/record.h"

enum {
    OVERLAP = 1 << PP_BLOCKED_LOW_WAITS,
    ALL_GO_BLOCKED = 1 << (PP_BLOCKED_LOW_GOES + 1),
    HELD_WHILE_ALL_GO = 1 << (PP_LOW_HELD + 1) | 1 << (PP_HIGH_HELD + 1),
};

/* Two robots off the row axis that have something to do with each other here. Members are given as bits. */
typedef struct {
    uint32_t low, high;
    unsigned flags;
} fixed_pair;

/* A robot off the row axis that can meet the row's robot. */
typedef struct {
    uint32_t member;
    const uint64_t *planes;
} crosser;

/* What stays the same along a row. */
typedef struct {
    pp_tile *tile;
    int last;
    uint32_t row_member;
    bool ends_at_goal;
    int32_t at[PP_MAX_AXES];
    size_t stride[PP_MAX_AXES]; /* by member; 0 for one at its goal */
    crosser crossers[PP_MAX_AXES];
    int crosser_count;
    fixed_pair pairs[PP_MAX_AXES * PP_MAX_AXES / 2];
} row_context;

/* What the axes fixed so far add up to. */
typedef struct {
    uint32_t *ids;
    size_t all_go; /* the offset of the row that "all go" leads to */
    int pair_count;
    unsigned flags;
} row_prefix;

static inline void offer_move(pp_tile *tile, int *count, pp_joint_move move) {
    uint32_t known = tile->move_of[move.waiting];
    if (known < (uint32_t)*count && tile->moves[known].waiting == move.waiting) {
        tile->moves[known].states |= move.states;
        return;
    }
    tile->move_of[move.waiting] = (uint32_t)*count;
    tile->moves[(*count)++] = move;
}

/* Starts from "all go" and lets one held robot after another wait, which can hold further ones. Moves are
 * listed by the number that wait, so each has all its states by the time it is taken up. */
static inline int list_moves(const row_context *row, const row_prefix *prefix, int word, uint64_t inside) {
    pp_tile *tile = row->tile;
    int count = 1;
    tile->moves[0] = (pp_joint_move){0, inside, prefix->all_go + 1};
    for (int k = 0; k < count; k++) {
        const pp_joint_move move = tile->moves[k];
        uint32_t held_throughout = 0;
        uint64_t blocked = 0, row_held = 0;
        for (const fixed_pair *pair = row->pairs; pair < row->pairs + prefix->pair_count; pair++) {
            unsigned low_goes = !(move.waiting & pair->low), high_goes = !(move.waiting & pair->high);
            blocked |= -(uint64_t)(pair->flags >> (2 * low_goes + high_goes) & 1);
            held_throughout |= pair->low & -(pair->flags >> (PP_LOW_HELD + high_goes) & 1);
            held_throughout |= pair->high & -(pair->flags >> (PP_HIGH_HELD + low_goes) & 1);
        }
        unsigned row_goes = !(move.waiting & row->row_member);
        for (const crosser *other = row->crossers; other < row->crossers + row->crosser_count; other++) {
            const uint64_t *planes = other->planes + (size_t)word * PP_FLAGS;
            unsigned goes = !(move.waiting & other->member);
            blocked |= planes[2 * goes + row_goes];
            row_held |= planes[PP_HIGH_HELD + goes];
            uint64_t held = planes[PP_LOW_HELD + row_goes] & move.states & -(uint64_t)goes;
            if (held)
                offer_move(tile, &count,
                           (pp_joint_move){move.waiting | other->member, held,
                                           move.offset - row->stride[__builtin_ctz(other->member)]});
        }
        for (held_throughout &= ~move.waiting; held_throughout; held_throughout &= held_throughout - 1) {
            int member = __builtin_ctz(held_throughout);
            offer_move(
                tile, &count,
                (pp_joint_move){move.waiting | 1U << member, move.states, move.offset - row->stride[member]});
        }
        if (row_goes && (row_held &= move.states))
            offer_move(tile, &count,
                       (pp_joint_move){move.waiting | row->row_member, row_held, move.offset - 1});
        tile->moves[k].states = move.offset > 0 ? move.states & ~blocked : 0;
    }
    return count;
}

static inline void merge_from_other_row(pp_sets *sets, const pp_word *word, const pp_joint_move *move) {
    const uint32_t *later = word->ids + move->offset;
    for (uint64_t states = move->states & pp_lanes_filled(later, word->length); states;
         states &= states - 1) {
        int k = __builtin_ctzll(states);
        word->ids[k] = pp_sets_merge(sets, word->ids[k], later[k], move->waiting);
    }
}

/* When only the row's robot moves, each state needs the finished set of the next. */
static void merge_along_row(pp_sets *sets, const pp_word *word, const pp_joint_move *move) {
    for (uint64_t states = move->states; states;) {
        int k = 63 - __builtin_clzll(states);
        states ^= 1ULL << k;
        if (word->ids[k + 1])
            word->ids[k] = pp_sets_merge(sets, word->ids[k], word->ids[k + 1], move->waiting);
    }
}

static void sweep_held_word(const row_context *row, const row_prefix *prefix, int index, bool has_goal,
                            pp_word *word) {
    pp_tile *tile = row->tile;
    uint64_t goal = has_goal ? 1ULL << (word->length - 1) : 0;
    word->move_count = list_moves(row, prefix, index, pp_first_bits(word->length));
    pp_joint_move *moves = tile->moves, *along_row = NULL;
    pp_lanes_copy(word->ids, word->ids + moves->offset, prefix->all_go > 0 ? moves->states : 0, word->length);
    if (prefix->all_go == 0 && (moves->states & goal))
        word->ids[word->length - 1] = pp_sets_add(&tile->sets, (const uint64_t[PP_MAX_LABEL_WORDS]){0}, 1);
    for (pp_joint_move *move = moves; move < moves + word->move_count; move++) {
        if (move->offset == 1)
            along_row = move;
        else if (move > moves && move->states)
            merge_from_other_row(&tile->sets, word, move);
    }
    if (along_row) {
        along_row->states &= ~goal;
        merge_along_row(&tile->sets, word, along_row);
    }
}

static void record(const row_context *row, const row_prefix *prefix, int index, const pp_word *word) {
    uint64_t overlap = prefix->flags & OVERLAP ? ~0ULL : 0;
    for (int k = 0; k < row->crosser_count; k++)
        overlap |= row->crossers[k].planes[index * PP_FLAGS + PP_BLOCKED_LOW_WAITS];
    PP_VARIANT(pp_record_word)(row->tile, row->at, index, word, overlap & pp_first_bits(word->length));
}

static inline void sweep_row(const row_context *row, const row_prefix *prefix) {
    pp_tile *tile = row->tile;
    int32_t length = tile->extent[row->last];
    bool never_held = prefix->flags & OVERLAP,
         always_held = (prefix->flags & HELD_WHILE_ALL_GO) || prefix->all_go == 0;
    int last_word = (length - 1) / PP_WORD_STATES;
    for (int index = last_word; index >= 0; index--) {
        pp_word word = {prefix->ids + (size_t)index * PP_WORD_STATES,
                        PP_MIN(length - index * PP_WORD_STATES, PP_WORD_STATES), tile->moves, 0};
        uint64_t blocked = prefix->flags & ALL_GO_BLOCKED ? ~0ULL : 0, held = always_held;
        for (int k = 0; k < row->crosser_count; k++) {
            const uint64_t *planes = row->crossers[k].planes + (size_t)index * PP_FLAGS;
            blocked |= planes[PP_BLOCKED_LOW_GOES + 1];
            held |= planes[PP_LOW_HELD + 1] | planes[PP_HIGH_HELD + 1];
        }
        if (held && !never_held)
            sweep_held_word(row, prefix, index, row->ends_at_goal && index == last_word, &word);
        else
            pp_lanes_copy(word.ids, word.ids + prefix->all_go + 1, ~blocked, word.length);
        if (tile->recorder) record(row, prefix, index, &word);
    }
    if (row->ends_at_goal) prefix->ids[length] = prefix->ids[length - 1];
}

/* Fixes one axis after another, from the goal backwards. */
static void sweep_axis(row_context *row, int axis, const row_prefix *outer) {
    const pp_tile *tile = row->tile;
    const pp_tiling *tiling = tile->tiling;
    const pp_masks *masks = &tile->masks;
    const pp_mask *row_masks = masks->masks + masks->first_with[row->last];
    int crosses = row->crosser_count - 1;
    while (crosses >= 0 && row_masks[crosses].low != axis) crosses--;

    for (int32_t at = tile->extent[axis] - 1; at >= 0; at--) {
        size_t stride = tile->origin[axis] + at == tiling->size[axis] - 1 ? 0 : tiling->stride[axis];
        row_prefix prefix = {outer->ids + at * tiling->stride[axis], outer->all_go + stride,
                             outer->pair_count, outer->flags};
        row->at[axis] = at;
        row->stride[tiling->member[axis]] = stride;
        if (crosses >= 0)
            row->crossers[crosses].planes = row_masks[crosses].planes + (size_t)at * masks->words * PP_FLAGS;
        for (int k = masks->first_with[axis]; k < masks->first_with[axis + 1]; k++) {
            const pp_mask *mask = &masks->masks[k];
            unsigned flags = mask->cells[row->at[mask->low] * tiling->side[axis] + at];
            row->pairs[prefix.pair_count] =
                (fixed_pair){1U << tiling->member[mask->low], 1U << tiling->member[axis], flags};
            prefix.pair_count += flags != 0;
            prefix.flags |= flags;
        }
        if (axis + 1 == row->last)
            sweep_row(row, &prefix);
        else
            sweep_axis(row, axis + 1, &prefix);
    }
}

static void sweep_tile(pp_tile *tile) {
    const pp_tiling *tiling = tile->tiling;
    int last = tiling->axes - 1;
    row_context row = {
        .tile = tile,
        .last = last,
        .row_member = 1U << tiling->member[last],
        .ends_at_goal = tile->origin[last] + tile->extent[last] == tiling->size[last],
    };
    for (int k = tile->masks.first_with[last]; k < tile->masks.first_with[last + 1]; k++)
        row.crossers[row.crosser_count++] =
            (crosser){1U << tiling->member[tile->masks.masks[k].low], tile->masks.masks[k].planes};
    const row_prefix whole = {.ids = tile->ids};
    if (last == 0)
        sweep_row(&row, &whole);
    else
        sweep_axis(&row, 0, &whole);
}

const pp_kernel PP_VARIANT(pp_kernel) = {PP_VARIANT(pp_face_import), sweep_tile, PP_VARIANT(pp_face_export)};
