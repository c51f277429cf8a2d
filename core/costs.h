/* The cost-to-go of robots that move freely, on a grid over their joint space. */
#pragma once

#include "core/geometry.h"
#include "core/memory.h"

#include <stdint.h>

enum { PP_MAX_FREE_ROBOTS = 3, PP_MAX_FREE_AXES = 2 * PP_MAX_FREE_ROBOTS, PP_MAX_DIRECTIONS = 128 };

/* The axes are the first robot's x and y, then the second's, and so on; the last runs fastest. */
typedef struct {
    int robots, directions;
    double spacing;
    double step; /* the seconds in which the fastest robot covers the spacing */
    pp_vec2 origins[PP_MAX_FREE_ROBOTS];
    int32_t sides[PP_MAX_FREE_AXES];
} pp_joint_grid;

static inline pp_vec2 pp_grid_point(const pp_joint_grid *grid, int robot, int32_t x, int32_t y) {
    return pp_add2(grid->origins[robot], pp_scale2((pp_vec2){x, y}, grid->spacing));
}

static inline double pp_grid_states(const pp_joint_grid *grid) {
    double states = 1;
    for (int axis = 0; axis < 2 * grid->robots; axis++) states *= grid->sides[axis];
    return states;
}

/* A block of the grid. A value is infinite where robots collide, or cannot reach their goals. */
typedef struct {
    int32_t first[PP_MAX_FREE_AXES], count[PP_MAX_FREE_AXES];
    const float *values;
} pp_cost_window;

/* All of one cost-to-go. */
typedef struct {
    float *values; /* within the pages, which have room for vectors to run over either end */
    void *pages;
    size_t bytes;
} pp_costs;

static inline void pp_costs_free(pp_costs *costs) {
    pp_free_pages(costs->pages, costs->bytes);
    *costs = (pp_costs){0};
}

/* The feedback laws behind a front: one for each of its rows. */
typedef struct {
    pp_joint_grid grid;
    double *weights;   /* [row][robot] */
    double *estimates; /* by row: the cost-to-go at the start */
    pp_costs *costs;   /* by row; NULL if not kept or left in a file */
    double updates;    /* of single states */
} pp_laws;
