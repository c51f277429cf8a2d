/* A free robot's shortest way among the obstacles, as if it were alone. */
#pragma once

#include "collision/pivots.h"

typedef PP_LIST(pp_vec2) pp_polyline;

/* Fills an empty line, from `start`, where the robot must fit, to the nearest point of the goal. If it stays
 * empty, there is no way. A disc's arcs are replaced by tangents, which adds under 0.1% of an
 * arc's length. */
bool pp_shortest_way(const pp_walls *walls, int robot, pp_vec2 start, pp_disc goal, const pp_task *task,
                     pp_polyline *way);
