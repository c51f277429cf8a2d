/* The grid of the free-space method: choosing one, and refusing one that cannot fit. */
#include "api/free_job.h"

#include "core/format.h"
#include "dp/values.h"

enum { DEFAULT_DIRECTIONS = 16, DIRECTIONS_FOR_THREE = 8 };

/* The least round spacing above another: 1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.25 and 8 in each decade. */
static double next_coarser(double spacing) {
    static const double digits[] = {1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.25, 8, 10, 12.5};
    double power = pow(10, floor(log10(spacing)));
    const double *digit = digits;
    while (*digit * power <= spacing * (1 + 1e-9)) digit++;
    return pp_tidy_sum(*digit * power);
}

static double next_finer(double spacing) { return next_coarser(spacing * 0.7); }

static int directions_of(const pp_job *job) {
    return job->options.directions > 0          ? job->options.directions
           : job->model->scene->robot_count < 3 ? DEFAULT_DIRECTIONS
                                                : DIRECTIONS_FOR_THREE;
}

/* Each stored cost-to-go is held once as it is, and once more, compressed, while the file is built. */
static double bytes_needed(const pp_job *job, const pp_walls *walls, double spacing, pp_joint_grid *grid) {
    if (!pp_lay_grid(walls, spacing, directions_of(job), grid)) return INFINITY;
    double copies = job->options.keep == PP_KEEP_FIELD ? 2.0 * pp_weight_vectors(job) - 1 : 0;
    return pp_iteration_bytes(walls->scene, grid) + copies * sizeof(float) * pp_grid_states(grid);
}

static bool fits(const pp_job *job, const pp_walls *walls, double spacing, double most_states,
                 pp_joint_grid *grid) {
    return bytes_needed(job, walls, spacing, grid) <= (double)job->control.memory_limit &&
           pp_grid_states(grid) <= most_states;
}

static bool refuse(const pp_job *job, const pp_walls *walls, double spacing) {
    pp_joint_grid grid;
    double bytes = bytes_needed(job, walls, spacing, &grid), coarser = spacing;
    char need[128] = "has too many nodes to count", remedy[64] = "no --grid would fit; allow more memory";
    if (isfinite(bytes))
        pp_format(need, sizeof need, "has %.3g states and needs about %s", pp_grid_states(&grid),
                  pp_bytes_text(bytes).text);
    while (coarser < PP_MAX_MAGNITUDE && !fits(job, walls, coarser, INFINITY, &grid))
        coarser = next_coarser(coarser);
    if (coarser < PP_MAX_MAGNITUDE) pp_format(remedy, sizeof remedy, "--grid %g would fit", coarser);
    return pp_fail(job->fault, PP_FAULT_TOO_LARGE, "%s: a grid of %g m %s, and there is %s of memory; %s",
                   walls->scene->sources->name, spacing, need,
                   pp_bytes_text((double)job->control.memory_limit).text, remedy);
}

/* Some seconds' worth. */
static double default_states(const pp_job *job) {
    static const double by_robots[] = {1e6, 1e7, 4e6};
    return by_robots[job->model->scene->robot_count - 1];
}

/* Half the smallest robot's reach, or a step of dt; and finer while that takes no time. */
static double wanted_spacing(const pp_job *job, const pp_walls *walls) {
    const pp_scene *scene = walls->scene;
    const double quick_states = scene->robot_count == 1 ? 4e4 : 4e5;
    double spacing = next_coarser(pp_scene_smallest_reach(scene) / 2.5), fastest = 0;
    for (int i = 0; i < scene->robot_count; i++) fastest = pp_most(fastest, scene->robots[i].speed);
    if (job->options.dt > 0 || scene->dt > 0) spacing = pp_least(spacing, fastest * job->model->dt);
    pp_joint_grid grid;
    while (spacing > scene->tolerance && fits(job, walls, next_finer(spacing), quick_states, &grid))
        spacing = next_finer(spacing);
    return spacing;
}

bool pp_choose_grid(const pp_job *job, const pp_walls *walls, pp_joint_grid *grid) {
    if (job->options.grid > 0)
        return fits(job, walls, job->options.grid, INFINITY, grid) || refuse(job, walls, job->options.grid);
    double wanted = wanted_spacing(job, walls), spacing = wanted;
    while (!fits(job, walls, spacing, default_states(job), grid))
        if ((spacing = next_coarser(spacing)) > PP_MAX_MAGNITUDE) return refuse(job, walls, wanted);
    return true;
}

bool pp_refine_grid(const pp_job *job, const pp_walls *walls, pp_joint_grid *grid) {
    pp_joint_grid finer;
    if (job->options.grid > 0 || grid->spacing < walls->scene->tolerance ||
        !fits(job, walls, next_finer(grid->spacing), 4 * default_states(job), &finer))
        return false;
    *grid = finer;
    return true;
}
