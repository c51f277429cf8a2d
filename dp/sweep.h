/* The backward sweep on fixed paths: the minimal set of every state of one group. */
#pragma once

#include "core/field.h"
#include "dp/holds.h"
#include "dp/vectors.h"

/* How to sweep. No set depends on it. */
typedef struct {
    pp_vectors vectors;
    int tile_states; /* 0: to suit the space */
} pp_tuning;

pp_tuning pp_default_tuning(void);

/* The start state's minimal set: the steps that each member waits, as [row][member] in lexicographic order. A
 * robot whose waiting is free counts none. */
typedef struct {
    int size;
    uint32_t *waits;
} pp_wait_front;

/* `field` may be NULL. Otherwise free it, even if this fails. */
bool pp_sweep(const pp_convoy *convoy, pp_tuning tuning, pp_control *control, pp_field *field,
              pp_arena *arena, pp_wait_front *front, pp_fault *fault);

/* About the most memory that sweeping would take on one rank; INFINITY if no amount would do. */
double pp_sweep_bytes(int members, const double *positions, int threads, bool keep_field, int ranks);
