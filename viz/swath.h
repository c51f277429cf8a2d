/* The area that a planar robot sweeps along its path. */
#pragma once

#include "viz/workspace.h"

/* In one coat, so that a translucent colour is even where the robot passes twice. */
void pp_draw_swath(const pp_workspace *space, int robot, pp_colour colour);
