#include "dp/faces.h"

#include "dp/lanes.h"

#include <string.h>

/* Visits the rows of one layer of the buffer. Across the row axis, a "row" is one state. */
typedef struct {
    const pp_tiling *tiling;
    int32_t at[PP_MAX_AXES], count[PP_MAX_AXES];
    uint32_t *row;
    size_t length, rows;
} layer_walk;

static layer_walk walk_layer(const pp_tile *tile, int axis, int32_t layer) {
    const pp_tiling *tiling = tile->tiling;
    int last = tiling->axes - 1;
    layer_walk walk = {.tiling = tiling,
                       .row = tile->ids + layer * tiling->stride[axis],
                       .length = axis == last ? 1 : (size_t)tile->extent[last] + 1,
                       .rows = 1};
    for (int a = 0; a < last; a++) {
        walk.count[a] =
            a == axis ? 1 : tile->extent[a] + (tile->origin[a] + tile->extent[a] < tiling->size[a]);
        walk.rows *= (size_t)walk.count[a];
    }
    return walk;
}

static void next_row(layer_walk *walk) {
    for (int a = walk->tiling->axes - 2; a >= 0; a--) {
        if (++walk->at[a] < walk->count[a]) {
            walk->row += walk->tiling->stride[a];
            return;
        }
        walk->row -= (walk->count[a] - 1) * walk->tiling->stride[a];
        walk->at[a] = 0;
    }
}

/* A set's mark becomes its id in the face, above all marks left by the recorder and by earlier faces. */
static size_t renumber_sets(pp_tile *tile, int axis) {
    pp_face_draft *draft = &tile->face_draft;
    uint64_t *pool = tile->sets.pool.items, floor = (1ULL << 32) + ((uint64_t)axis << PP_COUNT_BITS);
    uint32_t *ids = draft->ids.items, *sets = draft->sets.items;
    size_t set_words = 1, set_count = 0, words = (size_t)tile->sets.packing->words;
    pp_header_set_mark(pool, floor);
    for (size_t k = 0, runs = draft->ids.count; k < runs; k++) {
        uint64_t *header = &pool[ids[k]];
        bool is_new = pp_header_mark(*header) < floor;
        uint64_t mark = is_new ? floor + set_words : pp_header_mark(*header);
        pp_header_set_mark(header, mark);
        set_words += is_new ? 1 + pp_header_count(*header) * words : 0;
        sets[set_count] = ids[k];
        set_count += is_new;
        ids[k] = (uint32_t)(mark - floor);
    }
    draft->sets.count = set_count;
    return set_words;
}

static bool collect_runs(pp_tile *tile, int axis, pp_fault *fault) {
    pp_face_draft *draft = &tile->face_draft;
    layer_walk walk = walk_layer(tile, axis, 0);
    draft->masks.count = draft->ids.count = draft->sets.count = 0;
    if (!PP_RESERVE(draft->masks, walk.rows * (walk.length / PP_WORD_STATES + 1), fault) ||
        !PP_RESERVE(draft->ids, walk.rows * walk.length + PP_VECTOR_OVERRUN, fault))
        return false;
    uint64_t *masks = draft->masks.items;
    uint32_t *ids = draft->ids.items;
    for (size_t r = 0; r < walk.rows; r++, next_row(&walk))
        for (size_t k = 0; k < walk.length; k += PP_WORD_STATES) {
            int length = (int)PP_MIN(walk.length - k, PP_WORD_STATES);
            *masks = pp_lanes_run_starts(walk.row + k, length);
            ids = pp_lanes_pick(ids, walk.row + k, *masks++, length);
        }
    draft->masks.count = (size_t)(masks - draft->masks.items);
    draft->ids.count = (size_t)(ids - draft->ids.items);
    return PP_RESERVE(draft->sets, draft->ids.count + 1, fault);
}

pp_face *PP_VARIANT(pp_face_export)(pp_tile *tile, int axis, pp_fault *fault) {
    const pp_face_draft *draft = &tile->face_draft;
    if (!collect_runs(tile, axis, fault)) return NULL;
    size_t set_words = renumber_sets(tile, axis), words = (size_t)tile->sets.packing->words;
    size_t bytes = sizeof(pp_face) + (set_words + draft->masks.count) * sizeof(uint64_t) +
                   draft->ids.count * sizeof(uint32_t);
    pp_face *face = pp_alloc(1, bytes, fault);
    if (!face) return NULL;
    *face = (pp_face){bytes, set_words, draft->masks.count, 0};
    uint64_t *to = face->words + 1;
    for (size_t s = 0; s < draft->sets.count; s++) {
        const uint64_t *from = tile->sets.pool.items + draft->sets.items[s];
        size_t count = *to++ = pp_header_count(*from++);
        for (size_t k = 0; k < count * words; k++) *to++ = *from++;
    }
    memcpy(to, draft->masks.items, draft->masks.count * sizeof *to);
    memcpy(to + draft->masks.count, draft->ids.items, draft->ids.count * sizeof(uint32_t));
    return face;
}

void PP_VARIANT(pp_face_import)(pp_tile *tile, int axis, pp_face *face) {
    size_t words = (size_t)tile->sets.packing->words;
    for (size_t id = 1, count; id < face->set_words; id += 1 + count * words) {
        count = face->words[id];
        face->words[id] = pp_sets_add(&tile->sets, face->words + id + 1, count);
    }
    const uint64_t *masks = face->words + face->set_words;
    const uint32_t *ids = (const uint32_t *)(masks + face->mask_count);
    layer_walk walk = walk_layer(tile, axis, tile->extent[axis]);
    for (size_t r = 0; r < walk.rows; r++, next_row(&walk))
        for (size_t k = 0; k < walk.length; k += PP_WORD_STATES) {
            int length = (int)PP_MIN(walk.length - k, PP_WORD_STATES);
            for (uint64_t starts = *masks++; starts;) {
                pp_run run = pp_take_run(&starts, length);
                pp_lanes_fill(walk.row + k + run.begin, (uint32_t)face->words[*ids++], run.end - run.begin);
            }
        }
}
