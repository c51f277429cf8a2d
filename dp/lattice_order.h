/* The order in which a robot's nodes are updated. */
#pragma once

#include "dp/lattice.h"

/* Given the links and the parked nodes, sets the distances and the waves, and cuts off what is out
 * of reach. */
bool pp_order_lattice(pp_lattice *lattice, pp_control *control, pp_arena *arena, pp_fault *fault);
