/* Two robots' moves against each other, link by link. Whole blocks of moves are proved clear or colliding at
 * once, so the work follows the outlines of the collision regions. */
#pragma once

#include "collision/link_tree.h"
#include "collision/swept.h"
#include "collision/table.h"

/* A range of moves of each robot. */
typedef struct {
    pp_run moves[2];
} pp_block;

typedef struct {
    const pp_world *world;
    pp_timing timing;
    const pp_link_tree *trees[2];
    pp_block window;
    pp_run members[2]; /* those to consider */

    /* Gets the colliding blocks. They do not overlap, and those of one row come in ascending order. Returns
     * false to end the scan. */
    bool (*found)(void *user, pp_block block);
    void *user;
} pp_link_scan;

/* False if it failed, or if `found` ended it. */
bool pp_scan_links(const pp_link_scan *scan, const pp_task *task);
