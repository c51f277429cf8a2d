#include "roadmap/step.h"

#include "core/limits.h"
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

static bool add_path_robot(const pp_robot *robot, demands *all, pp_fault *fault) {
    double duration, length = 0;
    if (!pp_path_duration(robot, &duration, fault)) return false;
    all->longest = pp_most(all->longest, duration);
    for (int k = 1; k < robot->path.count; k++)
        length += pp_norm3(pp_sub3(robot->path.poses[k].at, robot->path.poses[k - 1].at));
    /* A step should carry a robot no further than half its radius. */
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
