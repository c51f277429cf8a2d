#include "search/edge_finding.h"

/* By release, in the direction of time or against it. */
static void load_windows(const pp_timetable *table, const pp_clique *clique, bool backwards,
                         pp_window *windows) {
    const pp_order_graph *graph = table->graph;
    for (int k = 0; k < clique->count; k++) {
        const pp_operation *operation = &clique->operations[k];
        int32_t begin = graph->step_of[operation->first], end = graph->step_of[operation->last] + 1;
        int32_t release = begin + table->value[operation->first],
                due = end - table->value[pp_mirror_event(graph, operation->last)];
        pp_window window = {backwards ? -due : release, backwards ? -release : due, end - begin, k};
        int at = k;
        for (; at > 0 && windows[at - 1].release > window.release; at--) windows[at] = windows[at - 1];
        windows[at] = window;
    }
}

/* For the operations due by `due`: finds the later ones that must follow, and raises `later[k].release` for
 * them. `later[k].due` is scratch: when those of the set from k on can have ended. */
static bool sweep_set(const pp_window *windows, int count, int32_t due, pp_window *later) {
    int32_t work = 0, end = INT32_MIN;
    for (int k = count - 1; k >= 0; k--) {
        if (windows[k].due <= due) {
            work += windows[k].length;
            end = PP_MAX(end, windows[k].release + work);
        }
        later[k].due = end;
    }
    if (end > due) return false;
    int32_t earlier_end = -2 * PP_NO_DEADLINE; /* the same for sets that begin before k */
    for (int k = 0; k < count; k++) {
        if (windows[k].due <= due) {
            earlier_end = PP_MAX(earlier_end, windows[k].release + work);
            work -= windows[k].length;
            continue;
        }
        if (windows[k].release + work + windows[k].length > due)
            later[k].release = PP_MAX(later[k].release, later[k].due);
        if (earlier_end + windows[k].length > due) later[k].release = PP_MAX(later[k].release, end);
    }
    return true;
}

static bool tighten(pp_timetable *table, const pp_clique *clique, bool backwards, pp_window *windows,
                    bool *changed) {
    const pp_order_graph *graph = table->graph;
    pp_window *later = windows + clique->count;
    load_windows(table, clique, backwards, windows);
    for (int k = 0; k < clique->count; k++) later[k].release = windows[k].release;
    for (int k = 0; k < clique->count; k++)
        if (!sweep_set(windows, clique->count, windows[k].due, later)) return false;
    for (int k = 0; k < clique->count; k++) {
        if (later[k].release == windows[k].release) continue;
        const pp_operation *operation = &clique->operations[windows[k].index];
        *changed = true;
        if (!(backwards ? pp_timetable_raise(table, pp_mirror_chain(graph, operation->member),
                                             pp_mirror_event(graph, operation->last),
                                             later[k].release + graph->step_of[operation->last] + 1)
                        : pp_timetable_raise(table, operation->member, operation->first,
                                             later[k].release - graph->step_of[operation->first])))
            return false;
    }
    return true;
}

bool pp_find_edges(pp_timetable *table, pp_window *scratch, bool *changed) {
    const pp_order_graph *graph = table->graph;
    for (int k = 0; k < 2 * graph->clique_count; k++)
        if (!tighten(table, &graph->cliques[k / 2], k % 2, scratch, changed)) return false;
    return true;
}
