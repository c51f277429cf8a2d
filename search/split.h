/* The two disjoint ways out of a clash. Either the pivot does what it does now, and everyone else keeps clear
 * of that, or it does not. */
#pragma once

#include "search/ledger.h"

/* The claim that a robot makes one of some moves in a step, or that it is parked for good by then. */
typedef struct {
    int pivot;
    int32_t step;
    bool is_parked;
    size_t runs, end; /* the moves, in a list of the caller's */
} pp_claim;

/* Completes a claim of which the pivot and the step are set. Its moves are all that, like the pivot's own,
 * collide with much the same moves of the other robot: on a grid, all that enter the cell. */
bool pp_claim_from_clash(pp_ledger *ledger, int other, pp_run_list *runs, pp_claim *claim);

/* Is it true of the pivot's route? */
bool pp_claim_is_kept(const pp_ledger *ledger, const pp_claim *claim, const pp_run_list *runs);

/* Adds the bans that follow if the claim is true, or false. */
bool pp_claim_apply(pp_ledger *ledger, const pp_claim *claim, const pp_run_list *runs, bool is_true,
                    int32_t cause);

/* Takes back the bans of a cause and of all later ones. `runs` is how many the ledger had before it. */
void pp_ledger_retract(pp_ledger *ledger, int32_t cause, size_t runs);
