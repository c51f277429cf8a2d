/* The way that a robot takes, without its waits: what an axis of a coordination diagram measures. */
#pragma once

#include "viz/subject.h"

/* Slot 2k waits after k advances and slot 2k + 1 is the next advance, so on a path slots are moves. */
typedef struct {
    const pp_track *track;
    int32_t advances;
    int32_t *moves; /* by slot; NULL if the robot cannot reach its goal */
    double *times;  /* seconds of travel after each number of advances */
} pp_itinerary;

static inline int32_t pp_slot_count(const pp_itinerary *way) { return 2 * way->advances + 1; }

/* The way of a plan that pp_timeline_build has accepted. */
bool pp_itinerary_of_plan(const pp_track *track, const pp_keyframe *keys, size_t count, pp_arena *arena,
                          pp_itinerary *way, pp_fault *fault);

/* A cheapest way to the goal with nobody else about. */
bool pp_unhindered_itinerary(const pp_track *track, pp_arena *arena, pp_itinerary *way, pp_fault *fault);

bool pp_itineraries_equal(const pp_itinerary *a, const pp_itinerary *b);

/* The robot's plan in one row of its factor. */
static inline const pp_keyframe *pp_robot_plan(const pp_front *front, int robot, int row, size_t *count) {
    return pp_factor_plan(&front->factors[front->factor_of[robot]], row, front->member_of[robot], count);
}

/* Names the nodes that a roadmap robot passes, along the top of the panel or, if `upright`, its
 * right side. */
void pp_draw_waypoints(const pp_panel *panel, const pp_roadmap *map, const pp_itinerary *way, bool upright);
