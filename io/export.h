/* Results as text for other programs. */
#pragma once

#include "roadmap/timeline.h"

#include <stdio.h>

/* Every robot's pose every `step` seconds until all have arrived, as CSV. */
bool pp_export_trajectories(const pp_scene *scene, const pp_timeline *timelines, double step, FILE *out,
                            pp_fault *fault);

/* Every strategy's losses: as CSV, or as moocore's plain rows. */
bool pp_export_front(const pp_scene *scene, const pp_front *front, bool as_csv, FILE *out, pp_fault *fault);
