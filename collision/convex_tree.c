#include "collision/bounds.h"
#include "collision/convex.h"

static pp_box box_of(const pp_convex *convex) {
    const double grown = convex->radius;
    return (pp_box){{pp_convex_support(convex, (pp_vec3){-1, 0, 0}).x - grown,
                     pp_convex_support(convex, (pp_vec3){0, -1, 0}).y - grown,
                     pp_convex_support(convex, (pp_vec3){0, 0, -1}).z - grown},
                    {pp_convex_support(convex, (pp_vec3){1, 0, 0}).x + grown,
                     pp_convex_support(convex, (pp_vec3){0, 1, 0}).y + grown,
                     pp_convex_support(convex, (pp_vec3){0, 0, 1}).z + grown}};
}

pp_convex pp_convex_around(const pp_convex *items, size_t count) {
    pp_box box = PP_EMPTY_BOX;
    for (size_t k = 0; k < count; k++) box = pp_box_join(box, box_of(&items[k]));
    pp_vec3 half = pp_scale3(pp_sub3(box.high, box.low), 0.5);
    return (pp_convex){
        .kind = PP_CONVEX_BOX, .half = half, .centre = pp_add3(box.low, half), .outer = pp_norm3(half)};
}

/* Moves the items on the low side of the middle of their longest extent to the front, and counts them. Where
 * that leaves a side nearly empty it takes half of them, which bounds the tree's depth. */
static size_t divide(pp_convex *items, size_t count) {
    pp_box centres = PP_EMPTY_BOX;
    for (size_t k = 0; k < count; k++)
        centres = pp_box_join(centres, (pp_box){items[k].centre, items[k].centre});
    pp_vec3 span = pp_sub3(centres.high, centres.low);
    pp_vec3 axis = span.x >= span.y && span.x >= span.z ? (pp_vec3){1, 0, 0}
                   : span.y >= span.z                   ? (pp_vec3){0, 1, 0}
                                                        : (pp_vec3){0, 0, 1};
    double middle = pp_dot3(axis, pp_add3(centres.low, centres.high)) / 2;
    size_t low = 0;
    for (size_t k = 0; k < count; k++) {
        const pp_convex item = items[k];
        if (pp_dot3(axis, item.centre) >= middle) continue;
        items[k] = items[low];
        items[low++] = item;
    }
    return PP_MIN(low, count - low) > count / 64 ? low : count / 2;
}

bool pp_convex_tree(pp_convex *items, size_t count, pp_arena *arena, pp_convex *root, pp_fault *fault) {
    if (count == 1) {
        *root = *items;
        return true;
    }
    pp_convex *children = items;
    if (count > 2) {
        size_t low = divide(items, count);
        if (!PP_NEW(arena, children, 2, fault) || !pp_convex_tree(items, low, arena, &children[0], fault) ||
            !pp_convex_tree(items + low, count - low, arena, &children[1], fault))
            return false;
    }
    *root = pp_convex_around(children, 2);
    root->children = children;
    root->child_count = 2;
    return true;
}

/* No mesh is drawn along this, so a ray meets an edge only by chance. */
static const pp_vec3 ray = {0.5377671395461, 0.3188652346054, 0.7804686290737};

static bool ray_crosses(const pp_vec3 corners[3], pp_vec3 point) {
    const pp_vec3 a = pp_sub3(corners[0], point), b = pp_sub3(corners[1], point),
                  c = pp_sub3(corners[2], point);
    const pp_vec3 across = pp_cross3(a, b);
    bool side = pp_dot3(across, c) > 0;
    return (pp_dot3(across, ray) > 0) == side && (pp_dot3(pp_cross3(b, c), ray) > 0) == side &&
           (pp_dot3(pp_cross3(c, a), ray) > 0) == side && pp_dot3(across, c) != 0;
}

bool pp_convex_tree_encloses(const pp_convex *root, pp_vec3 point) {
    pp_vec3 offset = pp_sub3(root->centre, point);
    if (pp_norm3(pp_dot3(offset, ray) > 0 ? pp_cross3(offset, ray) : offset) > root->outer * (1 + 1e-6))
        return false;
    bool odd = root->child_count == 0 && ray_crosses(root->points, point);
    for (int k = 0; k < root->child_count; k++) odd ^= pp_convex_tree_encloses(&root->children[k], point);
    return odd;
}
