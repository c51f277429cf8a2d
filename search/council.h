/* Puts budgets to attempts, several at a time, and keeps the cores and plans that come back. Each attempt of
 * a round starts from the same routes and lessons. Answers are taken in order, and one whose question an
 * earlier answer has settled is dropped, so nothing depends on the threads. */
#pragma once

#include "search/attempt.h"
#include "search/cores.h"

enum { PP_MOST_INQUIRIES = 8 };

typedef struct {
    int64_t *budgets; /* by member; the caller sets these and the work */
    int64_t work;

    atomic_bool is_answered;
    bool is_taken; /* if not, what follows means nothing */
    pp_outcome outcome;
    pp_route *routes;
    pp_lessons lessons;
    pp_terms core;
    pp_keyframes keys;
    int64_t *stalled; /* see pp_strengthening; in the answer, how that has changed */
    int64_t work_done, nodes;
} pp_inquiry;

typedef struct {
    pp_attempt attempt;
    int64_t *budgets; /* scratch, as is the next */
    int *present;
} pp_clerk;

typedef struct {
    pp_team team;
    pp_control *control;
    int64_t work_limit; /* attempts give up once the work in all has reached it */
    bool keeps_plans;
    bool seeks_front; /* then, or while there is no plan, cores must in the end hold for robots without a
                         budget */

    pp_cores cores;
    pp_terms stuck;      /* if not empty: robots that have no plan at any cost */
    pp_findings found;   /* no row covers another */
    int64_t work, nodes; /* in all */

    pp_inquiry inquiries[PP_MOST_INQUIRIES];
    pp_clerk *clerks; /* by worker */
    pp_route *seed;
    int *everyone;
    int64_t *costs; /* scratch */
    pp_lessons lessons;
    size_t asked; /* in the round at hand */
    int64_t *stalled;
    size_t charged;
    pp_arena arena;
} pp_council;

/* Free it even if this fails. */
bool pp_council_init(pp_council *council, const pp_model *model, const pp_group *group, pp_control *control,
                     pp_fault *fault);
void pp_council_free(pp_council *council);

/* Answers the first so many inquiries. After a stop, the plans that were found are still kept. */
bool pp_council_sit(pp_council *council, size_t count, pp_fault *fault);

static inline const int64_t *pp_council_costs(const pp_council *council, size_t row) {
    return council->found.costs.items + row * council->team.members;
}

static inline int64_t pp_council_work_left(const pp_council *council) {
    return council->work_limit - council->work;
}

/* A row within the budgets, or -1. */
int64_t pp_council_find(const pp_council *council, const int64_t *budgets);

/* Counts the searcher's own memory against the limit, together with the council's. */
bool pp_council_charge(pp_council *council, size_t bytes, pp_fault *fault);
