/* A robot's best ways to its goal with nobody else about. */
#pragma once

#include "roadmap/track.h"

/* A track's moves backwards. Starts zeroed, and serves the next track too if that shares the moves. */
typedef struct {
    const pp_move *moves;
    int32_t *first; /* by position */
    struct pp_arrival {
        int32_t from, move;
    } * arrivals;
    int32_t *queue;
    int64_t common_cost; /* of every move but the waits; -1 if they differ */
    pp_arena arena;
} pp_arrivals;

/* Fills track->unhindered and track->moves_left. */
bool pp_find_unhindered(pp_track *track, pp_arrivals *backwards, pp_arena *arena, pp_fault *fault);
