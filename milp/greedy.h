/* A good schedule, quickly: the first bound for the exact solvers, and the source of the big-Ms. */
#pragma once

#include "milp/schedule.h"

/* Fits in one robot after another where it lengthens the schedule least, then takes a few out and fits them
 * in again, a fixed number of times. It may find none. The same problem always gives the same schedule. */
bool pp_greedy_schedule(const pp_timing_problem *problem, pp_schedule *schedule, pp_fault *fault);
