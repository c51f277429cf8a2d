/* How a coordination space is cut into tiles. The cut depends on the space alone, never on the threads, so
 * that results do not either. */
#pragma once

#include "core/limits.h"
#include "core/memory.h"

#include <stdint.h>

enum { PP_WORD_STATES = 64, PP_ROW_ALIGNMENT = 8, PP_VECTOR_OVERRUN = 16 };

/* Arrays are by axis. Rows lie along the last axis, which is the last member's unless that one is short. */
typedef struct {
    int axes;
    int member[PP_MAX_AXES];
    int32_t size[PP_MAX_AXES], side[PP_MAX_AXES], tiles_along[PP_MAX_AXES];
    double states, tiles;

    /* A tile's buffer has one more layer on each axis that is cut, for the face of the tile beyond. */
    size_t stride[PP_MAX_AXES], buffer_states;
} pp_tiling;

/* `positions` is by member. With 0 for `tile_states`, their size suits the space. */
void pp_tiling_init(pp_tiling *tiling, int members, const int32_t *positions, int tile_states);

/* The tiles' row-major indices by falling diagonal, to be freed. Each comes after all that it depends on,
 * and those of one diagonal depend on none of each other. */
uint32_t *pp_tiling_order(const pp_tiling *tiling, pp_fault *fault);

/* An estimate of the most that one rank of a sweep holds at once. */
double pp_tiling_bytes(const pp_tiling *tiling, int threads, bool keep_field, int ranks);
