/* A free robot's roadmap: its shortest path, and room to pass where others come near it. */
#pragma once

#include "collision/walls.h"
#include "core/control.h"
#include "core/ways.h"

/* Fills a zeroed way. In the walls' scene every free robot has its shortest path. The first nodes are that
 * path's positions at this dt, so every plan on the paths is one on the roadmaps too. */
bool pp_lay_roadmap(const pp_walls *walls, int robot, double dt, const pp_task *task, pp_way *way);
