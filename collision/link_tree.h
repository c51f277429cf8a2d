/* Where each member of a robot goes, in a tree over the robot's moves that is numbered like a pp_box_tree. */
#pragma once

#include "collision/stretch.h"
#include "core/control.h"
#include "roadmap/track.h"

/* One member over one range of moves. */
typedef struct {
    int32_t from, middle, to; /* positions */
    double sag;               /* no point leaves the line between its places at `from` and `to` by more */
    double drift;             /* nor its place at `middle` */
} pp_excursion;

typedef struct {
    const pp_assembly *assembly;
    const pp_track *track;
    const pp_move *moves; /* some of the track's, on a path, each begins where the one before ends */
    int32_t count, leaves;
    pp_frame *frames;         /* [position][member] */
    pp_excursion *excursions; /* [node][member]; NULL if the tree is not wanted */
} pp_link_tree;

/* Claims the memory for a tree whose first four fields are set. */
bool pp_link_tree_reserve(pp_link_tree *tree, pp_arena *arena, pp_fault *fault);

/* Fills those of the trees that were reserved. */
bool pp_link_trees_fill(pp_link_tree *trees, int count, pp_control *control, pp_fault *fault);

static inline const pp_frame *pp_link_tree_frame(const pp_link_tree *tree, int32_t position, int member) {
    return &tree->frames[(size_t)position * tree->assembly->count + member];
}

static inline const pp_excursion *pp_link_tree_node(const pp_link_tree *tree, size_t node, int member) {
    return &tree->excursions[node * tree->assembly->count + member];
}

pp_stretch pp_link_tree_stretch(const pp_link_tree *tree, int32_t move, int member);
