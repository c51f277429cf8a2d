/* Douglas and Peucker's way to drop the points that a line does not need. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* How far one of the points is from the chord between two others. */
typedef double pp_deviation(const void *points, size_t from, size_t to, size_t point);

/* Sets each kept point's `next` to the kept one after it, from 0 until the last one's, which is `count`. */
void pp_thin(const void *points, size_t count, pp_deviation *deviation, double tolerance, size_t *next);
