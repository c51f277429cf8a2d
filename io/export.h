/* Results as text for other programs. */
#pragma once

#include "io/export_joints.h"

/* Samples until all have arrived. Start with the fields up to `step`. `robot` names the only one to export,
 * or is NULL. */
bool pp_plan_samples(pp_sampling *samples, const char *robot, pp_fault *fault);

/* Poses and joint values, as CSV. */
bool pp_export_trajectories(const pp_sampling *samples, FILE *out, pp_fault *fault);

/* Every strategy's losses: as CSV, or as moocore's plain rows. */
bool pp_export_front(const pp_scene *scene, const pp_front *front, bool as_csv, FILE *out, pp_fault *fault);
