/* A comparison on standard output. */
#pragma once

#include "paretoplan.h"

/* Adds keys to the open JSON object. `comparison` is NULL if there is no front. */
bool print_comparison_json(const pp_result *result, const pp_comparison *comparison);

bool print_comparison_tables(const pp_result *result, const pp_comparison *comparison);
