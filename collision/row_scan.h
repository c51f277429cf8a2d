/* One motion of a robot against a list of another's moves. Whole ranges are settled by their boxes, so only
 * moves near the outline of a collision region get a test of their own. */
#pragma once

#include "collision/body.h"
#include "collision/bounds.h"
#include "collision/table.h"

typedef bool pp_motion_test(const pp_world *world, const pp_body *a, const pp_motion *a_motion,
                            const pp_body *b, const pp_motion *b_motion);

/* A robot's moves with their boxes. */
typedef struct {
    const pp_body *body;
    const pp_move *moves;
    int32_t count;
    pp_box_tree tree;
} pp_mover;

bool pp_movers_may_meet(const pp_world *world, const pp_mover *a, const pp_mover *b);

/* Appends to `runs` the moves of b for which the test holds together with one move of a. */
bool pp_scan_row(const pp_world *world, pp_motion_test *test, const pp_mover *a, int32_t move,
                 const pp_mover *b, pp_run_list *runs, pp_fault *fault);
