#include "dp/faces.h"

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

pp_face *pp_face_export(pp_tile *tile, int axis, pp_face_draft *draft, pp_fault *fault) {
    layer_walk walk = walk_layer(tile, axis, 0);
    size_t id_count = walk.rows * walk.length, set_words = 1, words = (size_t)tile->sets.packing->words;
    draft->ids.count = draft->sets.count = 0;
    if (!PP_RESERVE(draft->ids, id_count, fault) || !PP_RESERVE(draft->sets, id_count, fault)) return NULL;

    /* A set's mark becomes its id in the face, above all marks left by the recorder and by earlier faces. */
    uint64_t *pool = tile->sets.pool.items, floor = (1ULL << 32) + ((uint64_t)axis << PP_COUNT_BITS);
    uint32_t *out = draft->ids.items;
    pp_header_set_mark(pool, floor);
    for (size_t r = 0; r < walk.rows; r++, next_row(&walk))
        for (size_t k = 0; k < walk.length; k++) {
            uint64_t *header = &pool[walk.row[k]];
            if (pp_header_mark(*header) < floor) {
                pp_header_set_mark(header, floor + set_words);
                set_words += 1 + pp_header_count(*header) * words;
                draft->sets.items[draft->sets.count++] = walk.row[k];
            }
            *out++ = (uint32_t)(pp_header_mark(*header) - floor);
        }

    size_t bytes = sizeof(pp_face) + set_words * sizeof(uint64_t) + id_count * sizeof(uint32_t);
    pp_face *face = pp_alloc(1, bytes, fault);
    if (!face) return NULL;
    *face = (pp_face){bytes, set_words, id_count};
    uint64_t *to = face->sets + 1;
    for (size_t s = 0; s < draft->sets.count; s++) {
        const uint64_t *from = pool + draft->sets.items[s];
        size_t count = *to++ = pp_header_count(*from++);
        for (size_t k = 0; k < count * words; k++) *to++ = *from++;
    }
    memcpy(to, draft->ids.items, id_count * sizeof(uint32_t));
    return face;
}

void pp_face_import(pp_tile *tile, int axis, pp_face *face) {
    size_t words = (size_t)tile->sets.packing->words;
    for (size_t id = 1, count; id < face->set_words; id += 1 + count * words) {
        count = face->sets[id];
        face->sets[id] = pp_sets_add(&tile->sets, face->sets + id + 1, count);
    }
    const uint32_t *ids = (const uint32_t *)(face->sets + face->set_words);
    layer_walk walk = walk_layer(tile, axis, tile->extent[axis]);
    for (size_t r = 0; r < walk.rows; r++, next_row(&walk))
        for (size_t k = 0; k < walk.length; k++) walk.row[k] = (uint32_t)face->sets[*ids++];
}
