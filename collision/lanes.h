/* Robots without a shape are points on their roadmap. They conflict when they come to the same point: at a
 * node, or anywhere along an edge. */
#pragma once

#include "collision/table.h"
#include "roadmap/track.h"

static inline bool pp_is_lane_point(const pp_robot *robot) {
    return robot->roadmap && robot->shape.kind == PP_SHAPE_NONE;
}

/* Is this the rule for robots a and b? */
static inline bool pp_meet_on_lanes(const pp_scene *scene, int a, int b) {
    const pp_robot *first = &scene->robots[a], *second = &scene->robots[b];
    return first->roadmap == second->roadmap && (pp_is_lane_point(first) || pp_is_lane_point(second));
}

bool pp_lane_motions_meet(const pp_motion *a, const pp_motion *b);

/* Do they share any point, whatever their timing? */
bool pp_lane_motions_overlap(const pp_motion *a, const pp_motion *b);

/* A track's moves by the lanes and nodes that they touch. */
typedef struct {
    int32_t *first, *moves;
} pp_lane_index;

bool pp_lane_index_build(const pp_track *track, pp_arena *arena, pp_lane_index *index, pp_fault *fault);

/* Appends to `runs` the moves of `other` that meet a motion. */
bool pp_lane_row(const pp_motion *motion, const pp_track *other, const pp_lane_index *index,
                 pp_run_list *runs, pp_fault *fault);
