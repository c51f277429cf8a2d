#include "dp/masks.h"

#include <string.h>

static size_t mask_bytes(const pp_masks *masks, const pp_mask *mask, const pp_tiling *tiling) {
    size_t row = mask->high == tiling->axes - 1 ? (size_t)masks->words * PP_FLAGS * sizeof(uint64_t)
                                                : (size_t)tiling->side[mask->high];
    return row * (size_t)tiling->side[mask->low];
}

bool pp_masks_init(pp_masks *masks, const pp_convoy *convoy, const pp_tiling *tiling, pp_arena *arena,
                   pp_fault *fault) {
    int last = tiling->axes - 1, count = 0;
    masks->words = (tiling->side[last] + PP_WORD_STATES - 1) / PP_WORD_STATES;
    if (!PP_NEW(arena, masks->masks, convoy->link_count, fault)) return false;
    for (int high = 0; high <= last; high++) {
        masks->first_with[high] = count;
        for (const pp_coupling *link = convoy->links; link < convoy->links + convoy->link_count; link++) {
            /* Members and axes differ by one swap, so the same list maps both ways. */
            int a = tiling->member[link->member[0]], b = tiling->member[link->member[1]];
            if (PP_MAX(a, b) != high) continue;
            pp_mask *mask = &masks->masks[count++];
            *mask = (pp_mask){.link = link, .low = PP_MIN(a, b), .high = high};
            void *storage = pp_arena_alloc(arena, mask_bytes(masks, mask, tiling), 1, fault);
            if (!storage) return false;
            if (high == last)
                mask->planes = storage;
            else
                mask->cells = storage;
        }
    }
    masks->first_with[last + 1] = count;
    return true;
}

/* Paints a table's rows: those of the robot on axis `own`, against the moves of the one on `other`. */
typedef struct {
    const pp_mask *mask;
    int own, other;
    size_t pitch; /* from one low position to the next */
    const int32_t *origin, *extent;
} brush;

static void paint_span(const brush *with, int32_t at, int32_t begin, int32_t end, int flag) {
    const pp_mask *mask = with->mask;
    bool along = with->own == mask->low;
    if (mask->cells) {
        uint8_t *cell = mask->cells + (along ? at * with->pitch + begin : begin * with->pitch + at);
        for (int32_t k = begin; k < end; k++, cell += along ? 1 : with->pitch) *cell |= (uint8_t)(1 << flag);
    } else if (along) {
        for (int32_t word = begin / 64; begin < end; begin = 64 * ++word) {
            uint64_t bits = end - 64 * word >= 64 ? ~0ULL : (1ULL << end % 64) - 1;
            mask->planes[at * with->pitch + (size_t)word * PP_FLAGS + flag] |= bits & ~0ULL << begin % 64;
        }
    } else {
        uint64_t *plane = mask->planes + (size_t)(at / 64) * PP_FLAGS + flag;
        for (int32_t k = begin; k < end; k++) plane[k * with->pitch] |= 1ULL << at % 64;
    }
}

/* The other robot's waits get flag `waits`, and its advances flag `goes`. */
static void paint_row(const brush *with, const pp_table *table, int32_t row, int32_t at, int waits,
                      int goes) {
    int32_t first = with->origin[with->other], count = with->extent[with->other];
    const pp_run *end = pp_table_row(table, row + 1);
    for (const pp_run *run = pp_table_seek(table, row, 2 * first);
         run < end && run->begin < 2 * (first + count); run++) {
        int32_t go_end = run->end / 2 + (run->end == table->columns);
        paint_span(with, at, PP_MAX((run->begin + 1) / 2 - first, 0),
                   PP_MIN((run->end + 1) / 2 - first, count), waits);
        paint_span(with, at, PP_MAX(run->begin / 2 - first, 0), PP_MIN(go_end - first, count), goes);
    }
}

static void paint_side(const brush *with, int side) {
    const pp_coupling *link = with->mask->link;
    bool is_low = with->own == with->mask->low;
    int held = is_low ? PP_LOW_HELD : PP_HIGH_HELD;
    for (int32_t at = 0; at < with->extent[with->own]; at++) {
        int32_t position = with->origin[with->own] + at;
        paint_row(with, &link->holds[side], position, at, held, held + 1);
        for (int go = 0; side == 0 && go < 2; go++) {
            int blocked = is_low ? 2 * go : go;
            paint_row(with, link->conflicts, PP_MIN(2 * position + go, link->conflicts->rows - 1), at,
                      blocked, blocked + (is_low ? 1 : 2));
        }
    }
}

void pp_masks_paint(const pp_masks *masks, const pp_tiling *tiling, const int32_t *origin,
                    const int32_t *extent) {
    for (const pp_mask *mask = masks->masks; mask < masks->masks + masks->first_with[tiling->axes]; mask++) {
        memset(mask->cells ? (void *)mask->cells : mask->planes, 0, mask_bytes(masks, mask, tiling));
        size_t pitch = mask->cells ? (size_t)tiling->side[mask->high] : (size_t)masks->words * PP_FLAGS;
        const int *member = mask->link->member;
        for (int side = 0; side < 2; side++)
            paint_side(&(brush){mask, tiling->member[member[side]], tiling->member[member[1 - side]], pitch,
                                origin, extent},
                       side);
    }
}
