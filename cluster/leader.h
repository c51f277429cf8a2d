/* A sweep on paths that may take long: it writes checkpoints, and the ranks of a cluster share it. */
#pragma once

#include "cluster/checkpoint.h"
#include "dp/sweep.h"

typedef struct {
    pp_tuning tuning;
    int threads; /* these two as the user gave them: 0 leaves each rank its own */
    size_t memory_limit;
    const pp_checkpoints *checkpoints; /* may be NULL */
    int group;

    /* These are added to. */
    double face_bytes;     /* that went between ranks */
    double resumed_states; /* about how many a checkpoint had */
} pp_long_sweep;

/* As pp_sweep. */
bool pp_lead_sweep(pp_long_sweep *plan, const pp_convoy *convoy, pp_control *control, pp_field *field,
                   pp_arena *arena, pp_wait_front *front, pp_fault *fault);
