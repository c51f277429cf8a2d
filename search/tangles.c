#include "search/tangles.h"

/* Must the robot go before the diagram's other one? */
static bool must_lead(const pp_fleet *fleet, const pp_diagram *diagram, int robot) {
    int side = pp_side_in(diagram, robot);
    double other_ends = pp_trace_duration(&fleet->traces[diagram->robot[1 - side]]);
    for (const pp_obstacle *box = diagram->boxes.items; box < diagram->boxes.items + diagram->boxes.count;
         box++)
        if (box->sides[side].from < 0 || box->sides[1 - side].to > other_ends) return true;
    return false;
}

/* Tarjan's algorithm along "must follow", which finishes a tangle only after all that lead it. */
typedef struct {
    const pp_fleet *fleet;
    pp_tangles *tangles;
    int *number,
        *lowest; /* by robot; the number is 0 before its visit, and negative once it is in a tangle */
    int32_t *next_meeting;
    int *path, *waiting;
    int depth, waiting_count, visits;
} walk;

static void enter(walk *state, int robot) {
    state->number[robot] = state->lowest[robot] = ++state->visits;
    state->next_meeting[robot] = state->fleet->first_meeting[robot];
    state->path[state->depth++] = state->waiting[state->waiting_count++] = robot;
}

static void leave(walk *state, int robot) {
    pp_tangles *tangles = state->tangles;
    if (--state->depth > 0) {
        int *lowest = &state->lowest[state->path[state->depth - 1]];
        *lowest = PP_MIN(*lowest, state->lowest[robot]);
    }
    if (state->lowest[robot] < state->number[robot]) return;
    int32_t end = tangles->first[tangles->count];
    while (state->number[robot] > 0)
        state->number[tangles->robots[end++] = state->waiting[--state->waiting_count]] = -1;
    tangles->first[++tangles->count] = end;
}

static void visit(walk *state, int start) {
    const pp_fleet *fleet = state->fleet;
    for (enter(state, start); state->depth > 0;) {
        int robot = state->path[state->depth - 1];
        if (state->next_meeting[robot] == fleet->first_meeting[robot + 1]) {
            leave(state, robot);
            continue;
        }
        const pp_diagram *diagram = &fleet->diagrams.items[fleet->meetings[state->next_meeting[robot]++]];
        int other = diagram->robot[1 - pp_side_in(diagram, robot)];
        if (state->number[other] < 0 || !must_lead(fleet, diagram, other)) continue;
        if (state->number[other] == 0)
            enter(state, other);
        else
            state->lowest[robot] = PP_MIN(state->lowest[robot], state->number[other]);
    }
}

static int longest_first(const void *a, const void *b, void *traces) {
    int i = *(const int *)a, j = *(const int *)b;
    double x = pp_trace_duration((const pp_trace *)traces + i),
           y = pp_trace_duration((const pp_trace *)traces + j);
    return x != y ? (x < y) - (x > y) : i - j;
}

bool pp_find_tangles(const pp_fleet *fleet, pp_arena *arena, pp_tangles *tangles, pp_fault *fault) {
    size_t robots = (size_t)fleet->robots;
    walk state = {.fleet = fleet, .tangles = tangles};
    int *order;
    *tangles = (pp_tangles){0};
    if (!PP_NEW(arena, tangles->robots, robots, fault) || !PP_NEW(arena, tangles->first, robots + 1, fault) ||
        !PP_NEW(arena, order, robots, fault) || !PP_NEW(arena, state.number, robots, fault) ||
        !PP_NEW(arena, state.lowest, robots, fault) || !PP_NEW(arena, state.next_meeting, robots, fault) ||
        !PP_NEW(arena, state.path, robots, fault) || !PP_NEW(arena, state.waiting, robots, fault))
        return false;
    for (int i = 0; i < fleet->robots; i++) order[i] = i;
    qsort_r(order, robots, sizeof *order, longest_first, fleet->traces);
    for (size_t k = 0; k < robots; k++)
        if (state.number[order[k]] == 0) visit(&state, order[k]);
    return true;
}
