/* The least gap between two robots' members over two simultaneous motions. */
#pragma once

#include "collision/encounter.h"

/* Lowers `encounter`, to within a tenth of the tolerance. It ends at the first overlap that it finds. */
void pp_measure_links(const pp_world *world, int a, int b, const pp_motion motions[2], double begin,
                      double end, pp_encounter *encounter);
