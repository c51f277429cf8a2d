/* What the programs share that time the library from inside. */
#pragma once

#include "core/fault.h"

#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 7 };

static pp_fault fault;

static inline void must(bool ok) {
    if (ok) return;
    fprintf(stderr, "%s\n", fault.message);
    exit(1);
}

static inline int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static inline double median(double seconds[ROUNDS]) {
    qsort(seconds, ROUNDS, sizeof *seconds, ascending);
    return seconds[ROUNDS / 2];
}
