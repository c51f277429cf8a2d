/* Is there a plan in which each robot keeps within a budget? A conflict search that learns from its failures
 * finds one, or else the few robots that are to blame and how much more one of them must be given. */
#pragma once

#include "search/clashes.h"
#include "search/joint.h"
#include "search/router.h"
#include "search/trail.h"

typedef struct {
    pp_ledger ledger;
    pp_clashes clashes;
    pp_claim_trail trail;
    size_t obeyed; /* the routes keep the bans of so many causes */
    pp_router router;
    pp_joint_search joint;
    int *cluster;         /* the members that are routed jointly */
    int64_t joint_credit; /* plus the ledger's work, it is what a pair may take */
    int64_t nodes;
    pp_arena arena;
} pp_attempt;

/* Free it even if this fails. */
bool pp_attempt_init(pp_attempt *attempt, const pp_team *team, pp_fault *fault);
void pp_attempt_free(pp_attempt *attempt, pp_control *control);

typedef struct {
    const int *present; /* ascending */
    int count;
    const int64_t *budgets; /* by member */
    int64_t work;           /* after about this much it gives up */
} pp_question;

/* Starts from the ledger's routes and the trail's lessons, whatever they are. A plan is left in those routes,
 * and a refutation in the terms of the ledger's blame. Given enough work it always decides. */
bool pp_attempt_run(pp_attempt *attempt, pp_question question, const pp_task *task, pp_outcome *outcome);

/* For a plan: lets each robot wait where it now moves to no purpose. No cost rises. `budgets` is scratch. */
bool pp_attempt_polish(pp_attempt *attempt, int64_t *budgets);
