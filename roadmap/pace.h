/* The fastest way along a line from rest to rest, by reachability analysis (Pham and Pham's TOPP-RA).
 *
 * The line is cut into stretches, each of one acceleration u. With x for the squared speed, a limit on effort
 * is linear in u and x. A backward pass finds the speeds from which the rest of the line can be run, and a
 * forward pass takes the greatest of them that it can reach. */
#pragma once

#include "core/limits.h"
#include "core/memory.h"

/* Stands for a squared speed that nothing limits. */
#define PP_UNLIMITED_PACE 1e24

/* push * u + swing * x <= room */
typedef struct {
    double push, swing, room;
} pp_demand;

/* What holds at one point. */
typedef struct {
    pp_demand items[2 * PP_MAX_COORDINATES];
    int count;
} pp_demands;

typedef struct {
    double length; /* 0 for a stop, of which nothing else is read */
    double top[2]; /* the greatest x at its beginning and at its end */
    const pp_demands *demands[2];
} pp_stretch;

typedef pp_stretch pp_stretch_source(void *line, int index);

/* Gives x at each of the count + 1 ends of the stretches; `scratch` is as long. False if there is no way. */
bool pp_find_pace(pp_stretch_source *source, void *line, int count, double *squared_speeds, double *scratch);
