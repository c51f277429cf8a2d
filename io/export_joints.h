/* Arms' joints in exports. */
#pragma once

#include "roadmap/timeline.h"

#include <stdio.h>

/* The robots `first` to `end - 1` of one strategy, at every `step` seconds. */
typedef struct {
    const pp_scene *scene;
    const pp_track *tracks;
    const pp_front *front;
    const int *rows;
    const pp_timeline *timelines;
    double dt, step;
    int first, end;
    double makespan; /* of the whole scene */
    int64_t count;   /* of samples; the last is at or after the makespan */
} pp_sampling;

static inline double pp_sample_time(const pp_sampling *samples, int64_t index) {
    return pp_loss_of_cost(index * PP_COST_SCALE, samples->step);
}

/* The same, but never a rounding error short of the makespan. */
static inline double pp_sample_moment(const pp_sampling *samples, int64_t index) {
    double time = pp_sample_time(samples, index);
    return index + 1 == samples->count ? pp_most(time, samples->makespan) : time;
}

/* A CSV column for each distinct name of a joint that a path drives. Ends with free(columns.items). */
typedef PP_LIST(const char *) pp_joint_columns;

bool pp_find_joint_columns(const pp_scene *scene, int first, int end, pp_joint_columns *columns,
                           pp_fault *fault);

/* These begin each cell with a comma. `others` are the other columns' names, with commas between them: a
 * joint that has one of those is headed "joint NAME". */
void pp_write_joint_header(const pp_joint_columns *columns, const char *others, FILE *out);
void pp_write_joint_cells(const pp_joint_columns *columns, const pp_robot *robot, double own_time, FILE *out);

/* One arm's JointTrajectory message as YAML, up to its own arrival. */
bool pp_export_moveit(const pp_sampling *samples, FILE *out, pp_fault *fault);

/* Every joint's position, velocity, acceleration and effort, as CSV. */
bool pp_export_dynamics(const pp_sampling *samples, FILE *out, pp_fault *fault);
