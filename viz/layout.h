/* Places for the nodes of a graph that has none. */
#pragma once

#include "core/scene.h"

/* Neighbours end up about 1 apart, and the graph's long side runs along x. The same graph always gets the
 * same places. */
bool pp_lay_out(const pp_roadmap *map, pp_vec2 *places, pp_fault *fault);
