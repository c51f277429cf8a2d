/* What one robot may do next: within its budget and its bans, and with an eye on the others' routes. */
#pragma once

#include "search/ledger.h"

typedef struct {
    int32_t move, to;
    int32_t clashes; /* with the others' routes; for one that parks, for ever after too */
    bool parks;
    int64_t cost;     /* so far, with this move */
    int64_t estimate; /* of the whole route */
} pp_option;

typedef struct {
    pp_move_set moves;
    int32_t from, cause, next;
    bool is_inverted, is_blamed;
} pp_barrier;

enum { PP_SIEVE_WORDS = 32 };

/* A bit for each move, modulo their number. One whose bit is clear meets no ban and no traffic in
 * that step. */
typedef struct {
    uint64_t words[PP_SIEVE_WORDS];
} pp_sieve;

/* Starts zeroed, and can be opened again and again. */
typedef struct {
    pp_ledger *ledger;
    const pp_track *track;
    int member;
    int64_t budget, cheapest_step;

    int32_t last_ban, last_change; /* from these steps on, nothing changes: in the bans, and in anything */
    int32_t parks_from, parking_cause; /* its route has at least so many steps, because of that decision */
    int32_t quiet_from; /* nobody comes by its goal from then on; 0 if it cannot afford to wait */
    bool parking_is_blamed;
    int64_t least_overrun; /* the least estimate that was over the budget */

    PP_LIST(pp_barrier) barriers;
    PP_LIST(int32_t) first_barrier; /* by step; the last entry chains those that last */
    PP_LIST(int) others;
    PP_LIST(pp_move_set) traffic;    /* [step][other], filled as far as the search has come */
    PP_LIST(pp_sieve) sieves;        /* by step, as far */
    pp_sieve lasting;                /* of the lasting bans so far */
    PP_LIST(int32_t) parked_clashes; /* by step: if parked from then on */
    PP_LIST(pp_option) options;
} pp_lookout;

/* The routes of `ignored` members, among them this one, are not traffic. */
bool pp_lookout_open(pp_lookout *lookout, pp_ledger *ledger, int member, const int *ignored,
                     int ignored_count);

/* Lists the ways to begin: where it stands, and parked if that is its goal. They have no move. */
bool pp_lookout_begin(pp_lookout *lookout);

/* Lists the moves from a position in a step, for a route that has cost so much. */
bool pp_lookout_list(pp_lookout *lookout, int32_t position, int32_t step, int64_t cost);

/* Adds to the ledger's blame all that has kept an option off a list. */
bool pp_lookout_blame(const pp_lookout *lookout);

size_t pp_lookout_bytes(const pp_lookout *lookout);
void pp_lookout_free(pp_lookout *lookout);
