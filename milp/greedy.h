/* A good schedule, quickly: the first bound for the exact solvers, and the source of the big-Ms. */
#pragma once

#include "milp/schedule.h"

/* Fits in one robot after another where it lengthens the schedule least. A fixed amount of work then goes
 * into changing their order, and into taking a few out and fitting them in again. It may find none. The same
 * problem always gives the same schedule. */
bool pp_greedy_schedule(const pp_timing_problem *problem, pp_schedule *schedule, pp_fault *fault);
