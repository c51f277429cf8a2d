/* The search on fixed paths: branch and bound over who passes first in each collision region. */
#pragma once

#include "search/terms.h"

/* One group's search. It can be advanced in stages, so that every group has a plan before any is finished. */
typedef struct pp_order_search pp_order_search;

pp_order_search *pp_orders_create(const pp_model *model, const pp_group *group, pp_search_terms terms,
                                  pp_control *control, pp_fault *fault);
void pp_orders_free(pp_order_search *search);

/* Goes on until there is a plan, or proof that there is none. */
bool pp_orders_find_any(pp_order_search *search, bool *has_plan, pp_fault *fault);

/* Goes on to the end. For a Chebyshev aim it fills the members' entries of `ideal`, which is by robot. */
bool pp_orders_finish(pp_order_search *search, double *ideal, pp_fault *fault);

/* What has been found so far, also after a stop. No limit applies to this. */
bool pp_orders_collect(pp_order_search *search, bool with_plans, pp_findings *found, pp_fault *fault);

void pp_orders_add_effort(const pp_order_search *search, pp_effort *effort);

/* For a search without priorities that has a plan: two robots of which the first waits for the second in that
 * plan, though it has the higher priority. Leaves `robots` alone if there are none. */
bool pp_orders_find_outranked(pp_order_search *search, int robots[2], pp_fault *fault);
