/* What failures have taught. A nogood says that some claims cannot all be as they were, while some robots
 * have budgets below some terms. It serves every later attempt whose budgets are that tight. */
#pragma once

#include "search/index.h"
#include "search/split.h"

/* Twice a claim's number, plus 1 if it is denied. */
typedef int32_t pp_literal;

enum { PP_NONE = -1 };

typedef struct {
    pp_claim claim;
    int32_t same_hash; /* an earlier claim */
    float activity;    /* its part in recent failures, of which the latest counts `bump` */

    /* The rest belongs to the trail. */
    int32_t watched[2];         /* by literal: the first watch on it */
    int32_t level, reason;      /* the reason is a nogood, or PP_NONE for a decision */
    uint32_t terms, term_count; /* at level 0: all that it rests on */
    int8_t value;               /* 1, -1, or 0 while open */
    bool is_marked, is_listed;
} pp_known_claim;

/* At least one of the literals holds. */
typedef struct {
    uint32_t literals, size, terms, term_count;
    int32_t next_watch[2];
    uint32_t used;  /* when last, in failures */
    int32_t source; /* in a copy: its place in the original, or PP_NONE if it is new */
} pp_nogood;

/* Starts zeroed. */
typedef struct {
    PP_LIST(pp_known_claim) claims;
    pp_run_list runs;
    pp_index index;
    PP_LIST(pp_nogood) nogoods;
    PP_LIST(pp_literal) literals;
    pp_terms terms;
    uint32_t failures;
    float bump;
} pp_lessons;

/* Takes in a claim whose moves are the last of the runs, unless it is known. Gives the literal that it is
 * true. */
bool pp_lessons_claim(pp_lessons *lessons, pp_claim claim, pp_literal *literal, pp_fault *fault);

bool pp_lessons_add(pp_lessons *lessons, const pp_literal *literals, size_t size, const pp_term *terms,
                    size_t term_count, pp_fault *fault);

/* Lets the failures so far count for less than the next. */
void pp_lessons_age(pp_lessons *lessons);

/* Where there are too many, keeps the short nogoods and those that were used of late. No trail may be using
 * them. */
void pp_lessons_prune(pp_lessons *lessons);

bool pp_lessons_copy(pp_lessons *copy, const pp_lessons *original, pp_fault *fault);

/* Takes in what a copy has learned since it was made. The original must not have been pruned since. */
bool pp_lessons_merge(pp_lessons *original, const pp_lessons *copy, uint32_t failures_when_copied,
                      pp_fault *fault);

size_t pp_lessons_bytes(const pp_lessons *lessons);
void pp_lessons_free(pp_lessons *lessons);
