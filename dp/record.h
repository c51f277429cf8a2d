/* Turns a tile's sets into a block of the stored field, adding each entry's first move and continuation. */
#pragma once

#include "core/field.h"
#include "dp/tile.h"

struct pp_recorder {
    pp_field_draft draft;
    size_t stride[PP_MAX_AXES]; /* by axis, in the draft */
};

/* Records a finished word of the row at `at`. A failure sets tile->sets.failed. */
void PP_VARIANT(pp_record_word)(pp_tile *tile, const int32_t *at, int index, const pp_word *word,
                                uint64_t overlap);
