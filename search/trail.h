/* The claims that an attempt has assumed or derived, with propagation and learning as in a SAT solver. The
 * cause of a ban is its claim's place in the trail. */
#pragma once

#include "search/nogoods.h"

typedef struct {
    pp_literal literal;
    size_t runs; /* of the ledger, before its bans */
} pp_assignment;

/* Starts zeroed but for the first two. */
typedef struct {
    pp_ledger *ledger;
    pp_lessons *lessons;
    PP_LIST(pp_assignment) assigned;
    PP_LIST(size_t) levels; /* where each begins */
    size_t propagated;
    pp_terms root_terms;
    PP_LIST(int32_t) lively;     /* the claims that are active enough to be decided first */
    PP_LIST(pp_literal) learned; /* scratch */
} pp_claim_trail;

/* These two may find that the trail cannot hold, and then set the ledger's blame. The first begins afresh,
 * with the nogoods that the ledger's budgets bring into force. */
bool pp_trail_begin(pp_claim_trail *trail, bool *holds);
bool pp_trail_propagate(pp_claim_trail *trail, bool *holds);

/* Learns from the ledger's blame, jumps back and asserts the opposite of what failed. If that cannot be, the
 * budgets are refuted, and the blame's terms are the core. */
bool pp_trail_learn(pp_claim_trail *trail, bool *is_refuted);

/* The open claim that has had most part in recent failures, or PP_NONE. */
int32_t pp_trail_liveliest(pp_claim_trail *trail);

bool pp_trail_decide(pp_claim_trail *trail, pp_literal literal);

/* Undoes all. */
void pp_trail_end(pp_claim_trail *trail);

void pp_claim_trail_free(pp_claim_trail *trail);
