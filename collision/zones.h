/* The problem for robots that never stop once begun. Robot i is at own time a at time start[i] + scale[i] *
 * a, and in each zone one of two robots goes first. */
#pragma once

#include "collision/model.h"

/* The leader reaches own time `cleared` before the follower passes own time `entered`. */
typedef struct {
    double cleared, entered;
} pp_handover;

typedef struct {
    pp_handover *handovers; /* only those that bind at some allowed scales */
    int count;
    bool barred; /* the zone holds the leader's goal or the follower's start */
} pp_lead;

/* Zones of a pair that no schedule can pass between count as one. */
typedef struct {
    int robot[2];     /* ascending */
    pp_lead leads[2]; /* leads[k]: robot k goes first */
} pp_disjunction;

typedef struct {
    int robots;
    double *duration, *least_scale, *most_scale; /* by robot */
    double horizon;                              /* no earliest schedule ends later */
    pp_disjunction *disjunctions;                /* by pair, then by how much later the second robot starts */
    int count;
    pp_zones zones; /* for people: each region's bounding box, and the listed conflicts */
    pp_control *control;
} pp_timing_problem;

/* With `follow` a follower may trail its leader through a region; without it, a region is its bounding box.
 * Listed conflicts and sequence rules are exact either way. Without `scaling` all scales are 1. */
bool pp_timing_problem_build(const pp_model *model, bool follow, bool scaling, pp_control *control,
                             pp_arena *arena, pp_timing_problem *problem, pp_fault *fault);

/* How much later than the leader, robot k of the two, the other must start. */
static inline double pp_lead_lag(const pp_disjunction *choice, int k, const double *scales) {
    const pp_lead *lead = &choice->leads[k];
    double lag = lead->barred ? INFINITY : -INFINITY;
    for (int h = 0; h < lead->count; h++)
        lag = pp_most(lag, scales[choice->robot[k]] * lead->handovers[h].cleared -
                               scales[choice->robot[1 - k]] * lead->handovers[h].entered);
    return lag;
}

static inline bool pp_same_pair(const pp_disjunction *a, const pp_disjunction *b) {
    return a->robot[0] == b->robot[0] && a->robot[1] == b->robot[1];
}

/* Times that differ by less than this are equal. */
static inline double pp_timing_slack(const pp_timing_problem *problem) { return 1e-12 * problem->horizon; }
