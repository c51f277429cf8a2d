/* Where the ledger's routes collide, and which robots keep getting in each other's way. */
#pragma once

#include "search/ledger.h"

/* What is known of two members. */
typedef struct {
    int32_t clash;      /* the first step in which their routes collide */
    int32_t splits;     /* between them, in this attempt */
    int32_t joint_cost; /* the work after which a joint search of the two last gave up */
} pp_rivalry;

typedef struct {
    pp_ledger *ledger;
    pp_rivalry *rivalries; /* [a][b] for a < b */
    bool *is_settled;      /* by member: it has tried to get round its clashes since they last changed */
} pp_clashes;

typedef struct {
    int pivot, other;
    int32_t step;
} pp_clash;

static inline pp_rivalry *pp_rivalry_of(const pp_clashes *clashes, int a, int b) {
    return &clashes->rivalries[(size_t)PP_MIN(a, b) * clashes->ledger->team->members + PP_MAX(a, b)];
}

/* Starts afresh with the routes that exist. */
void pp_clashes_begin(pp_clashes *clashes);

/* After a member has got a new route. */
void pp_clashes_update(pp_clashes *clashes, int member);

/* With how many others. */
int32_t pp_clashes_count(const pp_clashes *clashes, int member);

/* The clash that is likeliest to fail soon: between robots that keep clashing or have little to spare, or
 * with one that is parked. That one, or the one with less to spare, is the pivot. False if there is none. */
bool pp_clashes_choose(const pp_clashes *clashes, pp_clash *chosen);

/* The member outside the cluster that has been split most with those in it, or with anyone if it is empty. */
int pp_clashes_hottest(const pp_clashes *clashes, const int *cluster, int count);
