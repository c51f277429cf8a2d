/* Checks every strategy of a front against the scene itself. No conflict table is consulted. */
#pragma once

#include "core/control.h"
#include "core/front.h"
#include "roadmap/track.h"

typedef struct {
    bool valid;
    double min_clearance; /* over all strategies; INFINITY unless two robots have shapes */
    char problem[1024];   /* the first one found */
} pp_audit;

/* A plan that fails is reported in `audit`; the call itself fails only if it could not finish. */
bool pp_verify_front(const pp_scene *scene, const pp_track *tracks, double dt, const pp_front *front,
                     pp_control *control, pp_audit *audit, pp_fault *fault);
