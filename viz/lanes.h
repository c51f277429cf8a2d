/* A value for each position of one robot, drawn where the position is. */
#pragma once

#include "viz/heat.h"
#include "viz/workspace.h"

/* On a grid the cells are filled. Elsewhere each position is a dot, and dense dots make a band. */
bool pp_draw_lane_heat(pp_workspace *space, int robot, const float *values, const pp_heat_scale *scale);
