#include "dp/tiling.h"

#include <math.h>

static int32_t divide_up(int32_t a, int32_t b) { return (a + b - 1) / b; }

static void choose_row_axis(pp_tiling *tiling, const int32_t *positions) {
    int last = tiling->axes - 1, longest = last;
    for (int m = 0; m <= last; m++) {
        tiling->member[m] = m;
        if (positions[m] > positions[longest]) longest = m;
    }
    if (positions[last] >= PP_WORD_STATES || 2 * positions[last] > positions[longest]) return;
    tiling->member[longest] = last;
    tiling->member[last] = longest;
}

/* Shortens the longest side until the tile is small enough. Rows are worth keeping long, and are cut only
 * between mask words. */
static void choose_sides(pp_tiling *tiling, int tile_states) {
    const int row_preference = 16;
    int last = tiling->axes - 1;
    for (;;) {
        double volume = 1;
        int longest = 0;
        for (int a = 0; a <= last; a++) {
            volume *= tiling->side[a];
            if (a < last && tiling->side[a] > tiling->side[longest]) longest = a;
        }
        if (volume <= PP_MAX(tile_states, PP_WORD_STATES)) return;
        int32_t row = tiling->side[last];

        if (last == 0 || tiling->side[longest] == 1 ||
            (row >= 4 * PP_WORD_STATES && row > row_preference * tiling->side[longest])) {
            tiling->side[last] = divide_up(row / 2, PP_WORD_STATES) * PP_WORD_STATES;
        } else {
            int32_t size = tiling->size[longest];
            tiling->side[longest] = divide_up(size, divide_up(size, tiling->side[longest] - 1));
        }
    }
}

/* Enough tiles to keep threads busy, each large enough that its faces are a small share and small enough for
 * a core's second-level cache. */
static int suitable_tile_states(double states) { return (int)fmin(fmax(states / 128, 40000), 200000); }

void pp_tiling_init(pp_tiling *tiling, int members, const int32_t *positions, int tile_states) {
    *tiling = (pp_tiling){.axes = members, .states = 1, .tiles = 1, .buffer_states = 1};
    choose_row_axis(tiling, positions);
    for (int a = 0; a < members; a++)
        tiling->states *= tiling->size[a] = tiling->side[a] = positions[tiling->member[a]];
    choose_sides(tiling, tile_states > 0 ? tile_states : suitable_tile_states(tiling->states));
    for (int a = members - 1; a >= 0; a--) {
        tiling->tiles_along[a] = divide_up(tiling->size[a], tiling->side[a]);

        tiling->tiles *= tiling->tiles_along[a];
        tiling->stride[a] = tiling->buffer_states;
        /* Every row has a spare state, so that "advance" at the goal finds a copy of the goal. */
        int32_t layers = a == members - 1
                             ? divide_up(tiling->side[a] + 1, PP_ROW_ALIGNMENT) * PP_ROW_ALIGNMENT
                             : tiling->side[a] + (tiling->tiles_along[a] > 1);
        tiling->buffer_states *= (size_t)layers;
    }
}

static size_t diagonal_of(const pp_tiling *tiling, size_t tile) {
    size_t sum = 0;
    for (int a = tiling->axes - 1; a >= 0; tile /= (size_t)tiling->tiles_along[a--])
        sum += tile % (size_t)tiling->tiles_along[a];
    return sum;
}

uint32_t *pp_tiling_order(const pp_tiling *tiling, pp_fault *fault) {
    size_t tiles = (size_t)tiling->tiles, last = diagonal_of(tiling, tiles - 1), *first;
    uint32_t *order = NULL;
    if (PP_ALLOC(first, last + 2, fault) && PP_ALLOC(order, tiles, fault)) {
        for (size_t tile = 0; tile < tiles; tile++) first[last - diagonal_of(tiling, tile) + 1]++;
        for (size_t k = 0; k < last; k++) first[k + 1] += first[k];
        for (size_t tile = tiles; tile-- > 0;)
            order[first[last - diagonal_of(tiling, tile)]++] = (uint32_t)tile;
    }
    free(first);
    return order;
}

double pp_tiling_bytes(const pp_tiling *tiling, int threads, bool keep_field, int ranks) {
    /* Allowances for what depends on the scene: the sets behind a face's ids, and how the field compresses.
     * A run that outgrows them stops at the memory limit. */
    const double bytes_per_face_state = 6, bytes_per_buffer_state = keep_field ? 32 : 12,
                 bytes_per_stored_state = 0.5;
    const double bytes_per_wait_set = 40;
    double face_states = 0, most_along = 1;
    for (int a = 0; a < tiling->axes; a++) {
        if (tiling->tiles_along[a] > 1) face_states += (double)tiling->buffer_states / (tiling->side[a] + 1);
        most_along = fmax(most_along, tiling->tiles_along[a]);
    }
    double widest_diagonal = tiling->tiles / most_along;
    double each_thread =
        (double)tiling->buffer_states * bytes_per_buffer_state + ldexp(bytes_per_wait_set, tiling->axes);
    double each_tile = 8.0 * tiling->axes + (keep_field ? 128 : 4);
    double shared = widest_diagonal * face_states * bytes_per_face_state +
                    (keep_field ? tiling->states * bytes_per_stored_state : 0);
    return shared / fmin(ranks, most_along) + fmin(threads, tiling->tiles) * each_thread +
           tiling->tiles * each_tile;
}
