#include "dp/holds.h"

/* The robot at position p can leave when the other makes move `exit`, and not during the move before. It is
 * held from as early as it can stand at p without being hit. */
static bool add_hold(const pp_table *conflicts, int32_t p, int32_t exit, size_t row_start, pp_run_list *holds,
                     pp_fault *fault) {
    if (exit >= conflicts->columns || pp_table_has(conflicts, 2 * p + 1, exit)) return true;
    int32_t reached = exit & ~1, begin = 0;
    const pp_run *hit = pp_table_seek(conflicts, 2 * p, reached);
    if (hit < pp_table_row(conflicts, 2 * p + 1) && hit->begin <= reached) return true;
    if (hit > pp_table_row(conflicts, 2 * p)) begin = hit[-1].end;
    if (holds->count > row_start) begin = PP_MAX(begin, holds->items[holds->count - 1].end);
    return begin >= exit || PP_PUSH(*holds, ((pp_run){begin, exit}), fault);
}

/* Exits are where a run of barred advances ends, and where the next position has just been swept by a move
 * of the other robot that advancing in step with it escapes. */
static bool add_row(const pp_table *conflicts, int32_t p, pp_run_list *holds, pp_fault *fault) {
    const pp_run *barred = pp_table_row(conflicts, 2 * p + 1), *swept = pp_table_row(conflicts, 2 * p + 2);
    const pp_run *barred_end = swept, *swept_end = pp_table_row(conflicts, 2 * p + 3);
    size_t row_start = holds->count;
    while (barred < barred_end || swept < swept_end) {
        int32_t exit;
        if (swept == swept_end || (barred < barred_end && barred->end < swept->end))
            exit = barred++->end;
        else if ((exit = swept++->end - 1) % 2 == 0)
            continue;
        if (!add_hold(conflicts, p, exit, row_start, holds, fault)) return false;
    }
    return true;
}

static bool find_holds(const pp_table *conflicts, pp_arena *arena, pp_table *holds, pp_fault *fault) {
    *holds = (pp_table){.rows = (conflicts->rows + 1) / 2, .columns = conflicts->columns};
    pp_run_list runs = {0};
    bool ok = PP_NEW(arena, holds->first_run, (size_t)holds->rows + 1, fault);
    for (int32_t p = 0; ok && p < holds->rows; p++) {
        ok = p + 1 == holds->rows || add_row(conflicts, p, &runs, fault);
        holds->first_run[p + 1] = (int64_t)runs.count;
    }
    ok = ok && PP_COPY(arena, holds->runs, runs.items, runs.count, fault);
    free(runs.items);
    return ok;
}

bool pp_convoy_build(const pp_model *model, const pp_group *group, pp_arena *arena, pp_convoy *convoy,
                     pp_fault *fault) {
    *convoy = (pp_convoy){.count = group->count};
    if (!PP_NEW(arena, convoy->links, group->count * (group->count - 1) / 2, fault)) return false;
    for (int a = 0; a < group->count; a++) {
        convoy->tracks[a] = &model->tracks[group->robots[a]];
        for (int b = a + 1; b < group->count; b++) {
            const pp_table *conflicts = pp_model_table(model, group->robots[a], group->robots[b]);
            if (!conflicts) continue;
            pp_coupling *link = &convoy->links[convoy->link_count++];
            *link = (pp_coupling){.member = {a, b}, .conflicts = conflicts};
            pp_table transposed;
            if (!find_holds(conflicts, arena, &link->holds[0], fault) ||
                !pp_table_transpose(conflicts, arena, &transposed, fault) ||
                !find_holds(&transposed, arena, &link->holds[1], fault))
                return false;
        }
    }
    return true;
}
