/* The verifier's rules for one free robot's plan, but for what it runs into. */
#pragma once

#include "collision/walls.h"
#include "core/front.h"

/* Fails with an input fault unless the plan, whose times must rise from 0, leads from the start into the goal
 * region within the robot's speed, and the front's loss is the time of its last entry. */
bool pp_check_footsteps(const pp_walls *walls, const pp_front *front, int row, int robot, pp_fault *fault);
