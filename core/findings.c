#include "core/findings.h"

#include <math.h>
#include <string.h>

/* Do a, b, c lie on one line that keeps still, or counts up or down by one? */
static bool continues(pp_keyframe a, pp_keyframe b, pp_keyframe c) {
    int32_t slope = (b.position > a.position) - (b.position < a.position);
    return b.choice == 0 && c.choice == 0 && b.position - a.position == slope * (b.step - a.step) &&
           c.position - b.position == slope * (c.step - b.step);
}

bool pp_keyframes_add(pp_keyframes *keys, pp_keyframe key, pp_fault *fault) {
    if (key.step > 0) {
        const pp_keyframe *last = &keys->items[keys->count - 1];

        if (last->step > 0 && continues(last[-1], *last, key)) keys->count--;
    }
    return PP_PUSH(*keys, key, fault);
}

bool pp_findings_add(pp_findings *found, bool ok, const int64_t *costs, pp_keyframes *keys, pp_fault *fault) {
    pp_keyframes plans = keys ? *keys : (pp_keyframes){0};
    if (!ok || !PP_RESERVE(found->costs, (size_t)found->members, fault) ||
        !PP_PUSH(found->plans, plans, fault)) {
        free(plans.items);
        return false;
    }
    for (int m = 0; m < found->members; m++) found->costs.items[found->costs.count++] = costs[m];
    return true;
}

void pp_findings_remove(pp_findings *found, size_t row) {
    size_t members = (size_t)found->members;
    free(found->plans.items[row].items);
    found->plans.items[row] = found->plans.items[--found->plans.count];
    found->costs.count -= members;
    memmove(found->costs.items + row * members, found->costs.items + found->costs.count,
            members * sizeof(int64_t));
}

void pp_findings_free(pp_findings *found) {
    for (size_t row = 0; row < found->plans.count; row++) free(found->plans.items[row].items);
    free(found->plans.items);
    free(found->costs.items);
    *found = (pp_findings){.members = found->members};
}

static int by_costs(const void *a, const void *b, void *findings) {
    const pp_findings *found = findings;
    const int64_t *x = found->costs.items + *(const size_t *)a * found->members,
                  *y = found->costs.items + *(const size_t *)b * found->members;
    for (int m = 0; m < found->members; m++)
        if (x[m] != y[m]) return x[m] < y[m] ? -1 : 1;
    return 0;
}

static bool copy_plans(const pp_findings *found, const size_t *order, pp_arena *arena, pp_factor *factor,
                       pp_fault *fault) {
    size_t total = 0, plans = 0;
    for (size_t row = 0; row < found->plans.count; row++) total += found->plans.items[row].count;
    if (total == 0 && found->plans.count > 0) return true;
    if (!PP_NEW(arena, factor->keys, total, fault) ||
        !PP_NEW(arena, factor->first_key, found->costs.count + 1, fault))
        return false;
    pp_keyframe *end = factor->keys;
    for (size_t row = 0; row < found->plans.count; row++) {
        const pp_keyframes *keys = &found->plans.items[order[row]];
        memcpy(end, keys->items, keys->count * sizeof *end);
        end += keys->count;
    }
    for (size_t k = 0; k < total; k++)
        if (factor->keys[k].step == 0) factor->first_key[plans++] = (int64_t)k;
    factor->first_key[plans] = (int64_t)total;
    return true;
}

bool pp_findings_to_factor(const pp_findings *found, double dt, pp_arena *arena, pp_factor *factor,
                           pp_fault *fault) {
    size_t rows = found->plans.count, members = (size_t)found->members, *order;
    if (!PP_NEW(arena, factor->losses, rows * members, fault) || !PP_ALLOC(order, rows, fault)) return false;
    for (size_t row = 0; row < rows; row++) order[row] = row;
    qsort_r(order, rows, sizeof *order, by_costs, (void *)found);
    for (size_t k = 0; k < rows * members; k++)
        factor->losses[k] =
            pp_loss_of_cost(found->costs.items[order[k / members] * members + k % members], dt);
    bool ok = copy_plans(found, order, arena, factor, fault);
    factor->size = ok ? (int)rows : 0;
    free(order);
    return ok;
}

double pp_loss_of_cost(int64_t cost, double dt) {
    /* With dt as a decimal fraction, one division of exact integers rounds correctly: 345 * 0.08 is 27.6. */
    double scale = 1;
    for (int digits = 0; digits <= 9; digits++, scale *= 10) {
        double whole = round(dt * scale);
        if (whole / scale == dt && (double)cost * whole < 0x1p53)
            return (double)cost * whole / (scale * PP_COST_SCALE);
    }
    return (double)cost / PP_COST_SCALE * dt;
}
