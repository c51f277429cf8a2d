/* Bounding boxes of the obstacles in a coordination diagram, from the geometry and with no time grid. */
#pragma once

#include "collision/trace.h"

/* A rectangle of two robots' coordination diagram. */
typedef struct {
    pp_interval sides[2];
    double size;     /* in metres: how far the robots get from its middle, together */
    bool is_solid;   /* all of it collides, or it is too small to split */
    bool is_doubted; /* it is to be split */
} pp_obstacle;

/* Shrinks a rectangle to a box around all of it that collides: where each robot enters and leaves what the
 * other sweeps. The box is too large by about a hundredth of the robots' size. False if nothing collides. */
bool pp_bound_obstacle(const pp_world *world, const pp_trace *const traces[2], pp_obstacle *box);

/* Halves a box along each side that is worth it, and shrinks the parts. Their edges are round numbers, which
 * boxes of a size then share, so that they cut a robot's time into few cells. Returns how many parts are
 * left. */
int pp_split_obstacle(const pp_world *world, const pp_trace *const traces[2], const pp_obstacle *box,
                      pp_obstacle parts[4]);
