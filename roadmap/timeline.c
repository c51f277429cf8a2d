#include "roadmap/timeline.h"

typedef PP_LIST(pp_span) span_list;

bool pp_plan_from_moves(const pp_track *track, const int32_t *moves, size_t count, size_t stride,
                        pp_keyframes *keys, int64_t *cost, pp_fault *fault) {
    while (count > 0 && moves[(count - 1) * stride] == track->first_move[track->goal]) count--;
    *cost = 0;
    if (!pp_keyframes_add(keys, (pp_keyframe){0, track->start, 0}, fault)) return false;
    for (size_t step = 0; step < count; step++) {
        const pp_move *move = &track->moves[moves[step * stride]];
        if (__builtin_add_overflow(*cost, pp_move_cost(track, move), cost)) return pp_fail_overflow(fault);
        if (!pp_keyframes_add(keys, (pp_keyframe){(int32_t)step + 1, move->to, pp_move_choice(track, move)},
                              fault))
            return false;
    }
    return true;
}

static int direction(const pp_motion *motion) {
    return (motion->to > motion->from) - (motion->to < motion->from);
}

/* Appends a span, or lengthens the last one if this motion carries it on. */
static bool add_span(span_list *spans, pp_span span, pp_fault *fault) {
    pp_span *last = spans->count > 0 ? &spans->items[spans->count - 1] : NULL;
    if (!last || last->motion.curve != span.motion.curve || last->motion.to != span.motion.from ||
        direction(&last->motion) != direction(&span.motion))
        return PP_PUSH(*spans, span, fault);
    last->end = span.end;
    last->motion.to = span.motion.to;
    return true;
}

static bool add_stretch(const pp_track *track, pp_keyframe from, pp_keyframe to, double dt, span_list *spans,
                        int64_t *cost, pp_fault *fault) {
    int64_t steps = (int64_t)to.step - from.step, change = (int64_t)to.position - from.position;
    if (steps <= 0 || (to.choice != 0 && steps > 1) || to.position < 0 ||
        to.position >= track->position_count || change % steps != 0)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "cannot get from position %d at step %d to position %d at step %d", from.position,
                       from.step, to.position, to.step);
    int32_t stride = (int32_t)(change / steps), repeats = change == 0 && to.choice == 0 ? (int32_t)steps : 1;
    for (pp_keyframe at = from; at.step < to.step; at.step += repeats, at.position += stride) {
        const pp_move *move = pp_track_find_move(track, at.position, at.position + stride, to.choice);
        int64_t added;
        if (!move)
            return pp_fail(fault, PP_FAULT_INPUT,
                           "has no move from position %d to position %d, taken at step %d", at.position,
                           at.position + stride, at.step);
        if (__builtin_mul_overflow(pp_move_cost(track, move), repeats, &added) ||
            __builtin_add_overflow(*cost, added, cost))
            return pp_fail(fault, PP_FAULT_INPUT, "has a loss that overflows 64 bits");
        if (!add_span(spans, (pp_span){at.step * dt, (at.step + repeats) * dt, move->motion}, fault))
            return false;
    }
    return true;
}

const pp_move *pp_plan_move(const pp_track *track, const pp_keyframe *keys, size_t key_count, int32_t step) {
    size_t low = 0;
    for (size_t high = key_count - 1; low < high;) {
        const size_t middle = high - (high - low) / 2;
        if (keys[middle].step <= step)
            low = middle;
        else
            high = middle - 1;
    }
    const pp_keyframe *from = &keys[low];
    if (low + 1 == key_count) return pp_track_wait(track, from->position);
    int32_t stride = (from[1].position - from->position) / (from[1].step - from->step),
            at = from->position + stride * (step - from->step);
    return pp_track_find_move(track, at, at + stride, from[1].choice);
}

bool pp_timeline_build(const pp_track *track, const pp_keyframe *keys, size_t key_count, double dt,
                       pp_arena *arena, pp_timeline *timeline, pp_fault *fault) {
    if (key_count == 0 || keys[0].step != 0 || keys[0].position != track->start)
        return pp_fail(fault, PP_FAULT_INPUT, "does not begin at its start");
    if (keys[key_count - 1].position != track->goal)
        return pp_fail(fault, PP_FAULT_INPUT, "does not end at its goal");
    while (key_count > 1 && keys[key_count - 2].position == track->goal && keys[key_count - 1].choice == 0 &&
           keys[key_count - 1].step > keys[key_count - 2].step)
        key_count--;

    *timeline = (pp_timeline){0};
    span_list spans = {0};
    bool ok = true;
    for (size_t k = 1; ok && k < key_count; k++)
        ok = add_stretch(track, keys[k - 1], keys[k], dt, &spans, &timeline->cost, fault);
    pp_span rest = {keys[key_count - 1].step * dt, INFINITY, pp_track_wait(track, track->goal)->motion};
    ok =
        ok && PP_PUSH(spans, rest, fault) && PP_COPY(arena, timeline->spans, spans.items, spans.count, fault);
    timeline->count = (int)spans.count;
    free(spans.items);
    return ok;
}

static bool build_run(const pp_track *track, double start, double scale, pp_arena *arena,
                      pp_timeline *timeline, pp_fault *fault) {
    if (!(start >= 0 && scale > 0))
        return pp_fail(fault, PP_FAULT_INPUT, "starts at %g s with a scale of %g", start, scale);
    double duration = pp_curve_duration(track->curves), end = start + scale * duration;
    const pp_span spans[] = {{0, start, {track->curves, 0, 0}},
                             {start, end, {track->curves, 0, duration}},
                             {end, INFINITY, {track->curves, duration, duration}}};
    *timeline = (pp_timeline){0};
    if (!PP_NEW(arena, timeline->spans, PP_COUNT_OF(spans), fault)) return false;
    for (size_t k = 0; k < PP_COUNT_OF(spans); k++)
        if (spans[k].begin < spans[k].end) timeline->spans[timeline->count++] = spans[k];
    return true;
}

static bool build_from_milestones(const pp_curve *curve, const pp_milestone *at, int64_t count,
                                  pp_arena *arena, pp_timeline *timeline, pp_fault *fault) {
    double duration = pp_curve_duration(curve);
    if (count == 0 || at->time != 0 || at->own != 0)
        return pp_fail(fault, PP_FAULT_INPUT, "does not begin at its start");
    const pp_milestone *last = at + count - 1;
    if (!(fabs(last->own - duration) <= 1e-12 * duration))
        return pp_fail(fault, PP_FAULT_INPUT, "does not end at its goal");
    *timeline = (pp_timeline){0};
    if (!PP_NEW(arena, timeline->spans, count, fault)) return false;
    for (; at < last; at++) {
        double seconds = at[1].time - at->time;
        if (!(seconds > 0 && at[1].time < 1e100 && at[1].own >= 0 && at[1].own <= duration * (1 + 1e-12) &&
              fabs(at[1].own - at->own) <= seconds + 1e-9 * at[1].time))
            return pp_fail(fault, PP_FAULT_INPUT,
                           "cannot get from its own time %.9g at %.9g s to %.9g at %.9g s", at->own, at->time,
                           at[1].own, at[1].time);
        timeline->spans[timeline->count++] = (pp_span){at->time, at[1].time, {curve, at->own, at[1].own}};
    }
    timeline->spans[timeline->count++] = (pp_span){last->time, INFINITY, {curve, duration, duration}};
    return true;
}

/* The curve's own time is the plan's, and a span is all that lies between two rests. */
static bool build_from_footsteps(const pp_footstep *steps, int64_t count, pp_arena *arena,
                                 pp_timeline *timeline, pp_fault *fault) {
    pp_curve *curve;
    if (count == 0 || steps->time != 0) return pp_fail(fault, PP_FAULT_INPUT, "does not begin at time 0");
    *timeline = (pp_timeline){0};
    if (!PP_NEW(arena, timeline->spans, count, fault) || !PP_NEW(arena, curve, 1, fault) ||
        !PP_NEW(arena, curve->knots, count, fault))
        return false;
    curve->lane = PP_NO_LANE;
    for (const pp_footstep *step = steps; step < steps + count; step++) {
        if (!(fabs(step->at.x) + fabs(step->at.y) + step->time < 1e100) ||
            (step > steps && !(step->time > step[-1].time)))
            return pp_fail(fault, PP_FAULT_INPUT, "cannot be at [%.9g, %.9g] at %.9g s", step->at.x,
                           step->at.y, step->time);
        curve->knots[curve->count++] =
            (pp_knot){step->time, {{step->at.x, step->at.y, 0}, 0, PP_NO_ROTATION}, 0};
        if (step == steps) continue;
        bool rests = step->at.x == step[-1].at.x && step->at.y == step[-1].at.y;
        pp_span *span = &timeline->spans[timeline->count];
        if (timeline->count > 0 && rests == (span[-1].motion.from == span[-1].motion.to))
            span--;
        else
            *span = (pp_span){step[-1].time, 0, {curve, step[-1].time, step[-1].time}}, timeline->count++;
        span->end = step->time;
        if (!rests) span->motion.to = step->time;
    }
    double end = steps[count - 1].time;
    timeline->spans[timeline->count++] = (pp_span){end, INFINITY, {curve, end, end}};
    return true;
}

bool pp_timeline_of_timed(const pp_front *front, int row, int robot, const pp_track *track, pp_arena *arena,
                          pp_timeline *timeline, pp_fault *fault) {
    if (front->footsteps) {
        const int64_t *first = front->first_footstep + (size_t)row * front->robot_count + robot;
        return build_from_footsteps(front->footsteps + first[0], first[1] - first[0], arena, timeline, fault);
    }

    if (front->starts)
        return build_run(track, front->starts[robot], front->scales[robot], arena, timeline, fault);
    const int64_t *first = front->first_milestone + robot;
    return build_from_milestones(track->curves, front->milestones + first[0], first[1] - first[0], arena,
                                 timeline, fault);
}

static bool build_in_strategy(const pp_front *front, const int *rows, int robot, const pp_track *track,
                              double dt, pp_arena *arena, pp_timeline *timeline, pp_fault *fault) {
    if (pp_front_is_timed(front))
        return pp_timeline_of_timed(front, rows[0], robot, track, arena, timeline, fault);
    const pp_factor *factor = &front->factors[front->factor_of[robot]];
    if (!factor->first_key)
        return pp_fail(fault, PP_FAULT_INPUT, "was not kept: the result was computed without plans");
    size_t count;
    const pp_keyframe *keys =
        pp_factor_plan(factor, rows[front->factor_of[robot]], front->member_of[robot], &count);
    return pp_timeline_build(track, keys, count, dt, arena, timeline, fault);
}

pp_timeline *pp_strategy_timelines(const pp_front *front, const int *rows, const pp_track *tracks, double dt,
                                   pp_arena *arena, pp_fault *fault) {
    pp_timeline *timelines;
    if (!PP_NEW(arena, timelines, front->robot_count, fault)) return NULL;
    for (int i = 0; i < front->robot_count; i++) {
        pp_fault cause;
        if (!build_in_strategy(front, rows, i, &tracks[i], dt, arena, &timelines[i], &cause)) {
            pp_fault_set(fault, cause.kind, "the plan of robot %d: %s", i, cause.message);
            return NULL;
        }
    }
    return timelines;
}

pp_motion pp_span_part(const pp_span *span, double begin, double end) {
    if (span->motion.from == span->motion.to) return span->motion;
    double length = span->end - span->begin;
    return (pp_motion){span->motion.curve, pp_motion_time(&span->motion, (begin - span->begin) / length),
                       pp_motion_time(&span->motion, (end - span->begin) / length)};
}

const pp_span *pp_timeline_span(const pp_timeline *timeline, double time) {
    int low = 0, high = timeline->count - 1;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (timeline->spans[middle].end <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return &timeline->spans[low];
}

pp_motion pp_timeline_at(const pp_timeline *timeline, double time) {
    return pp_span_part(pp_timeline_span(timeline, time), time, time);
}
