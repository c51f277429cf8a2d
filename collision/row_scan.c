#include "collision/row_scan.h"

#include "collision/contact.h"
#include "collision/overlap.h"

typedef bool motion_test(const pp_world *world, const pp_body *a, const pp_motion *a_motion, const pp_body *b,
                         const pp_motion *b_motion);

typedef struct {
    const pp_world *world;
    motion_test *test;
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

double pp_movers_near_squared(const pp_world *world, const pp_mover *a, const pp_mover *b) {
    double near = a->body->reach + b->body->reach + world->clearance;
    return pp_body_is_solid(a->body) && pp_body_is_solid(b->body) ? near * near : -1;
}

bool pp_mover_init(pp_mover *mover, const pp_body *body, const pp_track *track, const pp_move *moves,
                   int32_t count, pp_link_tree *links, pp_arena *arena, pp_fault *fault) {
    *mover = (pp_mover){.body = body, .moves = moves, .count = count, .links = links};
    *links = (pp_link_tree){.assembly = &body->assembly, .track = track, .moves = moves, .count = count};
    return pp_box_tree_build(moves, count, arena, &mover->tree, fault);
}

bool pp_movers_may_meet(const pp_world *world, const pp_mover *a, const pp_mover *b) {
    return pp_box_nearest_squared(&a->tree.nodes[1], &b->tree.nodes[1]) <=
           pp_movers_near_squared(world, a, b);
}

pp_box pp_mover_range(const pp_world *world, const pp_mover *mover) {
    return mover->body && pp_body_is_solid(mover->body)
               ? pp_box_widen(mover->tree.nodes[1], 1.001 * (mover->body->reach + world->clearance))
               : PP_EMPTY_BOX;
}

bool pp_movers_use_links(const pp_mover *a, const pp_mover *b) {
    return pp_body_is_solid(a->body) && pp_body_is_solid(b->body) && pp_meet_by_links(a->body, b->body);
}

bool pp_movers_prepare(const pp_mover *a, const pp_mover *b, pp_arena *arena, pp_fault *fault) {
    return !pp_movers_use_links(a, b) ||
           (pp_link_tree_reserve(a->links, arena, fault) && pp_link_tree_reserve(b->links, arena, fault));
}

static bool keep_block(void *user, pp_block block) {
    pp_row_scanner *scanner = user;
    return PP_PUSH(scanner->blocks, block, scanner->fault);
}

static bool scan_band(pp_row_scanner *scanner, int32_t move, const pp_task *task) {
    const pp_mover *a = scanner->movers[0], *b = scanner->movers[1];
    int32_t first = move - move % PP_BAND_ROWS;
    scanner->band = (pp_run){first, PP_MIN(first + PP_BAND_ROWS, a->count)};
    scanner->blocks.count = 0;
    scanner->fault = task->fault;
    const pp_link_scan scan = {.world = scanner->world,
                               .timing = scanner->timing,
                               .trees = {a->links, b->links},
                               .window = {{scanner->band, {0, b->count}}},
                               .members = {{0, a->body->assembly.count}, {0, b->body->assembly.count}},
                               .found = keep_block,
                               .user = scanner};
    return pp_scan_links(&scan, task);
}

bool pp_scan_row(pp_row_scanner *scanner, int32_t move, pp_run_list *runs, const pp_task *task) {
    const pp_world *world = scanner->world;
    const pp_mover *a = scanner->movers[0], *b = scanner->movers[1];
    double inside = pp_most(0, a->body->inner + b->body->inner + world->clearance - 2 * world->rounding);
    const row_scan scan = {.world = world,
                           .test = scanner->timing == PP_IN_STEP ? pp_motions_collide : pp_sweeps_overlap,
                           .own = a,
                           .other = b,
                           .motion = &a->moves[move].motion,
                           .box = &a->tree.nodes[a->tree.leaves + move],
                           .near_squared = pp_movers_near_squared(world, a, b),
                           .inside_squared = inside * inside,
                           .runs = runs,
                           .first_run = runs->count,
                           .fault = task->fault};
    if (!pp_movers_use_links(a, b)) return scan_node(&scan, 1, (pp_run){0, b->tree.leaves});
    if ((move < scanner->band.begin || move >= scanner->band.end) && !scan_band(scanner, move, task))
        return false;
    for (size_t k = 0; k < scanner->blocks.count; k++) {
        const pp_run *block = scanner->blocks.items[k].moves;
        if (block[0].begin <= move && move < block[0].end && !add_run(&scan, block[1])) return false;
    }
    return true;
}
