/* A sweep in progress. It can be paused between tiles, and several processes can each sweep some slabs
 * of it. */
#pragma once

#include "dp/faces.h"
#include "dp/sweep.h"

typedef enum { PP_TILE_DUE, PP_TILE_SWEPT, PP_TILE_SAVED } pp_tile_state;

typedef _Atomic(pp_face *) pp_mailbox;

typedef struct {
    const pp_convoy *convoy;
    const pp_kernel *kernel;
    pp_tiling tiling;
    pp_packing packing;
    pp_control *control;
    pp_field *field; /* may be NULL */
    pp_arena *arena; /* for the front */
    pp_wait_front *front;

    uint32_t *order;   /* of the tiles that may be due */
    uint8_t *states;   /* by tile: a pp_tile_state */
    pp_mailbox *faces; /* [receiving tile][axis] */
    size_t tiles, due;
    struct pp_sweep_worker **workers; /* each made by its own thread */
    atomic_bool is_torn;              /* a tile failed halfway, so the sweep cannot go on */

    /* Slabs are dealt to the ranks in turn, so a face only ever goes to the rank before. */
    int rank, ranks, slab_axis;
    int32_t slab_tiles; /* their thickness */

    /* Both may be NULL with one rank. The second is called between tiles and while waiting;
     * false halts. */
    void (*send)(void *user, const pp_face *face);
    bool (*look_around)(void *user, pp_fault *fault);
    void *user;
} pp_sweeper;

/* Set the convoy, the control, the field, the arena and the front first. Close it even if this fails. */
bool pp_sweeper_open(pp_sweeper *run, pp_tuning tuning, int rank, int ranks, pp_fault *fault);

/* Sweeps this rank's tiles that are due. Rank 0 has the last of all, which gives the front. */
bool pp_sweeper_run(pp_sweeper *run, pp_fault *fault);

void pp_sweeper_close(pp_sweeper *run);

int pp_rank_of_tile(const pp_sweeper *run, size_t tile);
size_t pp_block_of_tile(const pp_sweeper *run, size_t tile);

/* Puts a face from elsewhere into its box, and owns it from then on. */
void pp_sweeper_deliver(pp_sweeper *run, pp_face *face);
