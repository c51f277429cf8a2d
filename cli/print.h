/* A front on standard output. For one from a query, `with_moves` adds where each strategy goes first. */
#pragma once

#include "paretoplan.h"

enum { MOST_JSON_ROWS = 100000, MOST_TABLE_ROWS = 40, MOST_TABLE_ROBOTS = 20 };

/* Adds keys to the open JSON object. */
void print_status_json(const pp_summary *summary);
void print_robots_json(const pp_scene *scene);
bool print_front_json(const pp_scene *scene, const pp_front *front, bool with_moves);

bool print_front_table(const pp_scene *scene, const pp_front *front, bool with_moves);

/* "1 strategy", "12 strategies" */
void print_front_size(const pp_front *front);

/* Without the noise that subtracting decimals leaves. */
double tidy_difference(double a, double b);
