/* The answer of the bounding-box method. */
#pragma once

#include "paretoplan.h"

bool is_boxed(const pp_summary *summary);
void print_boxes_json(const pp_summary *summary);
bool print_boxes_table(const pp_result *result);
