/* What one tile hands to its neighbour towards the start: the states on their common side, with the sets that
 * those refer to. A face includes its rim, so a tile needs one for each axis and none from a diagonal. */
#pragma once

#include "dp/tile.h"

/* Neighbouring states mostly share a set, so only the first id of each run is kept. */
struct pp_face {
    size_t bytes, set_words, mask_count;
    size_t box; /* the mailbox that it is for */
    /* The sets, laid out as a pool; then for each word of states, a mask of the runs' starts; then
     * the ids. */
    uint64_t words[];
};

pp_face *PP_VARIANT(pp_face_export)(pp_tile *tile, int axis, pp_fault *fault);
void PP_VARIANT(pp_face_import)(pp_tile *tile, int axis, pp_face *face);
