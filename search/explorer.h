/* One thread's depth-first search over passing orders. */
#pragma once

#include "search/archive.h"
#include "search/edge_finding.h"
#include "search/quest.h"
#include "search/rounds.h"

/* Schedules that have been found. Each vector's note has a bit for each region: the member that
 * goes second. */
typedef struct {
    pp_archive archive;
    pp_score best; /* for a quest of one value: that of the last vector, which is the only one */
    size_t nodes;
} pp_harvest;

typedef struct {
    pp_decision decision; /* an order */

    pp_timetable_mark mark;
} pp_fork;

typedef struct {
    const pp_order_graph *graph;
    const pp_quest *quest;
    const pp_harvest *known; /* when the round began */
    pp_harvest *found;

    pp_timetable table;
    pp_timetable by_rank; /* with priorities: the schedule if nobody waited for a robot of lower priority */
    PP_LIST(pp_fork) forks;
    int32_t *waits, *relaxed, *limits; /* by member, padded */
    uint8_t *note;
    bool *is_paired; /* by member */
    pp_window *windows;
    pp_arena arena;
} pp_explorer;

bool pp_explorer_init(pp_explorer *explorer, const pp_order_graph *graph, const pp_quest *quest,
                      pp_fault *fault);
void pp_explorer_free(pp_explorer *explorer);

/* As pp_rounds asks. Set `known` and `found` first. */
bool pp_explore(pp_explorer *explorer, const pp_branch *branch, size_t nodes, pp_branches *left,
                const pp_task *task);

/* ---- The judgement of one node ---- */

enum { PP_NODE_IS_DEAD = -1, PP_NODE_IS_SCHEDULE = -2 };

/* Draws what conclusions it can, and returns the order to try first, or one of the above. */
int pp_judge_node(pp_explorer *explorer);

/* An order of the table that makes a robot wait for one of lower priority: the one of highest priority. -1 if
 * there is none. `by_rank` is scratch. */
int pp_find_outranked_order(const pp_timetable *table, pp_timetable *by_rank);
