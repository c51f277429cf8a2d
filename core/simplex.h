/* Linear programmes with few unknowns and many constraints: the least cost . x with x >= lower and
 * constraints normal . x >= bound. The dual simplex method starts at `lower`, and keeps bringing in a broken
 * constraint. */
#pragma once

#include "core/control.h"

typedef struct {
    int n;
    const double *cost; /* all above zero */
    const double *lower;
    /* Writes the normal of the constraint that x breaks most or, with `first`, of the first that it breaks,
     * which ends any cycling. Returns by how much; 0 if there is none. The lower bounds are not
     * its concern. */
    double (*find_broken)(void *user, const double *x, bool first, double *normal);
    void *user;
    /* May be NULL. It stops only a long solve, so that a run that has just been stopped can still save its
     * best. */
    pp_control *control;
} pp_programme;

/* Fills x. `feasible` is false if no x is, or if none was found in 2000 n rounds. */
bool pp_solve_programme(const pp_programme *programme, double *x, bool *feasible, pp_fault *fault);
