/* One thread's workspace: the tile that it is sweeping. A tile reads nothing but the faces handed to it. */
#pragma once

#include "dp/masks.h"
#include "dp/sets.h"

/* A joint move, tried for the states of one word of a row. */
typedef struct {
    uint32_t waiting; /* a bit for each member */
    uint64_t states;  /* those where it is worth trying and collides with nothing */
    size_t offset;    /* from a state to the one that it leads to */
} pp_joint_move;

/* Up to 64 states of a row. */
typedef struct {
    uint32_t *ids;
    int length;
    const pp_joint_move *moves; /* the first is "all go" */
    int move_count;
} pp_word;

typedef struct pp_recorder pp_recorder;

typedef struct {
    const pp_tiling *tiling;
    int32_t origin[PP_MAX_AXES], extent[PP_MAX_AXES];
    uint32_t *ids; /* each state's set */
    pp_masks masks;
    pp_sets sets;
    pp_joint_move *moves;
    uint32_t *move_of;     /* by `waiting`: where it last stood in `moves` */
    pp_recorder *recorder; /* NULL unless the field is kept */
} pp_tile;

/* Computes the set of every state, given those on the faces beyond. The variants differ only in the vector
 * instructions that they are compiled for. */
typedef void pp_kernel(pp_tile *tile);
pp_kernel pp_sweep_rows_portable, pp_sweep_rows_avx2, pp_sweep_rows_avx512;
