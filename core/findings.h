/* What a solver hands back for one group: rows of exact costs, each perhaps with its plans. */
#pragma once

#include "core/front.h"

/* The plans of a row's members, one after another. */
typedef PP_LIST(pp_keyframe) pp_keyframes;

/* Records a later step, keeping only what is needed. Step 0 begins the next member's plan. */
bool pp_keyframes_add(pp_keyframes *keys, pp_keyframe key, pp_fault *fault);

/* Start it zeroed but for `members`. */
typedef struct {
    int members;
    PP_LIST(int64_t) costs;      /* [row][member] */
    PP_LIST(pp_keyframes) plans; /* by row; empty lists if plans are not wanted */
} pp_findings;

/* Appends a row if `ok`. Either way it takes over the keyframes, which may be NULL. */
bool pp_findings_add(pp_findings *found, bool ok, const int64_t *costs, pp_keyframes *keys, pp_fault *fault);

/* The last row takes its place. */
void pp_findings_remove(pp_findings *found, size_t row);

void pp_findings_free(pp_findings *found);

/* Fills the factor's losses and plans, in lexicographic order. */
bool pp_findings_to_factor(const pp_findings *found, double dt, pp_arena *arena, pp_factor *factor,
                           pp_fault *fault);

/* Move costs count millionths of a unit of loss per second. */
enum { PP_COST_SCALE = 1000000 };

/* The loss for a cost: the double nearest to the decimal product wherever that can be had. */
double pp_loss_of_cost(int64_t cost, double dt);
