#include "dp/walk.h"

#include "core/format.h"

static bool add_leg(const pp_law *law, pp_walk *walk, int robot, double time, const pp_leg *leg,
                    pp_fault *fault) {
    const pp_footstep last = walk->steps[robot].items[walk->steps[robot].count - 1],
                      next = {time + leg->seconds[robot], leg->to[robot]};
    if (!(next.time > time)) return true;
    if (!pp_is_in_goal(law->walls, robot, last.at))
        walk->arrivals[robot] = pp_tidy_sum(
            time + leg->seconds[robot] * pp_least(1, pp_goal_entry(law->walls, robot, last.at, next.at)));
    return (last.time == time || PP_PUSH(walk->steps[robot], ((pp_footstep){time, last.at}), fault)) &&
           PP_PUSH(walk->steps[robot], next, fault);
}

typedef struct {
    const pp_law *law;
    pp_walk *walk;
} walker;

static bool follow(void *data, const pp_task *task) {
    const pp_law *law = ((walker *)data)->law;
    pp_walk *walk = ((walker *)data)->walk;
    pp_vec2 state[PP_MAX_FREE_ROBOTS] = {0};
    for (int i = 0; i < law->grid->robots; i++) {
        state[i] = law->walls->scene->robots[i].start_point;
        if (!PP_PUSH(walk->steps[i], ((pp_footstep){0, state[i]}), task->fault)) return false;
    }
    pp_leg leg = pp_law_leg(law, state);
    walk->estimate = leg.cost_to_go;
    for (double time = 0; leg.step > 0; time += leg.step, leg = pp_law_leg(law, state)) {
        for (int i = 0; i < law->grid->robots; i++)
            if (!add_leg(law, walk, i, time, &leg, task->fault)) return false;
        if (!pp_task_may_continue(task)) return false;
        memcpy(state, leg.to, sizeof state);
    }
    if (isinf(leg.cost_to_go)) walk->estimate = INFINITY;
    return true;
}

bool pp_follow_law(const pp_law *law, pp_control *control, pp_walk *walk, pp_fault *fault) {
    *walk = (pp_walk){0};
    return pp_parallel_for(control, "following the law", 1, follow, &(walker){law, walk}, fault);
}

void pp_walk_free(pp_walk *walk) {
    for (int i = 0; i < PP_MAX_FREE_ROBOTS; i++) free(walk->steps[i].items);
    *walk = (pp_walk){0};
}
