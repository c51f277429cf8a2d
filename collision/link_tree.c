#include "collision/link_tree.h"

bool pp_link_tree_reserve(pp_link_tree *tree, pp_arena *arena, pp_fault *fault) {
    if (tree->excursions) return true;
    size_t members = (size_t)tree->assembly->count;
    for (tree->leaves = 1; tree->leaves < tree->count;) tree->leaves *= 2;
    return PP_NEW(arena, tree->frames, members * tree->track->position_count, fault) &&
           PP_NEW(arena, tree->excursions, 2 * members * tree->leaves, fault);
}

/* The dot product of two changes of placement, summed over the corners of the member's box. */
static double agreement(const pp_member *member, const pp_frame *from, const pp_frame *a, const pp_frame *b) {
    const pp_vec3 half = member->box.half, start = pp_frame_point(from, member->box.centre);
    return pp_dot3(pp_sub3(pp_frame_point(a, member->box.centre), start),
                   pp_sub3(pp_frame_point(b, member->box.centre), start)) +
           half.x * half.x * pp_dot3(pp_sub3(a->x, from->x), pp_sub3(b->x, from->x)) +
           half.y * half.y * pp_dot3(pp_sub3(a->y, from->y), pp_sub3(b->y, from->y)) +
           half.z * half.z * pp_dot3(pp_sub3(a->z, from->z), pp_sub3(b->z, from->z));
}

/* Distances to a line and to a point are convex, so along each move's own line they peak at an end. */
static pp_excursion survey_range(const pp_link_tree *tree, int index, int32_t begin, int32_t end) {
    const pp_member *member = &tree->assembly->members[index];
    pp_excursion range = {tree->moves[begin].from, tree->moves[begin + (end - begin) / 2].from,
                          tree->moves[end - 1].to, 0, 0};
    const pp_frame *from = pp_link_tree_frame(tree, range.from, index),
                   *to = pp_link_tree_frame(tree, range.to, index),
                   *middle = pp_link_tree_frame(tree, range.middle, index);
    double length = agreement(member, from, to, to), bulge = 0;
    for (int32_t k = 2 * begin, last = -1; k < 2 * end; k++) {
        int32_t position = k % 2 ? tree->moves[k / 2].to : tree->moves[k / 2].from;
        bulge = pp_most(bulge, pp_link_tree_node(tree, (size_t)tree->leaves + k / 2, index)->sag);
        if (position == last) continue;
        const pp_frame *own = pp_link_tree_frame(tree, last = position, index);
        const pp_frame nearest = pp_frame_between(
            from, to, length > 0 ? pp_clamp(agreement(member, from, to, own) / length, 0, 1) : 0);
        range.sag = pp_most(range.sag, pp_member_shift(member, &nearest, own));
        range.drift = pp_most(range.drift, pp_member_shift(member, middle, own));
    }
    range.sag += bulge;
    range.drift += bulge;
    return range;
}

static bool fill_member(const pp_link_tree *tree, int index, const pp_task *task) {
    const pp_assembly *assembly = tree->assembly;
    const pp_member *member = &assembly->members[index];
    size_t members = (size_t)assembly->count;
    for (int32_t p = 0; p < tree->track->position_count; p++) {
        const pp_motion *rest = &pp_track_wait(tree->track, p)->motion;
        tree->frames[p * members + index] = pp_member_frame(assembly, member, rest->curve, rest->from);
    }
    for (int32_t m = 0; m < tree->count; m++) {
        const pp_move *move = &tree->moves[m];
        double sag = pp_member_sag(assembly, member, &move->motion),
               shift = pp_member_shift(member, pp_link_tree_frame(tree, move->from, index),
                                       pp_link_tree_frame(tree, move->to, index));
        tree->excursions[((size_t)tree->leaves + m) * members + index] =
            (pp_excursion){move->from, move->from, move->to, sag, shift + sag};
    }
    for (int32_t width = 2; width <= tree->leaves; width *= 2) {
        for (int32_t begin = 0; begin < tree->count; begin += width)
            tree->excursions[(size_t)((tree->leaves + begin) / width) * members + index] =
                survey_range(tree, index, begin, PP_MIN(begin + width, tree->count));
        if (!pp_task_may_continue(task)) return false;
    }
    return true;
}

static bool fill_tree(void *trees, const pp_task *task) {
    const pp_link_tree *tree = (const pp_link_tree *)trees + task->index;
    for (int member = 0; tree->excursions && member < tree->assembly->count; member++)
        if (!fill_member(tree, member, task)) return false;
    return true;
}

bool pp_link_trees_fill(pp_link_tree *trees, int count, pp_control *control, pp_fault *fault) {
    bool any = false;
    for (int k = 0; k < count; k++) any |= trees[k].excursions != NULL;
    return !any || pp_parallel_for(control, "placing links", (size_t)count, fill_tree, trees, fault);
}

pp_stretch pp_link_tree_stretch(const pp_link_tree *tree, int32_t move, int member) {
    const pp_excursion *own = pp_link_tree_node(tree, (size_t)tree->leaves + move, member);
    return (pp_stretch){
        tree->assembly,
        &tree->assembly->members[member],
        tree->moves[move].motion,
        {pp_link_tree_frame(tree, own->from, member), pp_link_tree_frame(tree, own->to, member)},
        own->sag};
}
