#include "core/keyframes.h"

#include <string.h>

/* Do a, b, c lie on one line that keeps still, or counts up or down by one? */
static bool continues(pp_keyframe a, pp_keyframe b, pp_keyframe c) {
    int32_t slope = (b.position > a.position) - (b.position < a.position);
    return b.position - a.position == slope * (b.step - a.step) &&
           c.position - b.position == slope * (c.step - b.step);
}

bool pp_keyframes_add(pp_keyframes *keys, int32_t step, int32_t position, pp_fault *fault) {
    pp_keyframe key = {step, position};
    if (step > 0) {
        const pp_keyframe *last = &keys->items[keys->count - 1];
        if (last->step == step) return true;
        if (last->step > 0 && continues(last[-1], *last, key)) keys->count--;
    }
    return PP_PUSH(*keys, key, fault);
}

bool pp_factor_set_plans(pp_factor *factor, const pp_keyframes *rows, pp_arena *arena, pp_fault *fault) {
    size_t total = 0, plans = 0;
    for (int row = 0; row < factor->size; row++) total += rows[row].count;
    if (!PP_NEW(arena, factor->keys, total, fault) ||
        !PP_NEW(arena, factor->first_key, (size_t)factor->size * factor->robot_count + 1, fault))
        return false;
    pp_keyframe *end = factor->keys;
    for (int row = 0; row < factor->size; end += rows[row++].count)
        memcpy(end, rows[row].items, rows[row].count * sizeof *end);
    for (size_t k = 0; k < total; k++)
        if (factor->keys[k].step == 0) factor->first_key[plans++] = (int64_t)k;
    factor->first_key[plans] = (int64_t)total;
    return true;
}
