/* Textbook value iteration for the model of dp/backup.h, from the geometry alone: every state, joint action
 * and corner in every pass, in place and on one thread. */
#pragma once

#include "collision/walls.h"
#include "core/costs.h"

/* Stops once no value changes by more than `tolerance` of a step's cost. Free the values. */
double *plain_values(const pp_walls *walls, const pp_joint_grid *grid, const double *weights,
                     double tolerance);
