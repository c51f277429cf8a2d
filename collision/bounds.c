#include "collision/bounds.h"

pp_box pp_box_join(pp_box a, pp_box b) {
    return (pp_box){{pp_least(a.low.x, b.low.x), pp_least(a.low.y, b.low.y), pp_least(a.low.z, b.low.z)},
                    {pp_most(a.high.x, b.high.x), pp_most(a.high.y, b.high.y), pp_most(a.high.z, b.high.z)}};
}

pp_box pp_motion_box(const pp_motion *motion) {
    pp_vec3 at = pp_motion_pose(motion, 0).at;
    pp_box box = {at, at};
    for (double fraction = 0; fraction < 1 && motion->from != motion->to;) {
        fraction = pp_motion_next_knot(motion, fraction);
        at = pp_motion_pose(motion, fraction).at;
        box = pp_box_join(box, (pp_box){at, at});
    }
    return box;
}

bool pp_box_tree_reserve(int32_t count, pp_arena *arena, pp_box_tree *tree, pp_fault *fault) {
    for (tree->leaves = 1; tree->leaves < count;) tree->leaves *= 2;
    return PP_NEW(arena, tree->nodes, 2 * (size_t)tree->leaves, fault);
}

void pp_box_tree_join(pp_box_tree *tree, int32_t count) {
    for (int32_t spare = count; spare < tree->leaves; spare++)
        tree->nodes[tree->leaves + spare] = PP_EMPTY_BOX;
    for (size_t k = (size_t)tree->leaves - 1; k >= 1; k--)
        tree->nodes[k] = pp_box_join(tree->nodes[2 * k], tree->nodes[2 * k + 1]);
}

bool pp_box_tree_build(const pp_move *moves, int32_t count, pp_arena *arena, pp_box_tree *tree,
                       pp_fault *fault) {
    if (!pp_box_tree_reserve(count, arena, tree, fault)) return false;
    for (int32_t m = 0; m < count; m++) tree->nodes[tree->leaves + m] = pp_motion_box(&moves[m].motion);
    pp_box_tree_join(tree, count);
    return true;
}
