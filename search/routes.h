/* The search on roadmaps. Attempts to keep every robot within a budget give plans, or cores that name a few
 * robots; the next budgets are the least that meet all cores. docs/methods.md says why that is exact and
 * ends. */
#pragma once

#include "search/terms.h"

/* One group's search. Its stages are those of the search on fixed paths. */
typedef struct pp_route_search pp_route_search;

/* After `work` in all, the two stages return unfinished. */
pp_route_search *pp_routes_create(const pp_model *model, const pp_group *group, pp_search_terms terms,
                                  bool with_plans, int64_t work, pp_control *control, pp_fault *fault);
void pp_routes_destroy(pp_route_search *search);

bool pp_routes_ran_out(const pp_route_search *search);

bool pp_routes_find_any(pp_route_search *search, bool *has_plan, pp_fault *fault);
bool pp_routes_finish(pp_route_search *search, double *ideal, pp_fault *fault);

/* Hands over what has been found so far. */
void pp_routes_collect(pp_route_search *search, pp_findings *found);

void pp_routes_add_effort(const pp_route_search *search, pp_effort *effort);

/* For a search that has proved that there is no plan: robots that have none by themselves. `robots` has room
 * for the group's. */
void pp_routes_find_stuck(const pp_route_search *search, pp_group *robots);
