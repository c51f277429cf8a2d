/* The cells into which some diagrams' box edges cut each robot's own time. Their products are the cells of
 * the whole coordination space, which are never built: whether one is free is asked of the diagrams, pair by
 * pair. */
#pragma once

#include "collision/fleet.h"
#include "collision/table.h"

/* A box that covers a cell of one robot. */
typedef struct {
    int32_t diagram, box;
    int other;
    pp_run own, theirs; /* the cells that it covers */
    bool is_solid;
    int32_t doubt; /* in cells: how far it is worth going round. A small box is surer to hold an obstacle */
} pp_cover;

typedef struct {
    double *edges; /* count + 1. The first cell is the robot's start, and the last its goal */
    int32_t count;
    int32_t *first_cover; /* by cell */
    const pp_cover **covers;
} pp_cells_of_robot;

/* The cell that holds an own time. */
int32_t pp_cell_at(const pp_cells_of_robot *cells, double time);

/* Fills `cells`, which is by robot, for the listed robots. A diagram counts if `team`, also by robot, gives
 * its two robots different numbers, neither negative. Without `team` every diagram counts. */
bool pp_cut_cells(const pp_fleet *fleet, const int *robots, int count, const int *team, pp_arena *arena,
                  pp_cells_of_robot *cells, pp_fault *fault);

static inline bool pp_run_has(pp_run run, int32_t value) { return run.begin <= value && value < run.end; }

/* Where every robot is at first. */
#define PP_AT_START (-1.0)
