/* Conflicts that the scene lists as rectangles of own time, rounded outward to steps. */
#pragma once

#include "collision/listing.h"
#include "collision/table.h"

/* Appends to `runs` the moves of b that collide with one move of a. Both robots are on fixed paths. `near` is
 * scratch. */
bool pp_listed_row(const pp_listing *listing, const pp_track *a, const pp_track *b, int32_t move,
                   pp_item_list *near, pp_run_list *runs, pp_fault *fault);
