#include "roadmap/track.h"

#include "core/limits.h"
#include "roadmap/network.h"
#include "roadmap/unhindered.h"

bool pp_track_measure(const pp_robot *robot, double dt, double *positions, pp_fault *fault) {
    if (robot->roadmap) return pp_network_measure(robot, dt, positions, fault);
    double duration;
    if (!pp_path_duration(robot, &duration, fault)) return false;
    *positions = pp_step_count(duration, dt) + 1;
    return true;
}

static bool build_chain(const pp_robot *robot, double dt, pp_arena *arena, pp_track *track, pp_fault *fault) {
    *track =
        (pp_track){.is_path = true, .curve_count = 1, .excess_unit = robot->waiting_rate * PP_RATE_SCALE};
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
        !PP_NEW(arena, track->unhindered, steps + 1, fault) ||
        !PP_NEW(arena, track->moves_left, steps + 1, fault))
        return false;

    int64_t moving = robot->moving_rate * PP_RATE_SCALE;
    double here = 0;
    for (int32_t p = 0; p <= steps; p++) {
        track->first_move[p] = track->move_count;
        track->unhindered[p] = (steps - p) * moving;
        track->moves_left[p] = steps - p;
        track->moves[track->move_count++] = (pp_move){p, p, track->excess_unit, {track->curves, here, here}};
        if (p == steps) break;
        double there = pp_step_time(duration, steps, p + 1);
        track->moves[track->move_count++] = (pp_move){p, p + 1, moving, {track->curves, here, there}};
        here = there;
    }
    track->first_move[steps + 1] = track->move_count;
    return true;
}

static bool move_alike(const pp_robot *a, const pp_robot *b) {
    return a->roadmap && a->roadmap == b->roadmap && a->speed == b->speed && a->turn_rate == b->turn_rate;
}

static bool build_on_roadmap(const pp_scene *scene, int index, double dt, pp_arena *arena, pp_track *tracks,
                             pp_fault *fault) {
    const pp_robot *robots = scene->robots, *robot = &robots[index];
    pp_track *track = &tracks[index];
    int same = 0, twin = 0;
    while (!move_alike(&robots[same], robot) || robots[same].moving_rate != robot->moving_rate ||
           robots[same].waiting_rate != robot->waiting_rate)
        same++;
    while (!move_alike(&robots[twin], robot) || !pp_shapes_equal(&robots[twin].shape, &robot->shape)) twin++;
    if (same < index)
        *track = tracks[same];
    else if (!pp_network_build(robot, dt, arena, track, fault))
        return false;
    track->twin = twin;
    track->goal_wait_free = scene->goal_wait_free;
    /* The wait of a merged node leads to the one that stands for it. */
    track->start = pp_track_wait(track, robot->start)->to;
    track->goal = pp_track_wait(track, robot->goal)->to;
    return true;
}

bool pp_tracks_build(const pp_scene *scene, double dt, pp_arena *arena, pp_track *tracks, pp_fault *fault) {
    pp_arrivals backwards = {0};
    bool ok = true;
    for (int i = 0; ok && i < scene->robot_count; i++) {
        const pp_robot *robot = &scene->robots[i];
        ok = robot->roadmap ? build_on_roadmap(scene, i, dt, arena, tracks, fault) &&
                                  pp_find_unhindered(&tracks[i], &backwards, arena, fault)
                            : build_chain(robot, dt, arena, &tracks[i], fault);
        if (!robot->roadmap) tracks[i].twin = i;
    }
    pp_arena_free(&backwards.arena);
    return ok;
}

const pp_move *pp_track_find_move(const pp_track *track, int32_t from, int32_t to, int32_t choice) {
    for (int32_t m = track->first_move[from], seen = 0; m < track->first_move[from + 1]; m++)
        if (track->moves[m].to == to && seen++ == choice) return &track->moves[m];
    return NULL;
}

int32_t pp_move_choice(const pp_track *track, const pp_move *move) {
    int32_t choice = 0;
    for (const pp_move *other = pp_track_wait(track, move->from); other < move; other++)
        choice += other->to == move->to;
    return choice;
}

bool pp_track_cost(const pp_track *track, int32_t position, int64_t excess, int64_t *cost, pp_fault *fault) {
    return (!__builtin_mul_overflow(excess, track->excess_unit, cost) &&
            !__builtin_add_overflow(*cost, track->unhindered[position], cost)) ||
           pp_fail_overflow(fault);
}
