/* Reasoning about a whole clique at once. If an operation cannot fit before or among a set of others, it
 * follows them all. Orders alone would have to try every sequence of a busy machine to see that. */
#pragma once

#include "search/timetable.h"

typedef struct {
    int32_t release, due, length; /* steps */
    int32_t index;
} pp_window;

/* Tightens the timetable's windows; false if some clique does not fit. `scratch` holds two for
 * each member. */
bool pp_find_edges(pp_timetable *table, pp_window *scratch, bool *changed);
