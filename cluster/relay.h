/* The faces that cross from one rank's slabs to those of the rank before. */
#pragma once

#include "cluster/cluster.h"
#include "dp/sweeper.h"

typedef struct {
    pp_sweeper sweeper;
    const pp_cluster *cluster;                  /* NULL for a process by itself */
    bool (*heed)(void *owner, pp_fault *fault); /* called often, by one thread at a time; false halts */
    void *owner;
    atomic_flag is_busy;
    bool has_all_faces;
    atomic_size_t sent_bytes;
} pp_relay;

/* Sweeps until this rank's tiles are done, or it is halted. */
bool pp_relay_run(pp_relay *relay, pp_fault *fault);

/* After each run, on every rank: takes the faces that are still on their way. Others must have been told to
 * stop. */
void pp_relay_settle(pp_relay *relay);
