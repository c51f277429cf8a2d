/* From the orders that the search noted to plans. */
#include "search/order_search.h"

/* The earliest schedule of a note's orders. Returns false only if memory ran out: the search has met them
 * all. */
static bool follow_note(pp_timetable *table, const uint8_t *note) {
    pp_timetable_restore(table, (pp_timetable_mark){0});
    for (int r = 0; r < table->graph->region_count; r++)
        if (!pp_timetable_choose(table, 2 * r + (note[r / 8] >> r % 8 & 1)))
            return !table->failed && pp_fail(table->fault, PP_FAULT_SYSTEM,
                                             "internal error: a strategy's orders have no schedule");
    return true;
}

static bool write_plan(const pp_timetable *table, int member, pp_keyframes *keys, pp_fault *fault) {
    const pp_order_graph *graph = table->graph;
    if (!pp_keyframes_add(keys, (pp_keyframe){0}, fault)) return false;
    for (int32_t e = graph->first_event[member], delay = 0; e <= pp_goal_event(graph, member);
         delay = table->value[e++]) {
        int32_t position = graph->step_of[e];
        bool waits = table->value[e] > delay;
        if (position > 0 && (waits || e == pp_goal_event(graph, member)) &&
            !pp_keyframes_add(keys, (pp_keyframe){position + delay, position, 0}, fault))
            return false;
        if (waits && !pp_keyframes_add(keys, (pp_keyframe){position + table->value[e], position, 0}, fault))
            return false;
    }
    return true;
}

typedef struct {
    const pp_order_search *search;
    pp_findings *found;
} planning;

enum { ROWS_PER_TASK = 256 };

static bool plan_rows(void *data, const pp_task *task) {
    const planning *job = data;
    const pp_archive *archive = &job->search->harvest.archive;
    const pp_order_graph *graph = &job->search->graph;
    pp_arena arena = {0};
    pp_timetable table;
    bool ok = pp_timetable_init(&table, graph, &arena, task->fault);
    for (size_t row = task->index * ROWS_PER_TASK;
         ok && row < PP_MIN((task->index + 1) * ROWS_PER_TASK, archive->count); row++) {
        ok = follow_note(&table, archive->notes.items + row * archive->note_size);
        for (int m = 0; ok && m < graph->members; m++)
            ok = write_plan(&table, m, &job->found->plans.items[row], task->fault);
    }
    pp_timetable_free(&table);
    pp_arena_free(&arena);
    return ok;
}

bool pp_orders_collect(pp_order_search *search, bool with_plans, pp_findings *found, pp_fault *fault) {
    const pp_order_graph *graph = &search->graph;
    pp_archive *archive = &search->harvest.archive;
    int64_t *costs;
    found->members = graph->members;
    if (!PP_NEW(&search->arena, costs, graph->members, fault) || !pp_archive_tidy(archive, fault))
        return false;
    for (size_t row = 0; row < archive->count; row++) {
        bool ok = true;
        for (int m = 0; ok && m < graph->members; m++)
            ok = pp_track_cost(graph->tracks[m], 0, archive->vectors.items[row * archive->length + m],
                               &costs[m], fault);
        if (!pp_findings_add(found, ok, costs, NULL, fault)) return false;
    }
    pp_control unlimited;
    pp_control_init(&unlimited, search->control->threads, 0, SIZE_MAX);
    return !with_plans ||
           pp_parallel_for(&unlimited, "tracing plans", (archive->count + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
                           plan_rows, &(planning){search, found}, fault);
}

bool pp_orders_find_outranked(pp_order_search *search, int robots[2], pp_fault *fault) {
    const pp_order_graph *graph = &search->graph;
    pp_timetable table = {0}, by_rank = {0};
    bool ok = pp_timetable_init(&table, graph, &search->arena, fault) &&
              pp_timetable_init(&by_rank, graph, &search->arena, fault) &&
              follow_note(&table, search->harvest.archive.notes.items);
    int order = ok ? pp_find_outranked_order(&table, &by_rank) : -1;
    if (order >= 0) {
        robots[0] = search->group->robots[graph->orders[order].waiter];
        robots[1] = search->group->robots[graph->orders[order].leader];
    }
    pp_timetable_free(&table);
    pp_timetable_free(&by_rank);
    return ok && !by_rank.failed;
}
