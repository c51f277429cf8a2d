/* The grid as the robots meet it: which straight moves between neighbouring nodes are free. */
#pragma once

#include "collision/walls.h"
#include "core/control.h"
#include "core/costs.h"

/* A node's neighbours, itself among them, are numbered 3 (dx + 1) + dy + 1. */
enum { PP_NEIGHBOURS = 9, PP_SELF = 4 };

/* A step from a node ends in a cell, whose corners share it bilinearly. */
typedef struct {
    int across, along; /* what is added to PP_SELF for the corner in x, and in y */
    float x, y;        /* the step's length on each axis, in cells */
} pp_stride;

/* The nodes that one robot may use: a box of its grid, numbered with y running fastest. */
typedef struct {
    int32_t first[2], sides[2], count;
    uint16_t *links; /* bit k: neighbour k can be reached. 0 for a node from which the goal cannot */
    int32_t *parked; /* by node: its number in the goal's lattice, or -1 */
    float *distance; /* to the goal alone, in cells */

    /* The nodes that have links, in waves: those nearer the goal first. No two of a wave are neighbours. */
    int32_t *order, reached;
    int32_t *wave; /* by node */
} pp_lattice;

static inline int32_t pp_neighbour_offset(const pp_lattice *lattice, int k) {
    return (k / 3 - 1) * lattice->sides[1] + k % 3 - 1;
}

/* For two robots, by the second's node less the first's: which simultaneous moves collide. */
typedef struct {
    int32_t first[2], sides[2];
    uint16_t (*blocked)[PP_NEIGHBOURS]; /* by the first's move: a bit for each of the second's */
} pp_contacts;

static inline const uint16_t *pp_contacts_at(const pp_contacts *contacts, int32_t x, int32_t y) {
    uint32_t column = (uint32_t)(x - contacts->first[0]), row = (uint32_t)(y - contacts->first[1]);
    return column < (uint32_t)contacts->sides[0] && row < (uint32_t)contacts->sides[1]
               ? contacts->blocked[(size_t)column * contacts->sides[1] + row]
               : NULL;
}

typedef struct {
    pp_joint_grid grid;
    pp_lattice whole[PP_MAX_FREE_ROBOTS], goal[PP_MAX_FREE_ROBOTS];
    pp_stride strides[PP_MAX_FREE_ROBOTS][PP_MAX_DIRECTIONS + 1]; /* the last one rests */
    pp_contacts contacts[PP_MAX_FREE_ROBOTS][PP_MAX_FREE_ROBOTS]; /* [a][b] for a < b */
} pp_lattices;

/* Each robot's grid covers the bounds, and has a node on its goal. False if one would have INT32_MAX / 2
 * nodes or more. */
bool pp_lay_grid(const pp_walls *walls, double spacing, int directions, pp_joint_grid *grid);

bool pp_lattices_build(const pp_walls *walls, const pp_joint_grid *grid, pp_control *control, pp_arena *arena,
                       pp_lattices *lattices, pp_fault *fault);
