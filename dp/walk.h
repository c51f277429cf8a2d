/* The plan that follows a feedback law from the robots' starts. */
#pragma once

#include "dp/law.h"

typedef struct {
    double estimate; /* the cost-to-go at the start; infinite if there is no plan */
    double arrivals[PP_MAX_FREE_ROBOTS];
    PP_LIST(pp_footstep) steps[PP_MAX_FREE_ROBOTS];
} pp_walk;

/* Free the walk even if this fails. */
bool pp_follow_law(const pp_law *law, pp_control *control, pp_walk *walk, pp_fault *fault);
void pp_walk_free(pp_walk *walk);
