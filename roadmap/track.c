#include "roadmap/track.h"

#include "core/limits.h"

bool pp_track_measure(const pp_robot *robot, double dt, double *positions, pp_fault *fault) {
    double duration;
    if (!pp_path_duration(robot, &duration, fault)) return false;
    *positions = pp_step_count(duration, dt) + 1;
    return true;
}

bool pp_track_build(const pp_robot *robot, double dt, pp_arena *arena, pp_track *track, pp_fault *fault) {
    *track = (pp_track){.curve_count = 1, .excess_unit = robot->waiting_rate * PP_RATE_SCALE};
    if (!PP_NEW(arena, track->curves, 1, fault) ||
        !pp_curve_build(&robot->path, robot, arena, track->curves, fault))
        return false;
    double duration = pp_curve_duration(track->curves), wanted = pp_step_count(duration, dt);
    if (wanted >= PP_MAX_POSITIONS)
        return pp_fail_at(
            fault, robot->place,
            "robot '%s' would take %.3g steps of %g s, and the limit is %d; use --dt %.2g or more",
            robot->name, wanted, dt, PP_MAX_POSITIONS, 1.1 * duration / PP_MAX_POSITIONS);
    int32_t steps = (int32_t)wanted;
    track->goal = steps;
    track->position_count = steps + 1;
    if (!PP_NEW(arena, track->first_move, steps + 2, fault) ||
        !PP_NEW(arena, track->moves, 2 * steps + 1, fault) ||
        !PP_NEW(arena, track->unhindered, steps + 1, fault))
        return false;

    int64_t moving = robot->moving_rate * PP_RATE_SCALE;
    double here = 0;
    for (int32_t p = 0; p <= steps; p++) {
        track->first_move[p] = track->move_count;
        track->unhindered[p] = (steps - p) * moving;
        track->moves[track->move_count++] = (pp_move){p, p, track->excess_unit, {track->curves, here, here}};
        if (p == steps) break;
        double there = p + 1 == steps ? duration : duration * (p + 1) / steps;
        track->moves[track->move_count++] = (pp_move){p, p + 1, moving, {track->curves, here, there}};
        here = there;
    }
    track->first_move[steps + 1] = track->move_count;
    return true;
}

double pp_loss_of_cost(int64_t cost, double dt) {
    /* With dt as a decimal fraction, one division of exact integers rounds correctly: 345 * 0.08 is 27.6. */
    double scale = 1;
    for (int digits = 0; digits <= 9; digits++, scale *= 10) {
        double whole = round(dt * scale);
        if (whole / scale == dt && (double)cost * whole < 0x1p53)
            return (double)cost * whole / (scale * PP_COST_SCALE);
    }
    return (double)cost / PP_COST_SCALE * dt;
}

bool pp_track_loss(const pp_track *track, int32_t position, int64_t excess, double dt, double *loss,
                   pp_fault *fault) {
    int64_t cost;
    if (__builtin_mul_overflow(excess, track->excess_unit, &cost) ||
        __builtin_add_overflow(cost, track->unhindered[position], &cost))
        return pp_fail(fault, PP_FAULT_INPUT,
                       "a loss overflows 64 bits; use smaller loss rates or a larger dt");
    *loss = pp_loss_of_cost(cost, dt);
    return true;
}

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
    for (const pp_zone *zone = scene->zones; zone && zone < scene->zones + scene->zone_count; zone++)
        for (int side = 0; side < 2; side++)
            fits &= is_multiple(zone->from[side], dt) && is_multiple(zone->to[side], dt);
    return fits;
}

bool pp_choose_dt(const pp_scene *scene, double *dt, pp_fault *fault) {
    const double fewest_steps = 10, most_steps = 1000, inexact_steps = 100; /* of the longest task */
    double longest = 0, finest = INFINITY;
    for (int i = 0; i < scene->robot_count; i++) {
        const pp_robot *robot = &scene->robots[i];
        double duration, length = 0;
        if (!pp_path_duration(robot, &duration, fault)) return false;
        longest = pp_most(longest, duration);
        for (int k = 1; k < robot->path.count; k++)
            length += pp_norm3(pp_sub3(robot->path.poses[k].at, robot->path.poses[k - 1].at));
        /* A step should carry a robot no further than half its radius. */
        if (robot->shape.kind != PP_SHAPE_NONE && length > 0 && duration > 0)
            finest = pp_least(finest, pp_shape_reach(&robot->shape) / 2 / (length / duration));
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
