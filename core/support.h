/* Which strategies a weighted sum can select. */
#pragma once

#include "core/control.h"
#include "core/front.h"

/* For each row, finds weights, all above zero, under which no row has a smaller sum. They single the row out
 * unless it lies between others on the front's convex hull, where every such weighting ties. `weights` is
 * [row][member], and gets zeros for a row that is not supported. */
bool pp_find_supports(const pp_factor *factor, pp_control *control, double *weights, pp_fault *fault);
