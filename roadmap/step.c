#include "roadmap/step.h"

#include "core/limits.h"
#include "roadmap/kinematics.h"
#include "roadmap/network.h"

/* The largest of 1, 2 and 5 times a power of ten that does not exceed the value. */
static double round_down(double value) {
    int exponent = (int)floor(log10(value) + 1e-9);
    double power = pow(10, abs(exponent)), leading = (exponent < 0 ? value * power : value / power) + 1e-9;
    leading = leading >= 5 ? 5 : leading >= 2 ? 2 : 1;
    return exponent < 0 ? leading / power : leading * power;
}

static bool is_multiple(double time, double dt) {
    return isinf(time) || fabs(remainder(time, dt)) < 1e-9 * dt;
}

/* Does the step cut every duration and listed conflict exactly? */
static bool fits_listed_times(const pp_scene *scene, double dt) {
    bool fits = true;
    for (int i = 0; i < scene->robot_count; i++) fits &= is_multiple(scene->robots[i].duration, dt);
    for (int k = 0; k < scene->conflicts.count + scene->rules.count; k++) {
        const pp_zone *zone = k < scene->conflicts.count ? &scene->conflicts.items[k]
                                                         : &scene->rules.items[k - scene->conflicts.count];
        for (int side = 0; side < 2; side++)
            fits &= is_multiple(zone->from[side], dt) && is_multiple(zone->to[side], dt);
    }
    return fits;
}

/* What one robot asks of the step. */
typedef struct {
    double longest; /* seconds along all of its path or roadmap */
    double finest;  /* a step that resolves its shape */
    double by_edge; /* for robots that hop from node to node: the time of the shortest edge */
} demands;

static bool add_roadmap_robot(const pp_robot *robot, demands *all, pp_fault *fault) {
    double *durations = pp_edge_durations(robot, fault), total = 0;
    for (int e = 0; durations && e < robot->roadmap->edge_count; e++) {
        total += durations[e];
        if (durations[e] > 0 && (robot->roadmap->grid.cells || robot->shape.kind == PP_SHAPE_NONE))
            all->by_edge = pp_least(all->by_edge, durations[e]);
    }
    all->longest = pp_most(all->longest, total);
    if (robot->shape.kind != PP_SHAPE_NONE)
        all->finest = pp_least(all->finest, pp_shape_reach(&robot->shape) / 2 / robot->speed);
    bool ok = durations != NULL;
    free(durations);
    return ok;
}

/* How far the link that goes furthest goes, roughly. */
static double arm_travel(const pp_robot *robot) {
    const int samples = 200;
    const pp_arm *arm = robot->arm;
    double furthest = 0, coordinates[PP_MAX_COORDINATES];
    for (int k = 0; k < arm->link_count; k++) {
        double travel = 0, reach = pp_link_reach(&arm->links[k]);
        pp_pose last = {0};
        for (int s = 0; reach > 0 && s <= samples; s++) {
            pp_arm_coordinates(robot, robot->path.times[robot->path.count - 1] * s / samples, coordinates);
            const pp_frame frame = pp_link_frame(arm, k, coordinates);
            const pp_pose pose = pp_pose_of_frame(&frame);
            if (s > 0) travel += pp_norm3(pp_sub3(pose.at, last.at)) + reach * pp_pose_turn(&last, &pose);
            last = pose;
        }
        furthest = pp_most(furthest, travel);
    }
    return furthest;
}

static bool add_path_robot(const pp_robot *robot, demands *all, pp_fault *fault) {
    double duration, length = 0;
    if (!pp_path_duration(robot, &duration, fault)) return false;
    all->longest = pp_most(all->longest, duration);
    for (int k = 1; k < robot->path.count; k++)
        length += pp_norm3(pp_sub3(robot->path.poses[k].at, robot->path.poses[k - 1].at));
    /* A step should carry a robot no further than half its radius, and a link, which is slender, a fortieth
     * of the arm's. */
    if (robot->arm) length = 20 * arm_travel(robot);
    if (robot->shape.kind != PP_SHAPE_NONE && length > 0 && duration > 0)
        all->finest = pp_least(all->finest, pp_shape_reach(&robot->shape) / 2 / (length / duration));
    return true;
}

bool pp_choose_dt(const pp_scene *scene, double *dt, pp_fault *fault) {
    const double fewest_steps = 10, most_steps = 1000, inexact_steps = 100; /* of the longest task */
    demands all = {0, INFINITY, INFINITY};
    for (const pp_robot *robot = scene->robots; robot < scene->robots + scene->robot_count; robot++)
        if (!(robot->roadmap ? add_roadmap_robot : add_path_robot)(robot, &all, fault)) return false;
    double longest = all.longest, finest = all.finest;
    if (isfinite(all.by_edge)) {
        *dt = pp_most(all.by_edge, longest / PP_MAX_POSITIONS * 2);
        return true;
    }
    if (longest == 0) {
        *dt = 1;
        return true;
    }
    *dt = round_down(pp_clamp(finest, longest / most_steps, longest / fewest_steps));
    if (isfinite(finest)) return true;
    while (*dt >= longest / most_steps && !fits_listed_times(scene, *dt)) *dt = round_down(*dt * 0.9);
    if (!fits_listed_times(scene, *dt)) *dt = round_down(longest / inexact_steps);
    return true;
}
