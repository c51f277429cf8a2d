#include "dp/wavefront.h"

#include "dp/wave_field.h"
#include "dp/wave_policy.h"
#include "roadmap/timeline.h"

double pp_wavefront_bytes(int members, double states, bool keep_field) {
    /* Five bytes of arrays, and an allowance for the sets and the queue. */
    double bytes_per_state = 12 + (keep_field ? 2 : 0);
    return members > PP_MAX_AXES ? INFINITY : states * bytes_per_state;
}

static bool describe_space(pp_wave *wave, const pp_model *model, const pp_group *group, pp_arena *arena,
                           pp_fault *fault) {
    wave->members = group->count;
    wave->states = 1;
    for (int m = group->count - 1; m >= 0; m--) {
        if (!pp_graph_build(&model->tracks[group->robots[m]], arena, &wave->graphs[m], fault)) return false;
        wave->stride[m] = wave->states;
        wave->states *= (size_t)wave->graphs[m].place_count;
        for (int other = m + 1; other < group->count; other++)
            wave->tables[m][other] = pp_model_table(model, group->robots[m], group->robots[other]);
    }
    if (wave->states >> 40)
        return pp_fail(fault, PP_FAULT_TOO_LARGE,
                       "a sweep on roadmaps takes at most 2^40 states; use a larger --dt");
    return pp_wave_find_nearness(wave, arena, fault);
}

static size_t array_bytes(const pp_wave *wave) {
    return wave->states * (sizeof *wave->ids + sizeof *wave->kind);
}

static bool allocate_labels(pp_wave *wave, pp_control *control, pp_fault *fault) {
    if (!pp_control_charge(control, array_bytes(wave), fault) ||
        !(wave->ids = pp_alloc_pages(array_bytes(wave), fault)))
        return false;
    wave->kind = (uint8_t *)(wave->ids + wave->states);
    atomic_store(&wave->overflowed, false);
    return pp_library_init(&wave->library, wave->states, control, fault);
}

static void release_labels(pp_wave *wave, pp_control *control) {
    if (wave->ids) pp_control_refund(control, array_bytes(wave));
    pp_free_pages(wave->ids, array_bytes(wave));
    pp_library_free(&wave->library, control);
    wave->ids = NULL;
}

/* How large a loss gets is not known beforehand, so a run that outgrows its labels starts again with wider
 * ones. */
static bool settle(pp_wave *wave, pp_control *control, pp_arena *arena, pp_fault *fault) {
    do {
        release_labels(wave, control);
        if (!pp_wave_widen(wave, arena, fault) || !allocate_labels(wave, control, fault) ||
            !pp_wave_classify(wave, control, fault) || !pp_wave_settle(wave, control, fault))
            return false;
    } while (wave->overflowed);
    return true;
}

/* Follows one label from the start. `route` is scratch: the moves, as [step][member]. */
static bool trace(const pp_wave *wave, size_t state, const uint64_t *label, pp_move_list *route,
                  pp_findings *found, pp_fault *fault) {
    pp_wave_step step = {.state = state};
    for (int w = 0; w < wave->layout.words; w++) step.label[w] = label[w];
    route->count = 0;
    while (step.state > 0) {
        const pp_wave_step before = step;
        if (!pp_wave_find_step(wave, before.state, before.label, &step, fault) ||
            !PP_RESERVE(*route, (size_t)wave->members, fault))
            return false;
        for (int m = 0; m < wave->members; m++) route->items[route->count++] = step.arcs[m]->move;
    }
    int64_t costs[PP_MAX_AXES];
    pp_keyframes keys = {0};
    bool ok = true;
    for (int m = 0; ok && m < wave->members; m++)
        ok = pp_plan_from_moves(wave->graphs[m].track, route->items + m, route->count / (size_t)wave->members,
                                (size_t)wave->members, &keys, &costs[m], fault);
    return pp_findings_add(found, ok, costs, &keys, fault);
}

static bool trace_front(const pp_wave *wave, pp_findings *found, pp_fault *fault) {
    int32_t starts[PP_MAX_AXES];
    size_t start;
    for (int m = 0; m < wave->members; m++) starts[m] = wave->graphs[m].track->start;
    if (!pp_wave_state(wave, starts, &start)) return true;
    pp_labels set = pp_wave_labels(wave, start);
    pp_move_list route = {0};
    bool ok = PP_RESERVE(route, (size_t)wave->members, fault);
    for (size_t k = 0; ok && k < set.count; k++)
        ok = trace(wave, start, set.labels + k * wave->layout.words, &route, found, fault);
    free(route.items);
    return ok;
}

bool pp_wavefront(const pp_model *model, const pp_group *group, const uint64_t *weights, pp_control *control,
                  pp_field *field, pp_findings *found, pp_fault *fault) {
    pp_arena arena = {0};
    pp_wave *wave;
    if (!PP_NEW(&arena, wave, 1, fault)) return false;
    found->members = group->count;
    bool ok = (!weights || PP_COPY(&arena, wave->weights, weights, group->count, fault)) &&
              describe_space(wave, model, group, &arena, fault) && settle(wave, control, &arena, fault) &&
              trace_front(wave, found, fault) && (!field || pp_wave_to_field(wave, control, field, fault));
    release_labels(wave, control);
    pp_arena_free(&arena);
    return ok;
}
