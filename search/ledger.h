/* What one attempt to route robots within budgets has decided so far, and why a part of it failed. */
#pragma once

#include "search/team.h"

enum { PP_FOR_EVER = INT32_MAX };

typedef enum {
    PP_BAN_THESE,   /* the moves */
    PP_BAN_OTHERS,  /* all but the moves */
    PP_BAN_PARKING, /* to be parked for good by step `from` */
} pp_ban_kind;

/* A constraint on one robot, for one step or from one step on. */
typedef struct {
    pp_ban_kind kind;
    int32_t from;
    bool lasts;
    int32_t cause;    /* the claim that it follows from, in the order of assuming them */
    size_t runs, end; /* among the ledger's */
} pp_ban;

typedef PP_LIST(pp_ban) pp_bans;

/* A robot that has a part in a failure. Only a budget of `least` or more could let it help. */
typedef struct {
    int member;
    int64_t least;
} pp_term;

/* These robots, by themselves, have no plan in which each costs less than its term says. Sorted by member. */
typedef PP_LIST(pp_term) pp_terms;

/* That holds under the bans of some causes. */
typedef struct {
    pp_terms terms;
    PP_LIST(int32_t) causes; /* ascending */
} pp_blame;

bool pp_blame_cause(pp_blame *blame, int32_t cause, pp_fault *fault);

/* Adds the term, or lowers the robot's earlier one to it. */
bool pp_blame_member(pp_blame *blame, pp_term term, pp_fault *fault);

static inline void pp_blame_clear(pp_blame *blame) { blame->terms.count = blame->causes.count = 0; }

static inline void pp_blame_free(pp_blame *blame) {
    free(blame->terms.items);
    free(blame->causes.items);
}

/* Each keeps memory of its own. */
typedef enum { PP_ROUTER, PP_JOINT_SEARCH, PP_HOLDERS } pp_holder;

typedef struct {
    const pp_team *team;
    const int *present; /* the members that take part */
    int count;
    const int64_t *budgets; /* by member, as are the next two */
    pp_route *routes;
    pp_bans *bans;
    pp_run_list runs;

    pp_blame blame; /* for the last failure */
    int64_t work;   /* in states expanded; unlike time, it is the same in every run */
    size_t held[PP_HOLDERS], charged;
    const pp_task *task;
} pp_ledger;

static inline pp_move_set pp_ban_moves(const pp_ledger *ledger, const pp_ban *ban) {
    return ban->runs == ban->end
               ? (pp_move_set){0}
               : pp_move_set_of(ledger->runs.items + ban->runs, ledger->runs.items + ban->end);
}

bool pp_route_breaks(const pp_ledger *ledger, int member, const pp_ban *ban);

enum { PP_TICKS_A_LOOK = 2048 };

/* Counts work, and now and then looks at the limits. `bytes` is what the caller holds. */
static inline bool pp_ledger_tick(pp_ledger *ledger, pp_holder holder, size_t bytes) {
    if (++ledger->work % PP_TICKS_A_LOOK != 0) return true;
    ledger->held[holder] = bytes;
    bytes = ledger->held[PP_ROUTER] + ledger->held[PP_JOINT_SEARCH];
    return pp_control_charge_up_to(ledger->task->control, &ledger->charged, bytes, ledger->task->fault) &&
           pp_task_may_continue(ledger->task);
}

typedef enum { PP_ROUTED, PP_REFUTED, PP_UNDECIDED } pp_outcome;
