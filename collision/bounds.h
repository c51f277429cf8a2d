/* Boxes around where a robot's origin goes, in a tree over its moves. */
#pragma once

#include "roadmap/track.h"

typedef struct {
    pp_vec3 low, high;
} pp_box;

#define PP_EMPTY_BOX ((pp_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

#define PP_ALL_SPACE ((pp_box){{-INFINITY, -INFINITY, -INFINITY}, {INFINITY, INFINITY, INFINITY}})

pp_box pp_box_join(pp_box a, pp_box b);
pp_box pp_motion_box(const pp_motion *motion);

static inline pp_box pp_box_widen(pp_box box, double margin) {
    const pp_vec3 around = {margin, margin, margin};
    return (pp_box){pp_sub3(box.low, around), pp_add3(box.high, around)};
}

/* The squared least distance between points of two boxes; infinite if one is empty. */
static inline double pp_box_nearest_squared(const pp_box *a, const pp_box *b) {
    pp_vec3 over = pp_sub3(a->low, b->high), under = pp_sub3(b->low, a->high);
    pp_vec3 gap = {pp_most(0, pp_most(over.x, under.x)), pp_most(0, pp_most(over.y, under.y)),
                   pp_most(0, pp_most(over.z, under.z))};
    return pp_dot3(gap, gap);
}

static inline double pp_box_furthest_squared(const pp_box *a, const pp_box *b) {
    pp_vec3 over = pp_sub3(a->high, b->low), under = pp_sub3(b->high, a->low);
    pp_vec3 span = {pp_most(over.x, under.x), pp_most(over.y, under.y), pp_most(over.z, under.z)};
    return pp_dot3(span, span);
}

/* Node 1 is the root, node k has children 2k and 2k + 1, and move m is node leaves + m. A node covers a range
 * of moves, so a walk meets them in the order that a table's row needs. */
typedef struct {
    pp_box *nodes;
    int32_t leaves; /* a power of two */
} pp_box_tree;

bool pp_box_tree_build(const pp_move *moves, int32_t count, pp_arena *arena, pp_box_tree *tree,
                       pp_fault *fault);

/* For other boxes than those of moves: reserve the tree, set `count` leaves, and join them. */
bool pp_box_tree_reserve(int32_t count, pp_arena *arena, pp_box_tree *tree, pp_fault *fault);
void pp_box_tree_join(pp_box_tree *tree, int32_t count);
