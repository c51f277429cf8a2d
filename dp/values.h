/* Value iteration over the joint space of free robots. The loss is a weighted sum of arrival times. */
#pragma once

#include "dp/lattice.h"
#include "dp/vectors.h"

/* Every weight must be above 0. The values depend neither on the threads nor on the vectors. Their bytes stay
 * charged. `updates` is added to. */
bool pp_iterate_values(const pp_lattices *lattices, const double *weights, pp_vectors vectors,
                       pp_control *control, pp_costs *costs, double *updates, pp_fault *fault);

/* About the most memory that laying the grid and iterating would take. */
double pp_iteration_bytes(const pp_scene *scene, const pp_joint_grid *grid);
