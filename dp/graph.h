/* A track as the wavefront wants it: with costs reduced to excess, and positions ranked by moves left. */
#pragma once

#include "roadmap/track.h"

typedef struct {
    int32_t from, to; /* places */
    int32_t move;     /* of the track */
    int32_t motion;   /* moves that it adds to the fewest on a cheapest way; may be negative */
    int64_t excess;   /* cost that it adds to the unhindered cost, in the track's excess units */
} pp_arc;

/* A tight arc keeps to a best way. It never leads to a higher place. */
static inline bool pp_arc_is_tight(const pp_arc *arc) { return arc->excess == 0 && arc->motion == 0; }

/* The places are the positions from which the goal can be reached. If waiting at the goal is charged to a
 * robot that leaves again, there is one more: parked, which it enters for good and where waiting is free.
 * Place 0 is where the robot ends. */
typedef struct {
    const pp_track *track;
    int32_t place_count, arc_count;
    int32_t *place_of;    /* by position; -1 if it has none */
    int32_t *position_of; /* by place */
    bool parks;
    bool leaves_for_free; /* parks, and can leave its goal at no cost */

    /* Grouped by `from`, with the best first: a tight one that gets nearer, if there is one. */
    pp_arc *arcs;
    int32_t *first_arc;
} pp_graph;

static inline const pp_arc *pp_best_arc(const pp_graph *graph, int32_t place) {
    return &graph->arcs[graph->first_arc[place]];
}

bool pp_graph_build(const pp_track *track, pp_arena *arena, pp_graph *graph, pp_fault *fault);
