/* Choosing dt for a scene that gives none. */
#pragma once

#include "core/scene.h"

/* A step that suits the robots' sizes and speeds. */
bool pp_choose_dt(const pp_scene *scene, double *dt, pp_fault *fault);
