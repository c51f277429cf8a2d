/* Saying why a scene has no plan. */
#include "api/job.h"

#include "core/format.h"

#include <string.h>

static void blame(pp_job *job, const pp_group *robots, const char *why) {
    pp_solution *solution = job->solution;
    solution->status = PP_STATUS_INFEASIBLE;
    solution->reason[0] = '\0';
    pp_scene_append_names(job->model->scene, robots->robots, robots->count, solution->reason,
                          sizeof solution->reason);
    pp_append(solution->reason, sizeof solution->reason, " %s", why);
}

static const char *overlap_at_ends(const pp_model *model, const pp_pair *pair) {
    const pp_track *a = &model->tracks[pair->robot[0]], *b = &model->tracks[pair->robot[1]];
    bool spaced = model->scene->clearance > 0;
    if (pp_table_has(&pair->table, a->first_move[a->start], b->first_move[b->start]))
        return spaced ? "overlap, or are within the clearance, at their starts" : "overlap at their starts";
    if (pp_table_has(&pair->table, a->first_move[a->goal], b->first_move[b->goal]))
        return spaced ? "overlap, or are within the clearance, at their goals" : "overlap at their goals";
    return NULL;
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
        const char *why = overlap_at_ends(model, pair);
        if (!why) continue;
        blame(job, &(pp_group){pair->robot, 2}, why);
        return;
    }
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
                        (pp_all_on_paths(model->scene, &two) ? 1e-9 : 1e-7);
        if (!bsearch(pair->robot, group->robots, (size_t)group->count, sizeof(int), by_value) ||
            spent + effort > 4)
            continue;
        spent += effort;
        bool has_plan;
        if (!pp_sweep_has_plan(job, &two, &has_plan)) return false;
        if (has_plan) continue;
        blame(job, &two, "can never pass each other");
        return true;
    }
    return true;
}

bool pp_blame_group(pp_job *job, const pp_group *group) {
    if (group->count > 2 && !pp_blame_pair(job, group)) return false;
    if (job->solution->status == PP_STATUS_INFEASIBLE) return true;
    /* Drop every robot without which the rest are still stuck. */
    int stuck[PP_MAX_AXES], others[PP_MAX_AXES], count = group->count;
    memcpy(stuck, group->robots, (size_t)count * sizeof *stuck);
    for (int dropped = count - 1; dropped >= 0 && count > 3; dropped--) {
        for (int k = 0; k + 1 < count; k++) others[k] = stuck[k + (k >= dropped)];
        bool has_plan;
        if (!pp_sweep_has_plan(job, &(pp_group){others, count - 1}, &has_plan)) return false;
        if (!has_plan) memcpy(stuck, others, (size_t)--count * sizeof *stuck);
    }
    blame(job, &(pp_group){stuck, count},
          count > 2 ? "block each other: no order lets them all reach their goals"
                    : "can never pass each other");
    return true;
}
