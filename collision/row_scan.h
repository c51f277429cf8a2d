/* One motion of a robot against a list of another's moves. Whole ranges are settled by their bounds, so only
 * moves near the outline of a collision region get a test of their own. */
#pragma once

#include "collision/bounds.h"
#include "collision/link_scan.h"

/* A robot's moves with their bounds. */
typedef struct {
    const pp_body *body;
    const pp_move *moves;
    int32_t count;
    pp_box_tree tree;
    pp_link_tree *links;
} pp_mover;

/* For some of a track's moves. `links` is where its link tree goes, should it need one. */
bool pp_mover_init(pp_mover *mover, const pp_body *body, const pp_track *track, const pp_move *moves,
                   int32_t count, pp_link_tree *links, pp_arena *arena, pp_fault *fault);

/* Origins further apart than the root of this cannot collide; negative if a robot has no shape. */
double pp_movers_near_squared(const pp_world *world, const pp_mover *a, const pp_mover *b);

bool pp_movers_use_links(const pp_mover *a, const pp_mover *b);
bool pp_movers_may_meet(const pp_world *world, const pp_mover *a, const pp_mover *b);

/* The ranges of two robots that may meet touch. It is empty for a robot without a shape, or a
 * zeroed mover. */
pp_box pp_mover_range(const pp_world *world, const pp_mover *mover);

/* Reserves the link trees, if the pair is scanned with those. They must be filled before it is. */
bool pp_movers_prepare(const pp_mover *a, const pp_mover *b, pp_arena *arena, pp_fault *fault);

enum { PP_BAND_ROWS = 256 };

/* Start it with the first three fields, and end with free(blocks.items). */
typedef struct {
    const pp_world *world;
    pp_timing timing;
    const pp_mover *movers[2];

    /* Links are scanned a band of rows at a time. */
    pp_run band;
    PP_LIST(pp_block) blocks;
    pp_fault *fault;
} pp_row_scanner;

/* Appends to `runs` the second robot's moves that collide with one move of the first. */
bool pp_scan_row(pp_row_scanner *scanner, int32_t move, pp_run_list *runs, const pp_task *task);
