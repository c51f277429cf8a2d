/* Saying why a scene has no plan. */
#include "api/job.h"

#include "core/format.h"

#include <string.h>

static void blame(pp_job *job, const pp_group *robots, const char *why) {
    pp_solution *solution = job->solution;
    solution->status = PP_STATUS_INFEASIBLE;
    solution->reason[0] = '\0';
    job->blames_any_way = true;
    for (int m = 0; m < robots->count; m++)
        job->blames_any_way &= !job->model->scene->robots[robots->robots[m]].is_free;
    pp_scene_append_names(job->model->scene, robots->robots, robots->count, solution->reason,
                          sizeof solution->reason);
    pp_append(solution->reason, sizeof solution->reason, " %s", why);
}

void pp_blame_overlap(pp_job *job, const int robots[2], bool at_starts) {
    char why[128];
    pp_format(why, sizeof why, "overlap%s at their %s",
              job->model->scene->clearance > 0 ? ", or are within the clearance," : "",
              at_starts ? "starts" : "goals");
    blame(job, &(pp_group){(int[]){robots[0], robots[1]}, 2}, why);
    job->blames_any_way |= at_starts;
}

void pp_blame_walls(pp_job *job, const pp_robot *robot) {
    job->solution->status = PP_STATUS_INFEASIBLE;
    pp_format(
        job->solution->reason, sizeof job->solution->reason,
        "%s cannot reach its goal [%.9g, %.9g] (%s:%d): the goal is walled off, or every gap on the way is "
        "too narrow for its shape",
        robot->name, robot->goal_point.x, robot->goal_point.y, robot->goal_place.file,
        robot->goal_place.line);
}

void pp_blame_obvious(pp_job *job) {
    const pp_model *model = job->model;
    for (int i = 0; i < model->scene->robot_count; i++) {
        const pp_robot *robot = &model->scene->robots[i];
        if (model->tracks[i].unhindered[model->tracks[i].start] != PP_UNREACHABLE) continue;
        char why[512] = "cannot reach its goal ";
        if (robot->roadmap->node_names)
            pp_append(why, sizeof why, "%s from %s", robot->roadmap->node_names[robot->goal],
                      robot->roadmap->node_names[robot->start]);
        else
            pp_append(why, sizeof why, "[%g, %g]", robot->roadmap->poses[robot->goal].at.x,
                      robot->roadmap->poses[robot->goal].at.y);
        pp_append(why, sizeof why, " (%s:%d): no edges of roadmap '%s' lead there", robot->goal_place.file,
                  robot->goal_place.line, robot->roadmap->name);
        blame(job, &(pp_group){&i, 1}, why);
        return;
    }
    for (pp_pair *pair = model->pairs; pair < model->pairs + model->pair_count; pair++) {
        const pp_track *a = &model->tracks[pair->robot[0]], *b = &model->tracks[pair->robot[1]];
        bool at_starts = pp_table_has(&pair->table, a->first_move[a->start], b->first_move[b->start]);
        if (!at_starts && !pp_table_has(&pair->table, a->first_move[a->goal], b->first_move[b->goal]))
            continue;
        pp_blame_overlap(job, pair->robot, at_starts);
        return;
    }
}

static bool has_plan_alone(pp_job *job, const pp_group *robots, bool *has_plan) {
    return (job->method != PP_METHOD_SWEEP ? pp_search_has_plan : pp_sweep_has_plan)(job, robots, has_plan);
}

static const char *stuck_words(const pp_group *robots) {
    return robots->count > 2 ? "block each other: no order lets them all reach their goals"
                             : "can never pass each other";
}

void pp_blame_for_boxes(pp_job *job, const pp_group *robots) {
    blame(job, robots, stuck_words(robots));
    pp_append(job->solution->reason, sizeof job->solution->reason, ", even by backing up");
}

static void blame_stuck(pp_job *job, const pp_group *robots) {
    bool ruled = false;
    for (int a = 0; a < robots->count; a++)
        for (int b = a + 1; b < robots->count; b++)
            ruled |=
                pp_zones_between(&job->model->scene->rules, robots->robots[a], robots->robots[b]).count > 0;
    blame(job, robots,
          ruled ? "cannot all reach their goals and keep their sequence rules" : stuck_words(robots));
    pp_fault unsuited;
    if (job->ways == PP_NO_WAYS && pp_suits_boxes(job->model->scene, &unsuited))
        pp_append(job->solution->reason, sizeof job->solution->reason,
                  " going forwards; --method boxes lets robots back up");
}

static int by_value(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

bool pp_blame_pair(pp_job *job, const pp_group *group) {
    const pp_model *model = job->model;
    double spent = 0;
    for (pp_pair *pair = model->pairs; pair < model->pairs + model->pair_count; pair++) {
        const pp_group two = {pair->robot, 2};
        /* Seconds, roughly. A reason is worth a few. */
        double effort = (double)model->tracks[pair->robot[0]].position_count *
                        model->tracks[pair->robot[1]].position_count *
                        (!pp_all_on_paths(model->scene, &two) ? 1e-7
                         : job->method == PP_METHOD_SWEEP     ? 1e-9
                                                              : 0);
        if (!bsearch(pair->robot, group->robots, (size_t)group->count, sizeof(int), by_value) ||
            spent + effort > 4)
            continue;
        spent += effort;
        bool has_plan;
        if (!has_plan_alone(job, &two, &has_plan)) return false;
        if (has_plan) continue;
        blame_stuck(job, &two);
        return true;
    }
    return true;
}

/* Drops every robot without which the rest are still stuck. `others` is scratch. */
static bool narrow_down(pp_job *job, pp_group *stuck, int *others) {
    for (int dropped = stuck->count - 1; dropped >= 0 && stuck->count > 3; dropped--) {
        for (int k = 0; k + 1 < stuck->count; k++) others[k] = stuck->robots[k + (k >= dropped)];
        bool has_plan;
        if (!has_plan_alone(job, &(pp_group){others, stuck->count - 1}, &has_plan)) return false;
        if (!has_plan) memcpy(stuck->robots, others, (size_t)--stuck->count * sizeof *others);
    }
    return true;
}

bool pp_blame_group(pp_job *job, const pp_group *group) {
    pp_arena *arena = &job->solution->front.arena;
    pp_group stuck = {.count = group->count};
    int *others;
    if (!PP_COPY(arena, stuck.robots, group->robots, group->count, job->fault) ||
        !PP_NEW(arena, others, group->count, job->fault))
        return false;
    bool ok = group->count == 2 || pp_blame_pair(job, group);
    if (job->solution->status == PP_STATUS_INFEASIBLE) return true;
    ok = ok && narrow_down(job, &stuck, others);
    blame_stuck(job, &stuck); /* proved, even if a limit cut the narrowing short */
    return ok;
}

void pp_blame_priorities(pp_job *job, int waiter, int leader) {
    const pp_robot *robots = job->model->scene->robots;
    job->solution->status = PP_STATUS_INFEASIBLE;
    pp_format(job->solution->reason, sizeof job->solution->reason,
              "the priorities cannot be met: in every plan some robot waits for one of lower priority, such "
              "as %s (%d) for %s (%d)",
              robots[waiter].name, robots[waiter].priority, robots[leader].name, robots[leader].priority);
}
