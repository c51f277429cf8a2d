/* The bounding-box method: what it takes, and its plan as a solution. */
#include "api/job.h"

#include "core/format.h"
#include "core/integers.h"
#include "search/boxes.h"

bool pp_suits_boxes(const pp_scene *scene, pp_fault *fault) {
    const pp_zone *listed = scene->conflicts.count > 0 ? scene->conflicts.items
                            : scene->rules.count > 0   ? scene->rules.items
                                                       : NULL;
    for (const pp_robot *robot = scene->robots; robot < scene->robots + scene->robot_count; robot++) {
        const char *why = robot->roadmap                       ? "is on a roadmap"
                          : robot->arm                         ? "is an arm"
                          : robot->path.count == 0             ? "has only a duration"
                          : robot->shape.kind == PP_SHAPE_NONE ? "has no shape"
                          : scene->dimensions == 3             ? "is a solid"
                                                               : NULL;
        if (why)
            return pp_fail_at(
                fault, robot->place,
                "robot '%s' %s, and --method boxes is for planar shapes on paths; use --method search",
                robot->name, why);
    }
    return !listed || pp_fail_at(fault, listed->place,
                                 "--method boxes takes no %s, which mean nothing for a robot that backs up; "
                                 "use --method search",
                                 scene->conflicts.count > 0 ? "listed conflicts" : "sequence rules");
}

bool pp_accept_boxes(pp_job *job, const pp_scene *scene) {
    if ((job->aim.kind != PP_AIM_PARETO && job->aim.kind != PP_AIM_MAKESPAN) || job->options.epsilon > 0 ||
        job->options.priorities)
        return pp_fail(job->fault, PP_FAULT_INPUT,
                       "--method boxes finds one plan of a short makespan; for another --objective, "
                       "--epsilon or --priorities, use --method search");
    job->solution->aim.kind = job->aim.kind = PP_AIM_MAKESPAN;
    return pp_suits_boxes(scene, job->fault);
}

static bool blame_parked(pp_job *job, const pp_fleet *fleet) {
    for (pp_diagram *diagram = fleet->diagrams.items; diagram < fleet->diagrams.items + fleet->diagrams.count;
         diagram++)
        for (const pp_obstacle *box = diagram->boxes.items; box < diagram->boxes.items + diagram->boxes.count;
             box++) {
            bool at_starts = true, at_goals = true;
            for (int side = 0; side < 2; side++) {
                at_starts &= box->sides[side].from < 0;
                at_goals &= box->sides[side].to > pp_trace_duration(&fleet->traces[diagram->robot[side]]);
            }
            if (!at_starts && !at_goals) continue;
            pp_blame_overlap(job, diagram->robot, at_starts);
            return true;
        }
    return false;
}

/* A box's side on a robot's parking is an open end. */
static bool keep_boxes(const pp_fleet *fleet, pp_solution *solution, pp_fault *fault) {
    size_t count = 0;
    for (size_t d = 0; d < fleet->diagrams.count; d++) count += fleet->diagrams.items[d].boxes.count;
    if (!PP_NEW(&solution->front.arena, solution->zones.items, count, fault)) return false;
    for (const pp_diagram *diagram = fleet->diagrams.items;
         diagram < fleet->diagrams.items + fleet->diagrams.count; diagram++)
        for (const pp_obstacle *box = diagram->boxes.items; box < diagram->boxes.items + diagram->boxes.count;
             box++) {
            pp_zone *zone = &solution->zones.items[solution->zones.count++];
            for (int side = 0; side < 2; side++) {
                const pp_interval time = box->sides[side];
                zone->robot[side] = diagram->robot[side];
                zone->from[side] = time.from < 0 ? -INFINITY : time.from;
                zone->to[side] =
                    time.to > pp_trace_duration(&fleet->traces[diagram->robot[side]]) ? INFINITY : time.to;
            }
        }
    return true;
}

static bool find_components(pp_job *job, const pp_fleet *fleet) {
    int *parent;
    if (!PP_NEW(&job->model->arena, parent, fleet->robots, job->fault)) return false;
    for (int i = 0; i < fleet->robots; i++) parent[i] = i;
    for (size_t d = 0; d < fleet->diagrams.count; d++)
        pp_unite(parent, fleet->diagrams.items[d].robot[0], fleet->diagrams.items[d].robot[1]);
    return pp_model_group(job->model, parent, job->fault) && pp_start_front(job);
}

static bool publish(pp_job *job, const pp_fleet *fleet, const pp_fleet_plan *plan) {
    pp_solution *solution = job->solution;
    pp_front *front = &solution->front;
    if (!PP_COPY(&front->arena, front->milestones, plan->milestones.items, plan->milestones.count,
                 job->fault) ||
        !PP_NEW(&front->arena, front->first_milestone, fleet->robots + 1, job->fault))
        return false;
    for (size_t k = 0, robot = 0; k <= plan->milestones.count; k++)
        if (k == plan->milestones.count || front->milestones[k].time == 0)
            front->first_milestone[robot++] = (int64_t)k;
    for (pp_factor *factor = front->factors; factor < front->factors + front->factor_count; factor++) {
        if (!PP_NEW(&front->arena, factor->losses, factor->robot_count, job->fault)) return false;
        factor->size = 1;
        for (int m = 0; m < factor->robot_count; m++) {
            factor->losses[m] =
                pp_tidy_sum(front->milestones[front->first_milestone[factor->robots[m] + 1] - 1].time);
            solution->bound =
                pp_most(solution->bound, pp_tidy_sum(pp_trace_duration(&fleet->traces[factor->robots[m]])));
        }
    }
    solution->status = PP_STATUS_FEASIBLE;
    solution->effort.nodes = plan->nodes;
    solution->effort.most_coupled = plan->most_coupled;
    return true;
}

bool pp_plan_by_boxes(pp_job *job) {
    pp_fleet fleet;
    pp_fleet_plan plan = {0};
    bool ok = pp_fleet_build(job->model->scene, job->model->tracks, &job->control, &fleet, job->fault) &&
              find_components(job, &fleet) &&
              (blame_parked(job, &fleet) || pp_plan_fleet(&fleet, &job->control, &plan, job->fault)) &&
              keep_boxes(&fleet, job->solution, job->fault);
    if (ok && plan.stuck.count > 0)
        pp_blame_for_boxes(job, &(pp_group){plan.stuck.items, (int)plan.stuck.count});
    ok = ok && (job->solution->status == PP_STATUS_INFEASIBLE || publish(job, &fleet, &plan));
    pp_fleet_plan_free(&plan);
    pp_fleet_free(&fleet);
    return ok;
}
