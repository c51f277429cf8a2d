/* What one run of the branch and bound over passing orders is after. Vectors are the steps that each member
 * waits, with 0 for one whose waiting is free. */
#pragma once

#include "search/timetable.h"

typedef enum {
    PP_QUEST_FRONT,
    PP_QUEST_SUM,      /* the least sum of slope * waits; among equal sums, the fewest waits where the slope
                        * is 0 */
    PP_QUEST_GREATEST, /* the least maximum of base + slope * waits */
} pp_quest_kind;

/* Arrays are by member. */
typedef struct {
    pp_quest_kind kind;
    double *base, *slope;
    int32_t *cap;   /* on the waits */
    double epsilon; /* a branch is dropped unless it could be better by a factor above 1 + epsilon */
    bool rounds;    /* the slopes are so large that a sum may lose a small one, so every member breaks ties */
    bool priorities; /* a robot waits only for those of equal or higher priority */
} pp_quest;

/* How good a vector is for a quest of one value. */
typedef struct {
    double value;
    int64_t tie_break;
} pp_score;

#define PP_NO_SCORE ((pp_score){INFINITY, 0})

static inline bool pp_score_beats(pp_score a, pp_score b) {
    return a.value != b.value ? a.value < b.value : a.tie_break < b.tie_break;
}

pp_score pp_quest_score(const pp_quest *quest, int members, const int32_t *waits);

/* The most that each member may wait in a schedule that beats `best`, given that each waits at least `waits`.
 * False if no schedule can. */
bool pp_quest_deadlines(const pp_quest *quest, const pp_order_graph *graph, const int32_t *waits,
                        pp_score best, int32_t *deadlines);

/* For a front: the waits that something found may have for this member, and still count as no worse. */
static inline int32_t pp_quest_relax(const pp_quest *quest, const pp_track *track, int32_t waits) {
    if (quest->epsilon == 0 || track->excess_unit == 0) return waits;
    double loss_in_waits = (double)track->unhindered[0] / (double)track->excess_unit + waits;
    return (int32_t)pp_least(waits + floor(quest->epsilon * loss_in_waits * (1 - 1e-12)), PP_NO_DEADLINE);
}
