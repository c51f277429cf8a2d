/* What one tile hands to its neighbour towards the start: the states on their common side, with the sets that
 * those refer to. A face includes its rim, so a tile needs one for each axis and none from a diagonal. */
#pragma once

#include "dp/tile.h"

typedef struct {
    size_t bytes, set_words, id_count;
    uint64_t sets[]; /* laid out as a pool; the ids follow */
} pp_face;

/* Scratch space for making faces. */
typedef struct {
    PP_LIST(uint32_t) ids, sets;
} pp_face_draft;

/* The tile's first layer on an axis, to be freed. Call for rising axes, after the tile is swept. */
pp_face *pp_face_export(pp_tile *tile, int axis, pp_face_draft *draft, pp_fault *fault);

/* Fills the layer past the tile's last on an axis. This uses up the face. */
void pp_face_import(pp_tile *tile, int axis, pp_face *face);
