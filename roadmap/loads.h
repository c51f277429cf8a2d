/* What a timed motion asks of a robot, beside what its limits allow. */
#pragma once

#include "roadmap/dynamics.h"

/* The least and the greatest factor on the robot's duration that keep it within `allowance` times its limits.
 * Running c times faster multiplies all effort but gravity's by c squared (Hollerbach's law). The ends may be
 * 0 and INFINITY; if there is no such factor, that is an input fault. */
bool pp_find_time_scales(const pp_robot *robot, double allowance, double range[2], pp_fault *fault);

/* Follows one run of a schedule. Describes the worst load that is over 1% beyond its limit, or else leaves
 * `problem` empty. */
bool pp_check_limits(const pp_robot *robot, double start, double scale, char *problem, size_t size,
                     pp_fault *fault);

/* The greatest share of its limit that a joint needs to hold the arm still. */
double pp_holding_share(pp_dynamics *dynamics, const double *coordinates);

/* Fails unless that is at most 1. `where` says when or where that is, as in "at its start". */
bool pp_check_holding(const pp_robot *robot, pp_dynamics *dynamics, const double *coordinates,
                      const char *where, pp_fault *fault);
