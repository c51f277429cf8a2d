#include "collision/box_index.h"

enum { KEY_BITS = 21 };

typedef struct {
    uint64_t key;
    int32_t item;
} keyed_item;

static double middle_along(double low, double high) {
    return isinf(low) ? (isinf(high) ? 0 : high) : isinf(high) ? low : low / 2 + high / 2;
}

static pp_vec3 middle_of(const pp_box *box) {
    return (pp_vec3){middle_along(box->low.x, box->high.x), middle_along(box->low.y, box->high.y),
                     middle_along(box->low.z, box->high.z)};
}

static bool is_empty(const pp_box *box) { return box->low.x > box->high.x; }

/* Along Morton's curve through a cube, so that neighbouring leaves hold neighbouring boxes. */
static uint64_t key_of(pp_vec3 offset, double side) {
    const pp_vec3 at = pp_scale3(offset, side > 1e-9 ? ((1 << KEY_BITS) - 1) / side : 0);
    const uint64_t x = (uint64_t)at.x, y = (uint64_t)at.y, z = (uint64_t)at.z;
    uint64_t key = 0;
    for (int bit = KEY_BITS; bit-- > 0;)
        key = key << 3 | (x >> bit & 1) << 2 | (y >> bit & 1) << 1 | (z >> bit & 1);
    return key;
}

static int by_key(const void *a, const void *b) {
    const uint64_t x = ((const keyed_item *)a)->key, y = ((const keyed_item *)b)->key;
    return (x > y) - (x < y);
}

static void order_items(const pp_box *boxes, int32_t count, keyed_item *order) {
    pp_box middles = PP_EMPTY_BOX;
    for (const pp_box *box = boxes; box < boxes + count; box++)
        if (!is_empty(box)) middles = pp_box_join(middles, (pp_box){middle_of(box), middle_of(box)});
    const pp_vec3 sides = pp_sub3(middles.high, middles.low);
    const double side = pp_most(sides.x, pp_most(sides.y, sides.z));
    for (int32_t k = 0; k < count; k++)
        order[k] = (keyed_item){
            is_empty(&boxes[k]) ? UINT64_MAX : key_of(pp_sub3(middle_of(&boxes[k]), middles.low), side), k};
    qsort(order, (size_t)count, sizeof *order, by_key);
}

bool pp_box_index_build(const pp_box *boxes, int32_t count, pp_arena *arena, pp_box_index *index,
                        pp_fault *fault) {
    keyed_item *order;
    if (!pp_box_tree_reserve(count, arena, &index->tree, fault) ||
        !PP_NEW(arena, index->item_of_leaf, count, fault) || !PP_ALLOC(order, count, fault))
        return false;
    order_items(boxes, count, order);
    for (int32_t k = 0; k < count; k++)
        index->tree.nodes[index->tree.leaves + k] = boxes[index->item_of_leaf[k] = order[k].item];
    free(order);
    pp_box_tree_join(&index->tree, count);
    return true;
}

static bool touch(const pp_box *a, const pp_box *b) {
    return a->low.x <= b->high.x && b->low.x <= a->high.x && a->low.y <= b->high.y && b->low.y <= a->high.y &&
           a->low.z <= b->high.z && b->low.z <= a->high.z && !is_empty(a) && !is_empty(b);
}

static bool collect(const pp_box_index *index, int32_t node, const pp_box *box, int32_t first,
                    pp_item_list *found, pp_fault *fault) {
    if (!touch(&index->tree.nodes[node], box)) return true;
    if (node < index->tree.leaves)
        return collect(index, 2 * node, box, first, found, fault) &&
               collect(index, 2 * node + 1, box, first, found, fault);
    const int32_t item = index->item_of_leaf[node - index->tree.leaves];
    return item < first || PP_PUSH(*found, item, fault);
}

static int ascending(const void *a, const void *b) { return *(const int32_t *)a - *(const int32_t *)b; }

bool pp_box_index_find(const pp_box_index *index, const pp_box *box, int32_t first, pp_item_list *found,
                       pp_fault *fault) {
    if (!collect(index, 1, box, first, found, fault)) return false;
    if (found->count < 2) return true;
    qsort(found->items, found->count, sizeof *found->items, ascending);
    size_t kept = 1;
    for (size_t k = 1; k < found->count; k++)
        if (found->items[k] != found->items[kept - 1]) found->items[kept++] = found->items[k];
    found->count = kept;
    return true;
}
