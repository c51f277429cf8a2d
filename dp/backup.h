/* Bellman's update for a strip of states, which differ only in the last robot's node.
 *
 * A step ends between nodes, and its value is the multilinear mean of the corners there. A corner that a
 * robot cannot reach in a straight line counts as that robot staying where it is. One that the robots cannot
 * reach together, or that leads nowhere, counts as all staying. So a value only ever flows along
 * free moves. */
#pragma once

#include "dp/lattice.h"

enum { PP_STRIP = 16 };

/* The states in which some robots have arrived for good, and keep to their goals' lattices. */
typedef struct pp_layer {
    const pp_lattices *all;
    const pp_lattice *lattices[PP_MAX_FREE_ROBOTS];
    const struct pp_layer *after[PP_MAX_FREE_ROBOTS]; /* once that robot has arrived too; NULL if it has */
    size_t spans[PP_MAX_FREE_ROBOTS], states;         /* a span is the states between a robot's nodes */
    float step_cost, tolerance;
    float cell_cost; /* more than neighbours differ by, unless robots hinder each other */
    pp_costs costs;
} pp_layer;

typedef struct {
    int32_t nodes[PP_MAX_FREE_ROBOTS]; /* the last robot's is the first of the strip */
    int count;
} pp_strip;

/* The joint moves of all robots but the last. */
static inline int pp_outer_moves(const pp_layer *layer) {
    int robots = layer->all->grid.robots;
    return robots == 3 ? PP_NEIGHBOURS * PP_NEIGHBOURS : robots == 2 ? PP_NEIGHBOURS : 1;
}

/* Gives a bit for each state that changed by more than the tolerance. */
typedef uint32_t pp_backup(const pp_layer *layer, const pp_strip *strip);

pp_backup pp_backup_portable, pp_backup_avx2, pp_backup_avx512;
