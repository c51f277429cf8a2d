#include "collision/row_scan.h"

typedef struct {
    const pp_world *world;
    pp_motion_test *test;
    const pp_mover *own, *other;
    const pp_motion *motion;
    const pp_box *box;
    double near_squared, inside_squared;
    pp_run_list *runs;
    size_t first_run;
    pp_fault *fault;
} row_scan;

static bool add_run(const row_scan *scan, pp_run run) {
    pp_run_list *runs = scan->runs;
    if (runs->count == scan->first_run || runs->items[runs->count - 1].end < run.begin)
        return PP_PUSH(*runs, run, scan->fault);
    runs->items[runs->count - 1].end = run.end;
    return true;
}

static bool scan_node(const row_scan *scan, size_t node, pp_run moves) {
    const pp_mover *other = scan->other;
    const pp_box *box = &other->tree.nodes[node];
    if (pp_box_nearest_squared(scan->box, box) > scan->near_squared) return true;
    if (pp_box_furthest_squared(scan->box, box) < scan->inside_squared)
        return add_run(scan, (pp_run){moves.begin, PP_MIN(moves.end, other->count)});
    if (moves.end - moves.begin == 1)
        return !scan->test(scan->world, scan->own->body, scan->motion, other->body,
                           &other->moves[moves.begin].motion) ||
               add_run(scan, moves);
    int32_t middle = moves.begin + (moves.end - moves.begin) / 2;
    return scan_node(scan, 2 * node, (pp_run){moves.begin, middle}) &&
           scan_node(scan, 2 * node + 1, (pp_run){middle, moves.end});
}

/* Origins further apart than the root of this cannot collide; negative if a robot has no shape. */
static double near_squared(const pp_world *world, const pp_mover *a, const pp_mover *b) {
    double near = a->body->reach + b->body->reach + world->clearance;
    return a->body->part_count > 0 && b->body->part_count > 0 ? near * near : -1;
}

bool pp_movers_may_meet(const pp_world *world, const pp_mover *a, const pp_mover *b) {
    return pp_box_nearest_squared(&a->tree.nodes[1], &b->tree.nodes[1]) <= near_squared(world, a, b);
}

bool pp_scan_row(const pp_world *world, pp_motion_test *test, const pp_mover *a, int32_t move,
                 const pp_mover *b, pp_run_list *runs, pp_fault *fault) {
    double inside = pp_most(0, a->body->inner + b->body->inner + world->clearance - 2 * world->rounding);
    const row_scan scan = {.world = world,
                           .test = test,
                           .own = a,
                           .other = b,
                           .motion = &a->moves[move].motion,
                           .box = &a->tree.nodes[a->tree.leaves + move],
                           .near_squared = near_squared(world, a, b),
                           .inside_squared = inside * inside,
                           .runs = runs,
                           .first_run = runs->count,
                           .fault = fault};
    return scan_node(&scan, 1, (pp_run){0, b->tree.leaves});
}
