/* One call of pp_solve, as its stages see it. */
#pragma once

#include "api/result.h"
#include "cluster/checkpoint.h"

typedef struct {
    pp_options options;
    pp_method method; /* PP_METHOD_AUTO until the groups are known */
    pp_solver solver; /* PP_SOLVER_AUTO if files take its place */
    pp_aim aim;
    pp_ways_kind ways;   /* what free robots are to be given */
    bool blames_any_way; /* no other ways would give them a plan */
    bool keeps_field;
    pp_checkpoints checkpoints;
    pp_control control;
    pp_model *model;
    pp_solution *solution;
    pp_fault *fault;
} pp_job;

/* One empty factor for each group. Where there are no groups, all robots form one. */
bool pp_start_front(pp_job *job);

/* ---- admission.c: a refusal gives the memory that a sweep would need, and a dt that would fit ---- */

/* Before the tracks are built, for a dt so fine that even the tables would be costly. */
bool pp_admit_early(pp_job *job, const pp_scene *scene, double dt);

bool pp_sweeps_fit(const pp_job *job, bool *fits);

/* Where it can show the scene infeasible, it does that instead of
 * failing. */
bool pp_admit_sweeps(pp_job *job);

/* ---- sweep_job.c and search_job.c: these fill the front's factors, or make the solution infeasible ---- */

bool pp_sweep_groups(pp_job *job);
bool pp_sweep_into_front(pp_job *job, int group);

/* After a stop the factors hold what was found. */
bool pp_search_groups(pp_job *job);

/* Do these robots have a plan if the others are taken away? */
bool pp_sweep_has_plan(pp_job *job, const pp_group *robots, bool *has_plan);
bool pp_search_has_plan(pp_job *job, const pp_group *robots, bool *has_plan);

bool pp_all_on_paths(const pp_scene *scene, const pp_group *group);

/* ---- checkpoint_job.c ---- */

/* Checks the options, and with `resume` that what is there is of this run. */
bool pp_accept_checkpoints(pp_job *job, const pp_scene *scene);

/* ---- schedule_job.c ---- */

static inline bool pp_job_schedules(const pp_job *job) {
    return job->method == PP_METHOD_START_TIMES || job->method == PP_METHOD_TIME_SCALING;
}

/* Checks the options of the scheduling methods, and finds the solver before any work is done. */
bool pp_accept_scheduling(pp_job *job, const pp_scene *scene);

/* Needs only the tracks, and a front of one factor. */
bool pp_schedule_robots(pp_job *job);

/* ---- boxes_job.c ---- */

/* Fails with what the bounding-box method cannot take. */
bool pp_suits_boxes(const pp_scene *scene, pp_fault *fault);

bool pp_accept_boxes(pp_job *job, const pp_scene *scene);

/* Needs only the tracks. It finds the groups, and starts the front afresh. */
bool pp_plan_by_boxes(pp_job *job);

/* ---- ways_job.c ---- */

/* Once the method is accepted. */
bool pp_accept_ways(pp_job *job, const pp_scene *scene);

/* Checks a scene against its workspace, and exchanges it for one with the ways that the job needs, unless a
 * goal is walled off. With free robots, a dt of 0 is replaced by one that suits their shortest paths. */
bool pp_prepare_workspace(pp_job *job, pp_scene **scene, double *dt);

/* Adds to the reason of an infeasible solution that other ways might have a plan. */
void pp_qualify_blame(pp_job *job);

/* ---- blame.c: each makes the solution infeasible, with a reason ---- */

/* If it is plain without solving: a goal out of reach, or robots that overlap at their starts or goals. */
void pp_blame_obvious(pp_job *job);

/* If two robots of the group rule out any plan by themselves. */
bool pp_blame_pair(pp_job *job, const pp_group *group);

/* For a group that has no plan. Names as few of its robots as can be. */
bool pp_blame_group(pp_job *job, const pp_group *group);

void pp_blame_walls(pp_job *job, const pp_robot *robot);
void pp_blame_priorities(pp_job *job, int waiter, int leader);

void pp_blame_overlap(pp_job *job, const int robots[2], bool at_starts);
void pp_blame_for_boxes(pp_job *job, const pp_group *robots);
