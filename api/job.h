/* One call of pp_solve, as its stages see it. */
#pragma once

#include "api/result.h"

typedef struct {
    pp_options options;
    pp_aim aim;
    bool keeps_field;
    pp_control control;
    pp_model *model;
    pp_solution *solution;
    pp_fault *fault;
} pp_job;

/* Would sweeping these groups with steps of dt fit in memory? Needs no tracks. */
bool pp_sweep_fits(const pp_job *job, const pp_scene *scene, const pp_group *groups, int group_count,
                   double dt, bool *fits);

/* Fails with the memory that they would need and a dt that would fit. */
bool pp_refuse_sweep(const pp_job *job, const pp_scene *scene, const pp_group *groups, int group_count,
                     double dt);

bool pp_all_on_paths(const pp_scene *scene, const pp_group *group);

/* Finds one group's rows, and fills its field if that is kept. */
bool pp_sweep_group(pp_job *job, int group, pp_findings *found);

/* Do these robots have a plan if the others are taken away? */
bool pp_sweep_has_plan(pp_job *job, const pp_group *robots, bool *has_plan);

/* Looks for what is plain without solving: a goal out of reach, or robots that overlap at their starts or
 * goals. If there is any, the solution becomes infeasible with the reason. */
void pp_blame_obvious(pp_job *job);

/* Looks for two robots of the group that rule out any plan by themselves. If there are, the solution becomes
 * infeasible with the reason. */
bool pp_blame_pair(pp_job *job, const pp_group *group);

/* Makes the solution infeasible, naming as few of the group's robots as can be. */
bool pp_blame_group(pp_job *job, const pp_group *group);
