/* The feedback law that a cost-to-go stands for, at any real state. */
#pragma once

#include "collision/landing.h"
#include "core/control.h"
#include "core/front.h"

/* Each robot goes straight to its point, and rests there until the step is over. */
typedef struct {
    double cost_to_go; /* infinite if the law knows no way */
    double step;       /* 0 once all have arrived */
    pp_vec2 to[PP_MAX_FREE_ROBOTS];
    double seconds[PP_MAX_FREE_ROBOTS];
} pp_leg;

/* The block of the grid that the law looks at; it has no values yet. */
pp_cost_window pp_law_window(const pp_joint_grid *grid, const pp_vec2 *state);

/* The leg is free of collisions, and following such legs ends at the goals. The state must be free. */
pp_leg pp_law_leg(const pp_law *law, const pp_vec2 *state);
