#pragma once

#include "api/result.h"
#include "viz/module.h"

/* Fills in the values of a slice of the sweep's field, from memory or from the file. */
bool pp_read_sizes(const pp_result *result, const pp_size_slice *slice, pp_fault *fault);
