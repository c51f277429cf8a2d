#pragma once

#include "api/result.h"

/* Fills in the values of a window on one row's cost-to-go, from memory or from the file. */
bool pp_read_costs(const pp_result *result, int row, pp_cost_window *window, pp_arena *arena,
                   pp_fault *fault);
