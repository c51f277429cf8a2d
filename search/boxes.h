/* The bounding-box planner: one plan for a large fleet on planar paths, in which robots may back up. */
#pragma once

#include "collision/fleet.h"
#include "core/front.h"

typedef struct {
    pp_milestones milestones; /* robot by robot */
    PP_LIST(int) stuck;       /* if not empty: robots that have no plan by themselves, ascending */
    int most_coupled;
    double nodes;
} pp_fleet_plan;

/* No two robots may overlap at their starts or at their goals. Refines the fleet's boxes as far as it needs
 * to. */
bool pp_plan_fleet(pp_fleet *fleet, pp_control *control, pp_fleet_plan *plan, pp_fault *fault);

static inline void pp_fleet_plan_free(pp_fleet_plan *plan) {
    free(plan->milestones.items);
    free(plan->stuck.items);
}
