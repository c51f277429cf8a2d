/* A fleet on planar paths as the bounding-box planner sees it: a diagram of boxes for each two robots that
 * can meet. */
#pragma once

#include "collision/obstacle.h"
#include "core/control.h"
#include "roadmap/track.h"

typedef struct {
    int robot[2];               /* ascending */
    PP_LIST(pp_obstacle) boxes; /* they do not overlap */
    bool has_doubts;
} pp_diagram;

typedef struct {
    int robots;
    pp_world world;
    pp_trace *traces;
    PP_LIST(pp_diagram) diagrams; /* in the order of their robots */
    int32_t *first_meeting;       /* by robot, into the next: the interaction graph */
    int32_t *meetings;            /* diagrams */
    pp_arena arena;
} pp_fleet;

/* Free it even if this fails. */
bool pp_fleet_build(const pp_scene *scene, const pp_track *tracks, pp_control *control, pp_fleet *fleet,
                    pp_fault *fault);
void pp_fleet_free(pp_fleet *fleet);

/* Which of a diagram's two robots this one is. */
static inline int pp_side_in(const pp_diagram *diagram, int robot) { return diagram->robot[1] == robot; }

/* The smaller of the two robots' radii. */
static inline double pp_diagram_scale(const pp_fleet *fleet, const pp_diagram *diagram) {
    return pp_least(fleet->world.bodies[diagram->robot[0]].reach,
                    fleet->world.bodies[diagram->robot[1]].reach);
}

/* Marks a box that is not solid, and those of about its size or more within so many of its widths. */
void pp_diagram_doubt(pp_diagram *diagram, size_t box, double widths);

/* Splits the marked boxes. Sets `did` if there were any. */
bool pp_diagram_refine(const pp_fleet *fleet, pp_diagram *diagram, const pp_task *task, bool *did);
