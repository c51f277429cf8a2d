/* The cost-to-go between the nodes of the grid. */
#pragma once

#include "collision/walls.h"
#include "core/costs.h"

typedef struct {
    const pp_walls *walls;
    const pp_joint_grid *grid;
    double weights[PP_MAX_FREE_ROBOTS];
    pp_cost_window costs; /* at least the nodes around the state */
} pp_law;

/* A robot without weight would never be made to arrive, so each gets at least a thousandth of
 * the greatest. */
void pp_law_weights(const double *given, int robots, double *weights);

/* A node, and its share in a point. */
typedef struct {
    pp_vec2 at;
    size_t offset; /* in the law's window */
    double share;
} pp_anchor;

/* A point of one robot, with the corners of its cell that it can reach. */
typedef struct {
    pp_vec2 at;
    bool is_in_goal;
    int count;
    pp_anchor anchors[4];
} pp_landing;

/* False if the node is outside the window, or cannot be reached from the point in a straight line. */
bool pp_find_anchor(const pp_law *law, int robot, pp_vec2 from, double x, double y, pp_anchor *anchor);

/* The point in cells from the robot's origin; whole where that is only missed by rounding. */
pp_vec2 pp_in_cells(const pp_joint_grid *grid, int robot, pp_vec2 at);

pp_landing pp_land(const pp_law *law, int robot, pp_vec2 at);

/* Can all robots move straight from one state to another, at the same time, without meeting each other? */
bool pp_pass_each_other(const pp_law *law, const pp_vec2 *from, const pp_vec2 *to);

/* The mean over the corners that the robots can reach together, so never less than the best of those. */
double pp_cost_at(const pp_law *law, const pp_landing *const *landings);
