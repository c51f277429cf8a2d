/* The free-space method. */
#pragma once

#include "api/job.h"
#include "collision/walls.h"

/* Fails with what the method cannot take. */
bool pp_suits_free_space(const pp_scene *scene, pp_fault *fault);

/* Checks the options, and sets the aim. */
bool pp_accept_free_space(pp_job *job, const pp_scene *scene);

/* Needs a front of one factor. After a stop it holds what was found. */
bool pp_plan_in_free_space(pp_job *job);

static inline int pp_weight_vectors(const pp_job *job) {
    return job->options.weights ? PP_MAX(job->options.weight_vector_count, 1) : 1;
}

/* ---- free_grid.c ---- */

bool pp_choose_grid(const pp_job *job, const pp_walls *walls, pp_joint_grid *grid);

/* False if the grid was the user's choice, or a finer one would take long. */
bool pp_refine_grid(const pp_job *job, const pp_walls *walls, pp_joint_grid *grid);
