/* Cutting a roadmap into one robot's positions and moves. */
#pragma once

#include "roadmap/track.h"

/* Times one edge for the robot. Only the knots are set. */
bool pp_edge_curve(const pp_robot *robot, const pp_edge *edge, pp_arena *scratch, pp_arena *arena,
                   pp_curve *curve, pp_fault *fault);

/* The seconds that the robot takes over each edge, to be freed. */
double *pp_edge_durations(const pp_robot *robot, pp_fault *fault);

bool pp_network_measure(const pp_robot *robot, double dt, double *positions, pp_fault *fault);

/* Fills in the moves and curves: all that does not depend on the start and the goal. The curves are the
 * edges' and then the nodes'.
 *
 * Nodes joined by an edge of no steps are merged into the first of them. The others keep their numbers and
 * have its moves, so that they index the field like any node, but nothing leads to them. */
bool pp_network_build(const pp_robot *robot, double dt, pp_arena *arena, pp_track *track, pp_fault *fault);
