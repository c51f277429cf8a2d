#include "search/weave.h"

#include "core/heap.h"
#include "search/axis.h"
#include "search/index.h"

enum { BACKWARD_COST = 2, FEWEST_NODES = 2000 };

typedef struct {
    int32_t parent, same_hash;
    int32_t cost;
} node;

typedef struct {
    pp_loom *loom;
    pp_axis *axes;
    int count;

    bool is_trial, has_doubts;
    bool is_bold; /* it enters boxes that are not known to be solid */
    PP_LIST(node) nodes;
    PP_LIST(int32_t) states; /* [node][axis] */
    pp_index index;
    pp_heap open;
    size_t charged;
    int32_t nearest; /* the node of the last search that came nearest to the goals */
    int64_t nearest_left;
    int round;
    size_t more_nodes; /* that a search gets, since shorter ones have led nowhere */
} weaver;

static int32_t *states_of(const weaver *run, int32_t index) {
    return run->states.items + (size_t)index * run->count;
}

static int32_t cell_of(const weaver *run, const int32_t *states, int robot) {
    const pp_axis *axis = &run->axes[run->loom->team[robot]];
    return axis->cells
        .items[(size_t)states[run->loom->team[robot]] * axis->columns + run->loom->column_of[robot]];
}

/* The next box from `*at` on that holds the robot together with another. */
static const pp_cover *next_cover(const weaver *run, const int32_t *states, int robot, int32_t *at) {
    const pp_cells_of_robot *cells = &run->loom->cells[robot];
    int32_t cell = cell_of(run, states, robot);
    for (*at = PP_MAX(*at, cells->first_cover[cell]); *at < cells->first_cover[cell + 1];) {
        const pp_cover *cover = cells->covers[(*at)++];
        if (pp_run_has(cover->theirs, cell_of(run, states, cover->other))) return cover;
    }
    return NULL;
}

/* What it costs that the robot has come from a cell; -1 if it may not. */
static int32_t toll(const weaver *run, const int32_t *states, int robot, int32_t before) {
    int32_t cost = 0, at = 0;
    for (const pp_cover *cover; (cover = next_cover(run, states, robot, &at));) {
        run->loom->obstructions[cover->other] += cover->is_solid;
        run->loom->obstructions[robot] += cover->is_solid;
        if (cover->is_solid || !run->is_bold) return -1;
        cost += pp_run_has(cover->own, before) ? 0 : cover->doubt;
    }
    return cost;
}

/* Keeps the node whose states have been written after the last, unless it is known. */
static bool add_node(weaver *run, int32_t parent, int32_t cost, pp_fault *fault) {
    int32_t index = (int32_t)run->nodes.count;
    const int32_t *states = states_of(run, index);
    uint64_t hash = 0;
    int64_t left = 0;
    for (int a = 0; a < run->count; a++) {
        hash = hash * 0x100000001B3ULL + (uint64_t)states[a];
        left += (int64_t)run->axes[a].states.count - 1 - states[a];
    }
    if (!pp_index_reserve(&run->index, 1, fault)) return false;
    int32_t *latest = pp_index_at(&run->index, hash);
    for (int32_t known = *latest; known >= 0; known = run->nodes.items[known].same_hash)
        if (memcmp(states_of(run, known), states, (size_t)run->count * sizeof *states) == 0) return true;
    if (index == 0 || left < run->nearest_left) run->nearest = index, run->nearest_left = left;
    const node added = {parent, *latest, cost};
    *latest = index;
    run->states.count += (size_t)run->count;
    return PP_PUSH(run->nodes, added, fault) &&
           pp_heap_push(&run->open,
                        (pp_heap_entry){left == 0 ? -1 : left + cost, (uint64_t)left << 32 | (uint64_t)index},
                        fault);
}

static int mover_between(const pp_axis *axis, int32_t from, int32_t to) {
    return axis->states.items[PP_MAX(from, to)].robot;
}

static bool expand(weaver *run, int32_t parent, pp_fault *fault) {
    for (int step = 0; step < 2 * run->count; step++) {
        const pp_axis *axis = &run->axes[step / 2];
        bool backwards = step % 2;
        int32_t from = states_of(run, parent)[step / 2], to = from + (backwards ? -1 : 1);
        if (to < 0 || (size_t)to == axis->states.count || (backwards && axis->strand->robots.count > 1))
            continue;
        if (!PP_RESERVE(run->states, (size_t)run->count, fault)) return false;
        int32_t *states = states_of(run, (int32_t)run->nodes.count);
        int robot = mover_between(axis, from, to);
        memcpy(states, states_of(run, parent), (size_t)run->count * sizeof *states);
        states[step / 2] = to;
        int32_t cost = toll(run, states, robot, cell_of(run, states_of(run, parent), robot));
        if (cost >= 0 &&
            !add_node(run, parent, run->nodes.items[parent].cost + cost + backwards * BACKWARD_COST, fault))
            return false;
    }
    return true;
}

static bool keep_within_limits(weaver *run) {
    const pp_task *task = run->loom->task;
    size_t bytes = run->nodes.room * sizeof(node) + run->states.room * sizeof(int32_t) +
                   run->index.room * sizeof(pp_index_slot) + run->open.room * sizeof(pp_heap_entry);
    if (run->nodes.count > INT32_MAX / 2)
        return pp_fail(task->fault, PP_FAULT_STOPPED, "stopped after a billion cells");
    for (int a = 0; a < run->count; a++)
        bytes += run->axes[a].cells.room * sizeof(int32_t) + run->axes[a].states.room * sizeof(pp_axis_state);
    return pp_control_charge_up_to(task->control, &run->charged, bytes, task->fault) &&
           pp_task_may_continue(task);
}

/* Gives the node at the goals, or -1 if there is none or it has long come no nearer. */
static bool search(weaver *run, int32_t *goal) {
    pp_fault *fault = run->loom->task->fault;
    size_t patience = FEWEST_NODES + run->more_nodes;
    run->nodes.count = run->states.count = run->open.count = 0;
    if (!pp_index_clear(&run->index, fault) || !PP_RESERVE(run->states, (size_t)run->count, fault))
        return false;
    memset(run->states.items, 0, (size_t)run->count * sizeof(int32_t));
    if (!add_node(run, -1, 0, fault)) return false;
    for (*goal = -1; *goal < 0 && run->open.count > 0 && run->nodes.count < run->nearest + patience;) {
        const pp_heap_entry next = pp_heap_pop(&run->open);
        int32_t index = (int32_t)(next.item & UINT32_MAX);
        if (next.key < 0) *goal = index;
        if ((++run->loom->nodes % 1024 == 0 && !keep_within_limits(run)) ||
            (next.key >= 0 && !expand(run, index, fault)))
            return false;
    }
    return true;
}

static int axis_between(const weaver *run, int32_t from, int32_t to) {
    int axis = 0;
    while (states_of(run, from)[axis] == states_of(run, to)[axis]) axis++;
    return axis;
}

/* Marks the boxes that hold the robot together with another, and are above a share of their size. Says if any
 * holds it. */
static bool doubt_covers(weaver *run, const int32_t *states, int robot, double least_share, double widths) {
    const pp_fleet *fleet = run->loom->fleet;
    bool any = false;
    int32_t at = 0;
    for (const pp_cover *cover; (cover = next_cover(run, states, robot, &at)); any = true) {
        pp_diagram *diagram = &fleet->diagrams.items[cover->diagram];
        if (diagram->boxes.items[cover->box].size > least_share * pp_diagram_scale(fleet, diagram))
            pp_diagram_doubt(diagram, (size_t)cover->box, widths);
        run->has_doubts |= diagram->has_doubts;
    }
    return any;
}

/* Where robots that follow each other are stuck, all their boxes are too coarse. But they may be stuck for
 * good, so it takes many rounds before small boxes are blamed. */
static bool doubt_dead_end(weaver *run) {
    run->has_doubts = false;
    int32_t *states = states_of(run, run->nearest);
    for (int a = 0; a < run->count; a++) {
        if ((size_t)states[a] + 1 == run->axes[a].states.count) continue;
        states[a]++;
        doubt_covers(run, states, run->axes[a].states.items[states[a]].robot,
                     run->is_trial ? 1 : pow(2, -run->round / 4.0), INFINITY);
        states[a]--;
    }
    return run->has_doubts;
}

/* Turns the links to the parents round, and marks the boxes on the way. True if there are none. */
static bool retrace(weaver *run, int32_t goal) {
    bool is_free = true;
    for (int32_t index = goal, next = -1, parent; index >= 0; next = index, index = parent) {
        parent = run->nodes.items[index].parent;
        run->nodes.items[index].parent = next;
        if (parent < 0) continue;
        int axis = axis_between(run, parent, index),
            robot =
                mover_between(&run->axes[axis], states_of(run, parent)[axis], states_of(run, index)[axis]);
        is_free &= !doubt_covers(run, states_of(run, index), robot, run->is_trial, 2);
    }
    return is_free;
}

static bool write_plan(const weaver *run, int32_t goal, pp_shifts *plan, pp_fault *fault) {
    for (int32_t index = 0, next; (next = run->nodes.items[index].parent) >= 0; index = next) {
        int axis = axis_between(run, index, next);
        if (!pp_axis_follow(&run->axes[axis], run->loom->cells, states_of(run, index)[axis],
                            states_of(run, next)[axis], plan, fault))
            return false;
    }
    for (int axis = 0; axis < run->count; axis++)
        if (!pp_axis_follow(&run->axes[axis], run->loom->cells, states_of(run, goal)[axis],
                            states_of(run, goal)[axis] + 1, plan, fault))
            return false;
    return true;
}

static bool refine(const weaver *run, const int *robots, int count, bool *did) {
    const pp_loom *loom = run->loom;
    const pp_fleet *fleet = loom->fleet;
    for (const int *robot = robots; robot < robots + count; robot++)
        for (int32_t k = fleet->first_meeting[*robot]; k < fleet->first_meeting[*robot + 1]; k++) {
            pp_diagram *diagram = &fleet->diagrams.items[fleet->meetings[k]];
            if (loom->team[diagram->robot[1 - pp_side_in(diagram, *robot)]] >= 0 &&
                !pp_diagram_refine(fleet, diagram, loom->task, did))
                return false;
        }
    return true;
}

/* Looks for a way through the free cells, and failing that through all that are not known to be blocked. */
static bool search_both_ways(weaver *run, int32_t *goal, bool *is_stuck) {
    run->is_bold = false;
    if (!search(run, goal)) return false;
    if (*goal >= 0) return true;
    if (doubt_dead_end(run) && run->count > 2 && (run->is_trial || run->round % 4 < 3)) return true;
    run->is_bold = true;
    if (!search(run, goal)) return false;
    *is_stuck = *goal < 0 && run->open.count == 0;
    return true;
}

static bool play_round(weaver *run, const int *robots, int robot_count, pp_shifts *plan, bool *found,
                       bool *is_stuck) {
    pp_loom *loom = run->loom;
    pp_fault *fault = loom->task->fault;
    pp_arena arena = {0};
    int32_t goal = -1;
    bool ok = pp_cut_cells(loom->fleet, robots, robot_count, loom->team, &arena, loom->cells, fault),
         refined = false;
    for (int a = 0; ok && a < run->count; a++) {
        const pp_strand *strand = run->axes[a].strand;
        pp_axis_free(&run->axes[a]);
        ok = pp_axis_build(strand, loom->cells, run->loom->column_of, &run->axes[a], fault);
    }
    ok = ok && search_both_ways(run, &goal, is_stuck);
    *found = ok && goal >= 0 && retrace(run, goal);
    ok = ok && (!*found || write_plan(run, goal, plan, fault)) &&
         refine(run, robots, robot_count, &refined) && keep_within_limits(run);
    if (goal < 0 && run->is_bold && !run->is_trial) run->more_nodes = 2 * run->more_nodes + FEWEST_NODES;
    *is_stuck |= run->is_trial && !refined;
    pp_arena_free(&arena);
    return ok;
}

bool pp_weave(pp_loom *loom, const pp_strand *const *strands, int count, bool is_trial, pp_shifts *plan,
              bool *found) {
    pp_fault *fault = loom->task->fault;
    weaver run = {.loom = loom, .count = count, .is_trial = is_trial};
    PP_LIST(int) robots = {0};
    bool ok = PP_ALLOC(run.axes, count, fault), is_stuck = false;
    *found = false;
    for (int a = 0; ok && a < count; a++) {
        run.axes[a].strand = strands[a];
        ok = PP_APPEND(robots, strands[a]->robots.items, strands[a]->robots.count, fault);
        for (size_t k = 0; ok && k < strands[a]->robots.count; k++)
            loom->team[strands[a]->robots.items[k]] = a;
    }
    for (; ok && !*found && !is_stuck; run.round++)
        ok = play_round(&run, robots.items, (int)robots.count, plan, found, &is_stuck);
    for (size_t k = 0; k < robots.count; k++) loom->team[robots.items[k]] = -1;
    for (int a = 0; run.axes && a < count; a++) pp_axis_free(&run.axes[a]);
    pp_control_refund(loom->task->control, run.charged);
    void *owned[] = {robots.items,     run.axes,        run.nodes.items,
                     run.states.items, run.index.slots, run.open.items};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
    return ok;
}
