/* One thread's workspace: the tile that it is sweeping. A tile reads nothing but the faces handed to it. */
#pragma once

#include "dp/masks.h"
#include "dp/sets.h"
#include "dp/vectors.h"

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
typedef struct pp_face pp_face;

typedef struct {
    PP_LIST(uint64_t) masks;
    PP_LIST(uint32_t) ids, sets;
} pp_face_draft;

typedef struct {
    const pp_tiling *tiling;
    int32_t origin[PP_MAX_AXES], extent[PP_MAX_AXES];
    uint32_t *ids; /* each state's set */
    pp_masks masks;
    pp_sets sets;
    pp_joint_move *moves;
    uint32_t *move_of; /* by `waiting`: where it last stood in `moves` */
    pp_face_draft face_draft;
    pp_recorder *recorder; /* NULL unless the field is kept */
} pp_tile;

/* The inner loops, for one instruction set. */
typedef struct {
    /* Fills the layer past the tile's last on an axis. This uses up the face. */
    void (*import_face)(pp_tile *tile, int axis, pp_face *face);
    /* Computes the set of every state, given those on the faces beyond. */
    void (*sweep)(pp_tile *tile);
    /* The tile's first layer on an axis, to be freed. Call for rising axes. */
    pp_face *(*export_face)(pp_tile *tile, int axis, pp_fault *fault);
} pp_kernel;

extern const pp_kernel pp_kernel_portable, pp_kernel_avx2, pp_kernel_avx512;
