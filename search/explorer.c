#include "search/explorer.h"

#include <string.h>

bool pp_explorer_init(pp_explorer *explorer, const pp_order_graph *graph, const pp_quest *quest,
                      pp_fault *fault) {
    pp_arena *arena = &explorer->arena;
    int length = pp_padded_length(graph->members);
    explorer->graph = graph;
    explorer->quest = quest;
    return pp_timetable_init(&explorer->table, graph, arena, fault) &&
           (!quest->priorities || pp_timetable_init(&explorer->by_rank, graph, arena, fault)) &&
           PP_NEW(arena, explorer->waits, length, fault) && PP_NEW(arena, explorer->relaxed, length, fault) &&
           PP_NEW(arena, explorer->limits, length, fault) &&
           PP_NEW(arena, explorer->note, graph->region_count / 8 + 1, fault) &&
           PP_NEW(arena, explorer->is_paired, graph->members, fault) &&
           PP_NEW(arena, explorer->windows, 2 * graph->members, fault);
}

void pp_explorer_free(pp_explorer *explorer) {
    pp_timetable_free(&explorer->table);
    pp_timetable_free(&explorer->by_rank);
    free(explorer->forks.items);
    pp_arena_free(&explorer->arena);
}

static bool record_schedule(pp_explorer *explorer, pp_fault *fault) {
    const pp_order_graph *graph = explorer->graph;
    const pp_timetable *table = &explorer->table;
    pp_harvest *found = explorer->found;
    memset(explorer->note, 0, found->archive.note_size);
    for (int r = 0; r < graph->region_count; r++) {
        int side =
            table->side[r] != PP_NO_SIDE ? table->side[r] : pp_shortfall(table, &graph->orders[2 * r]) > 0;
        explorer->note[r / 8] |= (uint8_t)(side << r % 8);
    }
    if (explorer->quest->kind != PP_QUEST_FRONT) {
        found->best = pp_quest_score(explorer->quest, graph->members, explorer->waits);
        pp_archive_clear(&found->archive);
    }
    return pp_archive_add(&found->archive, explorer->waits, explorer->note, fault);
}

/* Goes to the next sibling that has a schedule; false if there is none. */
static bool back_up(pp_explorer *explorer) {
    while (explorer->forks.count > 0) {
        pp_fork *fork = &explorer->forks.items[explorer->forks.count - 1];
        if (!fork->decision.has_sibling) {
            explorer->forks.count--;
            continue;
        }
        pp_timetable_restore(&explorer->table, fork->mark);
        fork->decision.has_sibling = false;
        if (pp_timetable_choose(&explorer->table, fork->decision.taken ^= 1)) return true;
    }
    return false;
}

static bool enter_branch(pp_explorer *explorer, const pp_branch *branch) {
    const pp_order_graph *graph = explorer->graph;
    pp_timetable *table = &explorer->table;
    pp_timetable_restore(table, (pp_timetable_mark){0});
    table->windows = explorer->quest->kind != PP_QUEST_FRONT;
    for (int order = 0; order < 2 * graph->region_count; order++)
        if (graph->orders[order ^ 1].barred && !pp_timetable_choose(table, order)) return false;
    for (size_t k = 0; k < branch->length; k++)
        if (!pp_timetable_choose(table, branch->decisions[k])) return false;
    return true;
}

bool pp_explore(pp_explorer *explorer, const pp_branch *branch, size_t nodes, pp_branches *left,
                const pp_task *task) {
    pp_timetable *table = &explorer->table;
    table->fault = explorer->by_rank.fault = task->fault;
    explorer->forks.count = 0;
    explorer->found->best = explorer->known->best;
    bool alive = enter_branch(explorer, branch);
    /* Entering costs about a node a decision, so a deep branch gets longer. */
    for (nodes += 2 * branch->length; alive && nodes > 0; nodes--) {
        if (nodes % 256 == 0 && !pp_task_may_continue(task)) return false;
        int order = pp_judge_node(explorer);
        explorer->found->nodes++;
        if (order == PP_NODE_IS_SCHEDULE && !record_schedule(explorer, task->fault)) return false;
        if (order >= 0 &&
            !PP_PUSH(explorer->forks, ((pp_fork){{order, true}, pp_timetable_save(table)}), task->fault))
            return false;
        alive = (order >= 0 && pp_timetable_choose(table, order)) || back_up(explorer);
    }
    return !table->failed && !explorer->by_rank.failed &&
           (!alive ||
            pp_hand_back(branch, explorer->forks.items, explorer->forks.count, sizeof(pp_fork), left, task));
}
