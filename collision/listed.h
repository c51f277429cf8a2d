/* Conflicts that the scene lists as rectangles of own time, rounded outward to steps. */
#pragma once

#include "collision/table.h"
#include "roadmap/track.h"

/* Appends to `runs` the moves of b that collide with one move of a. Both robots are on fixed paths. */
bool pp_listed_row(const pp_zone *zones, int zone_count, const pp_track *a, const pp_track *b, int32_t move,
                   pp_run_list *runs, pp_fault *fault);
