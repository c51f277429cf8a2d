/* Whether a scene's robots fit into its workspace. */
#pragma once

#include "collision/walls.h"
#include "core/control.h"

/* Fails with an input fault for a start, path, edge or goal region at which a robot does not fit. */
bool pp_check_workspace(const pp_walls *walls, pp_control *control, pp_fault *fault);
