/* The free-space method: what it takes, and its plans as a solution. */
#include "api/free_job.h"

#include "core/format.h"
#include "dp/values.h"
#include "dp/walk.h"

enum { MOST_WEIGHT_VECTORS = 1000 };

bool pp_suits_free_space(const pp_scene *scene, pp_fault *fault) {
    for (const pp_robot *robot = scene->robots; robot < scene->robots + scene->robot_count; robot++) {
        if (!robot->is_free)
            return pp_fail_at(
                fault, robot->place,
                "robot '%s' does not move freely; --method free-space needs a workspace, and robots "
                "with only a start and a goal. Use --method search",
                robot->name);
        if (robot->moving_rate != PP_RATE_SCALE || robot->waiting_rate != PP_RATE_SCALE ||
            scene->goal_wait_free)
            return pp_fail_at(
                fault, robot->place,
                "the loss of robot '%s' is not its arrival time, as --method free-space needs; remove "
                "%s, or use --method search",
                robot->name, scene->goal_wait_free ? "goal_wait" : "its rates");
    }
    return scene->robot_count <= PP_MAX_FREE_ROBOTS ||
           pp_fail_at(fault, scene->robots[PP_MAX_FREE_ROBOTS].place,
                      "there are %d robots, and --method free-space takes at most %d; use --method search",
                      scene->robot_count, PP_MAX_FREE_ROBOTS);
}

static bool accept_weights(pp_job *job, const pp_scene *scene) {
    pp_options one = job->options;
    for (int k = 0; one.weights && k < pp_weight_vectors(job); k++, one.weights += one.weight_count) {
        double greatest = 0;
        if (!pp_accept_weights(&one, scene, &job->solution->front.arena, &job->aim.weights, job->fault))
            return false;
        for (int i = 0; i < scene->robot_count; i++) greatest = pp_most(greatest, one.weights[i]);
        if (greatest < 1e-9 || greatest > 1e9)
            return pp_fail(
                job->fault, PP_FAULT_INPUT,
                "the greatest weight is %g, and --method free-space takes 1e-9 to 1e9; scale them all",
                greatest);
    }
    return true;
}

bool pp_accept_free_space(pp_job *job, const pp_scene *scene) {
    const pp_options *options = &job->options;
    if ((options->objective != PP_OBJECTIVE_PARETO && options->objective != PP_OBJECTIVE_WEIGHTED &&
         (options->objective != PP_OBJECTIVE_SUM || options->weights)) ||
        options->epsilon > 0 || options->priorities)
        return pp_fail(
            job->fault, PP_FAULT_INPUT,
            "--method free-space lowers the sum of arrival times, or with --weights their weighted sum; for "
            "another --objective, --epsilon or --priorities, use --method search");
    if (options->weight_vector_count < 0 || options->weight_vector_count > MOST_WEIGHT_VECTORS)
        return pp_fail(job->fault, PP_FAULT_INPUT, "there are %d vectors of weights, and the limit is %d",
                       options->weight_vector_count, MOST_WEIGHT_VECTORS);
    if (!pp_suits_free_space(scene, job->fault) || !accept_weights(job, scene)) return false;
    job->aim.kind = options->weights ? PP_AIM_WEIGHTED : PP_AIM_SUM;
    if (pp_weight_vectors(job) > 1) job->aim = (pp_aim){.kind = PP_AIM_PARETO};
    job->solution->aim = job->aim;
    return true;
}

/* What one vector of weights led to. */
typedef struct {
    double weights[PP_MAX_FREE_ROBOTS];
    pp_walk walk;
    pp_costs costs;
} sample;

typedef struct {
    pp_job *job;
    pp_walls walls;
    pp_lattices *lattices;
    pp_arena arena, grid_arena;
    sample *samples; /* none is as good as another for every robot */
    int count;
} sampler;

static void drop_costs(sampler *run, sample *own) {
    pp_control_refund(&run->job->control, own->costs.bytes);
    pp_costs_free(&own->costs);
}

static void drop(sampler *run, sample *own) {
    drop_costs(run, own);
    pp_walk_free(&own->walk);
}

static bool is_as_good(const sample *own, const sample *other) {
    for (int i = 0; i < PP_MAX_FREE_ROBOTS; i++)
        if (own->walk.arrivals[i] > other->walk.arrivals[i]) return false;
    return true;
}

static void keep_if_minimal(sampler *run, sample *next) {
    int kept = 0;
    for (int k = 0; k < run->count; k++)
        if (is_as_good(&run->samples[k], next)) {
            drop(run, next);
            return;
        }
    for (int k = 0; k < run->count; k++)
        if (is_as_good(next, &run->samples[k]))
            drop(run, &run->samples[k]);
        else
            run->samples[kept++] = run->samples[k];
    run->samples[kept] = *next;
    run->count = kept + 1;
}

static bool take_sample(sampler *run, int vector) {
    pp_job *job = run->job;
    const pp_joint_grid *grid = &run->lattices->grid;
    sample next = {0};
    pp_law law = {.walls = &run->walls, .grid = grid};
    for (int i = 0; i < grid->robots; i++)
        next.weights[i] = job->options.weights ? job->options.weights[vector * grid->robots + i] : 1;
    pp_law_weights(next.weights, grid->robots, law.weights);
    bool ok = pp_iterate_values(run->lattices, law.weights, pp_best_vectors(), &job->control, &next.costs,
                                &job->solution->laws.updates, job->fault);
    memcpy(law.costs.count, grid->sides, sizeof grid->sides);
    law.costs.values = next.costs.values;
    ok = ok && pp_follow_law(&law, &job->control, &next.walk, job->fault);
    if (job->options.keep != PP_KEEP_FIELD) drop_costs(run, &next);
    if (ok && isfinite(next.walk.estimate))
        keep_if_minimal(run, &next);
    else
        drop(run, &next);
    return ok;
}

/* Whether the grid holds a plan does not depend on the weights. */
static bool take_samples(sampler *run) {
    pp_job *job = run->job;
    pp_joint_grid *grid = &job->solution->laws.grid;
    if (!pp_choose_grid(job, &run->walls, grid)) return false;
    do {
        pp_arena_free(&run->grid_arena);
        job->solution->states = pp_grid_states(grid);
        if (!pp_lattices_build(&run->walls, grid, &job->control, &run->grid_arena, run->lattices,
                               job->fault) ||
            !take_sample(run, 0))
            return false;
    } while (run->count == 0 && pp_refine_grid(job, &run->walls, grid));
    if (run->count == 0) {
        char names[400] = "";
        pp_scene_append_names(run->walls.scene, (int[]){0, 1, 2}, grid->robots, names, sizeof names);
        return pp_fail(
            job->fault, PP_FAULT_STOPPED,
            "a grid of %g m holds no plan for %s; a gap may be narrower than that, so try a finer --grid",
            grid->spacing, names);
    }
    for (int vector = 1; vector < pp_weight_vectors(job); vector++)
        if (!take_sample(run, vector)) return false;
    return true;
}

static int by_arrivals(const void *a, const void *b) {
    const double *x = ((const sample *)a)->walk.arrivals, *y = ((const sample *)b)->walk.arrivals;
    int i = 0;
    while (i + 1 < PP_MAX_FREE_ROBOTS && x[i] == y[i]) i++;
    return (x[i] > y[i]) - (x[i] < y[i]);
}

static bool publish(sampler *run, pp_fault *fault) {
    pp_solution *solution = run->job->solution;
    pp_front *front = &solution->front;
    pp_laws *laws = &solution->laws;
    size_t robots = (size_t)front->robot_count, plans = (size_t)run->count * robots;
    qsort(run->samples, (size_t)run->count, sizeof *run->samples, by_arrivals);
    if (!PP_NEW(&front->arena, front->first_footstep, plans + 1, fault)) return false;
    int64_t *first = front->first_footstep;
    for (size_t k = 0; k < plans; k++)
        first[k + 1] = first[k] + (int64_t)run->samples[k / robots].walk.steps[k % robots].count;
    if (!PP_NEW(&front->arena, front->footsteps, (size_t)first[plans], fault) ||
        !PP_NEW(&front->arena, front->factors->losses, plans, fault) ||
        !PP_NEW(&front->arena, laws->weights, plans, fault) ||
        !PP_NEW(&front->arena, laws->estimates, run->count, fault) ||
        (run->samples->costs.values && !PP_NEW(&front->arena, laws->costs, run->count, fault)))
        return false;
    for (size_t k = 0; k < plans; k++) {
        const sample *own = &run->samples[k / robots];
        memcpy(front->footsteps + first[k], own->walk.steps[k % robots].items,
               (size_t)(first[k + 1] - first[k]) * sizeof(pp_footstep));
        front->factors->losses[k] = own->walk.arrivals[k % robots];
        laws->weights[k] = own->weights[k % robots];
        laws->estimates[k / robots] = own->walk.estimate;
    }
    for (int row = 0; laws->costs && row < run->count; row++) {
        laws->costs[row] = run->samples[row].costs;
        run->samples[row].costs = (pp_costs){0};
    }
    front->factors->size = run->count;
    solution->status = PP_STATUS_FEASIBLE;
    return true;
}

static bool blame_starts(pp_job *job, const pp_walls *walls) {
    const pp_robot *robots = walls->scene->robots;
    for (int a = 0; a < walls->scene->robot_count; a++)
        for (int b = a + 1; b < walls->scene->robot_count; b++) {
            const pp_vec2 start = pp_sub2(robots[b].start_point, robots[a].start_point),
                          goal = pp_sub2(robots[b].goal_point, robots[a].goal_point);
            double depth = walls->world.clearance - walls->world.rounding - robots[a].goal_radius -
                           robots[b].goal_radius;
            bool at_starts = pp_slides_collide(&walls->world, a, b, start, start);
            pp_world roomier = walls->world;
            roomier.clearance = depth;
            if (!at_starts && !pp_slides_collide(&roomier, a, b, goal, goal)) continue;
            pp_blame_overlap(job, (int[]){a, b}, at_starts);
            return true;
        }
    return false;
}

bool pp_plan_in_free_space(pp_job *job) {
    sampler run = {.job = job};
    bool ok = pp_walls_build(job->model->scene, &run.arena, &run.walls, job->fault) &&
              PP_NEW(&run.arena, run.lattices, 1, job->fault) &&
              PP_NEW(&run.arena, run.samples, pp_weight_vectors(job), job->fault) &&
              (blame_starts(job, &run.walls) || take_samples(&run));
    if (run.count > 0 && !publish(&run, job->fault)) ok = false;
    for (int k = 0; k < run.count; k++) drop(&run, &run.samples[k]);
    pp_arena_free(&run.grid_arena);
    pp_arena_free(&run.arena);
    return ok;
}
