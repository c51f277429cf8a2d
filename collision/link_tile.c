#include "collision/link_tile.h"

#include "collision/link_contact.h"

bool pp_link_tile_open(const pp_link_scan *scan, pp_block block, pp_link_tile *tile) {
    for (int side = 0; side < 2; side++) {
        const pp_link_tree *tree = scan->trees[side];
        const pp_run moves = block.moves[side];
        if (moves.end - moves.begin > PP_TILE_MOVES || !tree->track->is_path) return false;
        tile->positions[side] = (pp_run){tree->moves[moves.begin].from, tree->moves[moves.end - 1].to + 1};
    }
    tile->scan = scan;
    for (size_t row = 0; row < PP_COUNT_OF(tile->rows); row++) tile->rows[row] = 0;
    return true;
}

static uint64_t bit_of(const pp_link_tile *tile, int32_t position) {
    return 1ULL << (position - tile->positions[1].begin);
}

static bool collide_at(const pp_link_scan *scan, const int32_t at[2], const int member[2],
                       const pp_convex *const convex[2], pp_vec3 direction) {
    pp_stretch resting[2];
    for (int side = 0; side < 2; side++) {
        const pp_link_tree *tree = scan->trees[side];
        const pp_frame *frame = pp_link_tree_frame(tree, at[side], member[side]);
        resting[side] = (pp_stretch){tree->assembly,
                                     &tree->assembly->members[member[side]],
                                     pp_track_wait(tree->track, at[side])->motion,
                                     {frame, frame},
                                     0};
    }
    return pp_stretches_collide(scan->world, PP_IN_STEP, convex, resting, direction);
}

void pp_link_tile_flood(pp_link_tile *tile, const int32_t moves[2], const int member[2],
                        const pp_convex *const convex[2], pp_vec3 direction) {
    const pp_run *positions = tile->positions;
    const pp_move *a = &tile->scan->trees[0]->moves[moves[0]], *b = &tile->scan->trees[1]->moves[moves[1]];
    int32_t height = positions[0].end - positions[0].begin;
    uint64_t wanted[PP_TILE_MOVES + 1] = {0}, tried[PP_TILE_MOVES + 1] = {0};
    wanted[a->from - positions[0].begin] = wanted[a->to - positions[0].begin] =
        bit_of(tile, b->from) | bit_of(tile, b->to);
    for (int32_t row = 0; row < height;) {
        uint64_t open = wanted[row] & ~tried[row] & ~tile->rows[row] & (bit_of(tile, positions[1].end) - 1),
                 bit = open & -open;
        if (!open) {
            row++;
            continue;
        }
        tried[row] |= bit;
        const int32_t at[] = {positions[0].begin + row, positions[1].begin + __builtin_ctzll(bit)};
        if (!collide_at(tile->scan, at, member, convex, direction)) continue;
        tile->rows[row] |= bit;
        wanted[row] |= bit << 1 | bit >> 1;
        if (row + 1 < height) wanted[row + 1] |= bit;
        if (row > 0) wanted[--row] |= bit;
    }
}

bool pp_link_tile_covers(const pp_link_tile *tile, pp_block block) {
    const pp_link_tree *const *trees = tile->scan->trees;
    for (int32_t m = block.moves[0].begin; m < block.moves[0].end; m++) {
        const pp_move *own = &trees[0]->moves[m];
        uint64_t first = tile->rows[own->from - tile->positions[0].begin],
                 last = tile->rows[own->to - tile->positions[0].begin];
        if (tile->scan->timing == PP_ANY_TIMING) first = last = first | last;
        for (const pp_move *other = trees[1]->moves + block.moves[1].begin;
             other < trees[1]->moves + block.moves[1].end; other++)
            if (!(first & bit_of(tile, other->from)) && !(last & bit_of(tile, other->to))) return false;
    }
    return true;
}
