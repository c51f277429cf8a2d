/* A strategy as instructions for controllers. */
#pragma once

#include "collision/precedence.h"

#include <stdio.h>

/* Timed GO and STOP commands, as CSV. */
bool pp_export_commands(const pp_scene *scene, const pp_track *tracks, double dt, const pp_front *front,
                        const int *rows, FILE *out, pp_fault *fault);

void pp_export_precedences_json(const pp_scene *scene, const pp_precedences *found, double dt, FILE *out);
bool pp_export_precedences_dot(const pp_scene *scene, const pp_precedences *found, double dt, FILE *out,
                               pp_fault *fault);
