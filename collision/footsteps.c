#include "collision/footsteps.h"

#include <float.h>

/* The region is convex, so the robot stays in it between two footsteps that are. */
static double last_entry(const pp_walls *walls, int robot, const pp_footstep *first,
                         const pp_footstep *step) {
    while (step > first && pp_is_in_goal(walls, robot, step[-1].at)) step--;
    if (step == first) return 0;
    return step[-1].time + (step->time - step[-1].time) * pp_goal_entry(walls, robot, step[-1].at, step->at);
}

bool pp_check_footsteps(const pp_walls *walls, const pp_front *front, int row, int robot, pp_fault *fault) {
    const double slack = 1e-9;
    const pp_robot *own = &walls->scene->robots[robot];
    const size_t cell = (size_t)row * front->robot_count + robot;
    const pp_footstep *first = front->footsteps + front->first_footstep[cell],
                      *last = front->footsteps + front->first_footstep[cell + 1] - 1;
    if (pp_norm2(pp_sub2(first->at, own->start_point)) > walls->world.rounding)
        return pp_fail(fault, PP_FAULT_INPUT, "begins at [%.9g, %.9g], and not at its start", first->at.x,
                       first->at.y);
    for (const pp_footstep *step = first; step < last; step++) {
        /* A short step far from the origin, or late in the plan, has few digits of its own. */
        double metres = pp_norm2(pp_sub2(step[1].at, step->at)), seconds = step[1].time - step->time,
               noise = 4 * DBL_EPSILON * (pp_norm2(step->at) + own->speed * step->time);
        if (metres > own->speed * seconds * (1 + slack) + noise)
            return pp_fail(fault, PP_FAULT_INPUT, "moves at %.12g m/s from %.9g s, and its speed is %g m/s",
                           metres / seconds, step->time, own->speed);
    }
    if (!pp_is_in_goal(walls, robot, last->at))
        return pp_fail(fault, PP_FAULT_INPUT, "ends at [%.9g, %.9g], outside its goal region", last->at.x,
                       last->at.y);
    double arrival = last_entry(walls, robot, first, last), claimed = front->factors->losses[cell];
    return fabs(claimed - arrival) <= slack * pp_most(1, arrival) ||
           pp_fail(fault, PP_FAULT_INPUT, "arrives for good at %.15g s, but the result says %.15g s", arrival,
                   claimed);
}
