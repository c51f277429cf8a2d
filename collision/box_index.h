/* Finds the boxes that meet a box, among many in no order. */
#pragma once

#include "collision/bounds.h"

typedef struct {
    pp_box_tree tree;
    int32_t *item_of_leaf;
} pp_box_index;

typedef PP_LIST(int32_t) pp_item_list;

/* An item is the index of its box. Boxes may be empty, or have infinite ends. */
bool pp_box_index_build(const pp_box *boxes, int32_t count, pp_arena *arena, pp_box_index *index,
                        pp_fault *fault);

/* Adds the items from `first` on whose boxes touch `box`. The list is left ascending, with each item once. */
bool pp_box_index_find(const pp_box_index *index, const pp_box *box, int32_t first, pp_item_list *found,
                       pp_fault *fault);
