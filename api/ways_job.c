/* Scenes with a workspace: checking them, and giving their free robots paths or roadmaps. */
#include "api/free_job.h"

#include "collision/shortest.h"
#include "collision/sidings.h"
#include "collision/workspace_check.h"
#include "core/format.h"
#include "roadmap/step.h"

static bool refuse_own_times(const pp_scene *scene, const pp_zones *zones, pp_fault *fault) {
    for (int k = 0; k < zones->count; k++)
        for (int side = 0; side < 2; side++) {
            const pp_robot *robot = &scene->robots[zones->items[k].robot[side]];
            if (robot->is_free)
                return pp_fail_at(
                    fault, zones->items[k].place,
                    "robot '%s' moves freely, so it has no own time to name here; give it a path",
                    robot->name);
        }
    return true;
}

bool pp_accept_ways(pp_job *job, const pp_scene *scene) {
    const pp_options *options = &job->options;
    const bool is_free = job->method == PP_METHOD_FREE_SPACE,
               needs_paths = job->method == PP_METHOD_BOXES || pp_job_schedules(job) || options->priorities;
    if (options->on != PP_ON_AUTO && (is_free || !pp_scene_has_free_robots(scene)))
        return pp_fail(job->fault, PP_FAULT_INPUT, "--on gives free robots their ways, and %s; remove it",
                       is_free ? "--method free-space needs none" : "the scene has no such robot");
    if (options->on == PP_ON_ROADMAP && needs_paths)
        return pp_fail(job->fault, PP_FAULT_INPUT, "%s%s is for fixed paths; use --on paths",
                       options->priorities ? "--priorities" : "--method ",
                       options->priorities ? "" : pp_method_name(job->method));
    job->ways = is_free || !pp_scene_has_free_robots(scene) ? PP_NO_WAYS
                : needs_paths || options->on == PP_ON_PATHS ? PP_WAYS_PATHS
                                                            : PP_WAYS_ROADMAP;
    return refuse_own_times(scene, &scene->conflicts, job->fault) &&
           refuse_own_times(scene, &scene->rules, job->fault);
}

typedef struct {
    pp_walls walls;
    pp_way *ways; /* by robot */
    double dt;
    pp_arena arena;
} layer;

static bool lay_path(void *job, const pp_task *task) {
    const layer *run = job;
    const pp_robot *robot = &run->walls.scene->robots[task->index];
    pp_way *way = &run->ways[task->index];
    pp_polyline line = {0};
    bool ok =
        !robot->is_free || (pp_shortest_way(&run->walls, (int)task->index, robot->start_point,
                                            (pp_disc){robot->goal_point, robot->goal_radius}, task, &line) &&
                            PP_APPEND(way->nodes, line.items, line.count, task->fault));
    way->goal = (int32_t)line.count - 1;
    free(line.items);
    return ok;
}

static bool lay_roadmap(void *job, const pp_task *task) {
    const layer *run = job;
    pp_way_free(&run->ways[task->index]);
    return !run->walls.scene->robots[task->index].is_free ||
           pp_lay_roadmap(&run->walls, (int)task->index, run->dt, task, &run->ways[task->index]);
}

static bool blame_walls(pp_job *job, const layer *run) {
    for (int i = 0; i < run->walls.scene->robot_count; i++)
        if (run->walls.scene->robots[i].is_free && run->ways[i].nodes.count == 0) {
            pp_blame_walls(job, &run->walls.scene->robots[i]);
            return true;
        }
    return false;
}

/* The scheduling methods would only find that no order works, and blame the paths. */
static void blame_starts(pp_job *job, const pp_walls *walls) {
    const pp_robot *robots = walls->scene->robots;
    for (int a = 0; a < walls->scene->robot_count; a++)
        for (int b = a + 1; robots[a].is_free && b < walls->scene->robot_count; b++) {
            const pp_vec2 offset = pp_sub2(robots[b].start_point, robots[a].start_point);
            if (!robots[b].is_free || !pp_slides_collide(&walls->world, a, b, offset, offset)) continue;
            job->model->scene = walls->scene;
            pp_blame_overlap(job, (int[]){a, b}, true);
            return;
        }
}

/* The paths come first for every method: they prove a goal walled off, and show what dt suits. */
static bool lay_ways(pp_job *job, layer *run, pp_scene **made) {
    const pp_scene *scene = run->walls.scene;
    const size_t robots = (size_t)scene->robot_count;
    if (!pp_parallel_for(&job->control, "finding shortest paths", robots, lay_path, run, job->fault))
        return false;
    if (blame_walls(job, run)) return true;
    if (pp_job_schedules(job)) blame_starts(job, &run->walls);
    pp_scene *on_paths = pp_scene_on_ways(scene, PP_WAYS_PATHS, run->ways, job->fault);
    bool ok = on_paths && (run->dt > 0 || pp_choose_dt(on_paths, &run->dt, job->fault));
    run->walls.scene = on_paths;
    if (ok && job->ways == PP_WAYS_PATHS) *made = pp_scene_share(on_paths);
    if (ok && job->ways == PP_WAYS_ROADMAP)
        ok = pp_parallel_for(&job->control, "laying roadmaps", robots, lay_roadmap, run, job->fault) &&
             (*made = pp_scene_on_ways(scene, PP_WAYS_ROADMAP, run->ways, job->fault));
    pp_scene_release(on_paths);
    return ok;
}

bool pp_prepare_workspace(pp_job *job, pp_scene **scene, double *dt) {
    layer run = {.dt = *dt};
    pp_scene *made = NULL;
    bool ok = pp_walls_build(*scene, &run.arena, &run.walls, job->fault) &&
              PP_NEW(&run.arena, run.ways, (*scene)->robot_count, job->fault) &&
              pp_check_workspace(&run.walls, &job->control, job->fault) &&
              (!pp_scene_has_free_robots(*scene) || lay_ways(job, &run, &made));
    for (int i = 0; run.ways && i < (*scene)->robot_count; i++) pp_way_free(&run.ways[i]);
    pp_arena_free(&run.arena);
    *dt = run.dt;
    if (!made) return ok;
    pp_scene_release(*scene);
    *scene = made;
    return true;
}

void pp_qualify_blame(pp_job *job) {
    const pp_scene *scene = job->model->scene;
    pp_fault unsuited;
    if (job->solution->status != PP_STATUS_INFEASIBLE || scene->ways == PP_NO_WAYS || job->blames_any_way)
        return;
    const char *freer = scene->ways == PP_WAYS_PATHS ? "--method search --on roadmap gives room to pass"
                        : pp_suits_free_space(scene, &unsuited) ? "--method free-space lets them go anywhere"
                                                                : "one written into the scene may do better";
    pp_append(job->solution->reason, sizeof job->solution->reason, ". That holds only on the %s; %s",
              scene->ways == PP_WAYS_PATHS ? "free robots' shortest paths"
                                           : "roadmap laid for the free robots",
              freer);
}
