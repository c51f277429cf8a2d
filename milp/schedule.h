/* Start times and scales, and the way to them from a choice of who goes first everywhere. */
#pragma once

#include "collision/zones.h"

typedef struct {
    double *starts, *scales; /* by robot */
    int8_t *leaders;         /* by disjunction: which of its two robots goes first */
    double makespan;         /* INFINITY while there is no schedule */
} pp_schedule;

bool pp_schedule_init(pp_schedule *schedule, const pp_timing_problem *problem, pp_arena *arena,
                      pp_fault *fault);

/* From its leaders, finds the scales and then the earliest starts for the least makespan. That is left
 * infinite if the leaders contradict each other. No time that a solver gave is used, so none of its
 * tolerances can leak in. */
bool pp_schedule_from_leaders(pp_schedule *schedule, const pp_timing_problem *problem, pp_fault *fault);

/* What no schedule can beat: the longest task, and what each pair of robots needs by itself. */
double pp_makespan_bound(const pp_timing_problem *problem);

/* For a problem with no schedule: the robots whose forced orders go round in a circle. Returns how many. */
int pp_find_deadlocked(const pp_timing_problem *problem, int *robots);

static inline bool pp_is_scalable(const pp_timing_problem *problem, int robot) {
    return problem->least_scale[robot] < problem->most_scale[robot] && problem->duration[robot] > 0;
}
