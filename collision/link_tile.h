/* The positions known to collide in a small block of two paths' moves. One collision is seldom alone, and
 * testing its neighbours at rest, with the same two pieces, is far cheaper than sweeping every move. */
#pragma once

#include "collision/link_scan.h"

enum { PP_TILE_MOVES = 32 };

typedef struct {
    const pp_link_scan *scan;
    pp_run positions[2];
    uint64_t rows[PP_TILE_MOVES + 1]; /* a bit for each position of the second robot */
} pp_link_tile;

/* False if the block is too large, or a robot is on a roadmap. */
bool pp_link_tile_open(const pp_link_scan *scan, pp_block block, pp_link_tile *tile);

/* Marks where two pieces collide, spreading out from the ends of a pair of moves. */
void pp_link_tile_flood(pp_link_tile *tile, const int32_t moves[2], const int member[2],
                        const pp_convex *const convex[2], pp_vec3 direction);

/* True only if every pair of moves in a block begins or ends in a marked position. */
bool pp_link_tile_covers(const pp_link_tile *tile, pp_block block);
