/* What the free-space method prints. */
#pragma once

#include "cli/arguments.h"

bool is_free(const pp_summary *summary);

/* Adds keys to the open JSON object. */
void print_free_json(const pp_result *result);

bool print_free_table(const pp_result *result);

/* Answers `query` from the feedback law, and returns the exit code. */
int query_law(const arguments *given, const pp_result *result);
