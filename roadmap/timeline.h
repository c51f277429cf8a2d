/* A plan in continuous time: what the verifier, the exports and the pictures follow. */
#pragma once

#include "core/front.h"
#include "roadmap/track.h"

typedef struct {
    double begin, end; /* seconds */
    pp_motion motion;
} pp_span;

typedef struct {
    /* Without gaps from time 0. The last one rests at the goal and never ends. */
    pp_span *spans;
    int count;
    int64_t cost;
} pp_timeline;

typedef PP_LIST(int32_t) pp_move_list;

/* Appends the keyframes of a plan that is given as every `stride`th of some moves, and adds up its cost. */
bool pp_plan_from_moves(const pp_track *track, const int32_t *moves, size_t count, size_t stride,
                        pp_keyframes *keys, int64_t *cost, pp_fault *fault);

/* Fails with an input fault if the keyframes do not lead from start to goal by the track's moves. */
bool pp_timeline_build(const pp_track *track, const pp_keyframe *keys, size_t key_count, double dt,
                       pp_arena *arena, pp_timeline *timeline, pp_fault *fault);

/* The move that a valid plan makes in a step; after its end, the wait at the goal. */
const pp_move *pp_plan_move(const pp_track *track, const pp_keyframe *keys, size_t key_count, int32_t step);

/* For a robot of a front that is timed. Fails with an input fault unless it gets from start to goal at a pace
 * that it may have. Of footsteps only the times are checked, and of a scale only that it is above 0. */
bool pp_timeline_of_timed(const pp_front *front, int row, int robot, const pp_track *track, pp_arena *arena,
                          pp_timeline *timeline, pp_fault *fault);

/* Every robot's timeline in one strategy. */
pp_timeline *pp_strategy_timelines(const pp_front *front, const int *rows, const pp_track *tracks, double dt,
                                   pp_arena *arena, pp_fault *fault);

static inline double pp_timeline_arrival(const pp_timeline *timeline) {
    return timeline->spans[timeline->count - 1].begin;
}

/* The part of a span's motion between two times. */
pp_motion pp_span_part(const pp_span *span, double begin, double end);

/* The span that holds a time; where two meet, the later. */
const pp_span *pp_timeline_span(const pp_timeline *timeline, double time);

/* Where the robot is at a time, as a motion that stands still. */
pp_motion pp_timeline_at(const pp_timeline *timeline, double time);

static inline pp_pose pp_timeline_pose(const pp_timeline *timeline, double time) {
    const pp_motion still = pp_timeline_at(timeline, time);
    return pp_motion_pose(&still, 0);
}
