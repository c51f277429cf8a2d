/* A* over the tangents between pivots. Those from a pivot are found when the search first comes to it. */
#include "collision/shortest.h"

#include "core/heap.h"

enum { NONE = -1 };

/* A pivot, and the way round it: 1 is anticlockwise. A mere point has no pivot. */
typedef struct {
    pp_vec2 centre;
    const pp_pivot *pivot;
    int spin;
} bend;

typedef struct {
    pp_vec2 from, to;
    double leaves, arrives; /* the angles of its ends on their pivots, from `facing` */
    int64_t bend;           /* that it leads to; NONE if it ends in the goal */
    int64_t previous;       /* the tangent before it on the best way so far */
    double distance;        /* along that way, to its end */
    bool is_settled;
} tangent;

typedef struct {
    size_t first, end;
    bool is_known;
} fan;

typedef struct {
    const pp_walls *walls;
    int robot;
    pp_disc goal;
    const pp_task *task;
    pp_landmarks marks;
    fan *fans; /* by bend: the tangents that leave it */
    PP_LIST(tangent) tangents;
    pp_heap open;
    size_t charged;
} explorer;

static bend bend_at(const explorer *in, int64_t index) {
    const pp_pivot *pivot = &in->marks.pivots.items[index / 2];
    return (bend){pivot->centre, pivot, index % 2 ? 1 : -1};
}

static double signed_radius(bend round) { return round.pivot ? round.spin * round.pivot->radius : 0; }

static bool is_clear(const explorer *in, pp_vec2 from, pp_vec2 to) {
    return pp_wall_in_way(in->walls, in->robot, from, to) == PP_NO_WALL;
}

static bool faces(bend round, pp_vec2 right) {
    return !round.pivot || round.spin * pp_dot2(round.pivot->facing, right) >= round.pivot->least_cosine;
}

static double angle_on(bend round, pp_vec2 right) {
    if (!round.pivot) return 0;
    const pp_vec2 normal = pp_scale2(right, round.spin);
    return atan2(pp_cross2(round.pivot->facing, normal), pp_dot2(round.pivot->facing, normal));
}

/* Adds the tangent between two bends, less its last `short_by` metres, if there is one and it is clear. */
static bool add_tangent(explorer *in, bend from, bend to, int64_t index, double short_by) {
    const pp_vec2 offset = pp_sub2(to.centre, from.centre);
    double far = pp_norm2(offset), aside = signed_radius(to) - signed_radius(from);
    if (far == 0 || far < fabs(aside) - 2 * in->walls->world.rounding) return true;
    double length = sqrt(pp_most(0, (far - aside) * (far + aside)));
    pp_vec2 ahead = pp_rotate2((pp_vec2){length, -aside}, offset);
    ahead = pp_scale2(ahead, 1 / pp_norm2(ahead));
    const pp_vec2 right = {ahead.y, -ahead.x};
    if (!faces(from, right) || !faces(to, right)) return true;
    tangent line = {.from = pp_add2(from.centre, pp_scale2(right, signed_radius(from))),
                    .to = pp_add2(to.centre, pp_scale2(right, signed_radius(to))),
                    .bend = index,
                    .distance = INFINITY};
    line.to = pp_sub2(line.to, pp_scale2(ahead, pp_least(short_by, length)));
    if (!is_clear(in, line.from, line.to)) return pp_task_may_continue(in->task);
    line.leaves = angle_on(from, right);
    line.arrives = angle_on(to, right);
    if (!pp_control_charge(in->task->control, 2 * sizeof line, in->task->fault)) return false;
    in->charged += 2 * sizeof line;
    return PP_PUSH(in->tangents, line, in->task->fault);
}

/* A way ends by heading for the goal's centre, or else at a gate. */
static bool find_fan(explorer *in, bend from, fan *found) {
    found->first = in->tangents.count;
    bool ok = add_tangent(in, from, (bend){.centre = in->goal.centre}, NONE, in->goal.radius);
    for (size_t k = 0; ok && k < in->marks.gates.count; k++)
        ok = add_tangent(in, from, (bend){.centre = in->marks.gates.items[k]}, NONE, 0);
    for (int64_t k = 0; ok && k < 2 * (int64_t)in->marks.pivots.count; k++)
        ok = add_tangent(in, from, bend_at(in, k), k, 0);
    found->end = in->tangents.count;
    found->is_known = true;
    return ok && pp_task_may_continue(in->task);
}

static pp_vec2 point_on(const pp_pivot *pivot, double angle, double radius) {
    return pp_add2(pivot->centre,
                   pp_scale2(pp_rotate2((pp_vec2){cos(angle), sin(angle)}, pivot->facing), radius));
}

/* Follows an arc along its tangents, in shorter strides where another obstacle leaves no room for their
 * corners. False if the arc itself is blocked. Unless `corners` is NULL they are added to it, and then false
 * means that memory ran out. */
static bool follow_arc(const explorer *in, const pp_pivot *pivot, double angle, double end,
                       pp_polyline *corners) {
    const double widest = PP_PI / 32, narrowest = 1e-7;
    for (double stride = widest; pivot->radius > 0 && fabs(end - angle) > narrowest;) {
        double next = fabs(end - angle) <= stride ? end : angle + copysign(stride, end - angle);
        const pp_vec2 to = point_on(pivot, next, pivot->radius),
                      corner = point_on(pivot, (angle + next) / 2, pivot->radius / cos((next - angle) / 2));
        if (is_clear(in, point_on(pivot, angle, pivot->radius), corner) && is_clear(in, corner, to)) {
            if (corners && !PP_PUSH(*corners, corner, in->task->fault)) return false;
            angle = next;
            stride = pp_least(2 * stride, widest);
        } else if ((stride /= 2) < narrowest || !is_clear(in, to, to)) {
            return false;
        }
    }
    return true;
}

static bool reach(explorer *in, size_t index, int64_t previous, double distance) {
    tangent *line = &in->tangents.items[index];
    line->previous = previous;
    line->distance = distance;
    double estimate = distance + pp_most(0, pp_norm2(pp_sub2(in->goal.centre, line->to)) - in->goal.radius);
    pp_heap_entry entry = {.item = index};
    memcpy(&entry.key, &estimate, sizeof entry.key); /* positive doubles are ordered as their bits are */
    return pp_heap_push(&in->open, entry, in->task->fault);
}

static double length_of(const tangent *line) { return pp_norm2(pp_sub2(line->to, line->from)); }

static bool go_round(explorer *in, int64_t arrival) {
    const double rounding_angle = 1e-3;
    const tangent last = in->tangents.items[arrival];
    const bend round = bend_at(in, last.bend);
    fan *onward = &in->fans[last.bend];
    if (!onward->is_known && !find_fan(in, round, onward)) return false;
    for (size_t k = onward->first; k < onward->end; k++) {
        const tangent *line = &in->tangents.items[k];
        double turn = round.spin * (line->leaves - last.arrives),
               distance = last.distance + fabs(turn) * round.pivot->radius + length_of(line);
        if (turn > -rounding_angle && !line->is_settled && distance < line->distance &&
            follow_arc(in, round.pivot, last.arrives, line->leaves, NULL) && !reach(in, k, arrival, distance))
            return false;
    }
    return pp_task_may_continue(in->task);
}

static void reverse(pp_vec2 *points, size_t count) {
    for (size_t k = 0; k < count / 2; k++) {
        const pp_vec2 kept = points[k];
        points[k] = points[count - 1 - k];
        points[count - 1 - k] = kept;
    }
}

/* An arc's ends lie on the lines between its corners, so only those are listed. */
static bool trace_back(const explorer *in, const tangent *line, pp_polyline *way) {
    if (!PP_PUSH(*way, line->to, in->task->fault)) return false;
    for (const tangent *before; line->previous != NONE; line = before) {
        before = &in->tangents.items[line->previous];
        size_t known = way->count;
        if (!follow_arc(in, bend_at(in, before->bend).pivot, before->arrives, line->leaves, way) ||
            (way->count == known && !PP_PUSH(*way, line->from, in->task->fault)))
            return false;
        reverse(way->items + known, way->count - known);
    }
    if (!PP_PUSH(*way, line->from, in->task->fault)) return false;
    reverse(way->items, way->count);
    return true;
}

static bool explore(explorer *in, pp_vec2 start, pp_polyline *way) {
    fan first;
    if (!find_fan(in, (bend){.centre = start}, &first)) return false;
    for (size_t k = first.first; k < first.end; k++)
        if (!reach(in, k, NONE, length_of(&in->tangents.items[k]))) return false;
    while (in->open.count > 0) {
        int64_t index = (int64_t)pp_heap_pop(&in->open).item;
        tangent *line = &in->tangents.items[index];
        if (line->is_settled) continue;
        line->is_settled = true;
        if (line->bend == NONE) return trace_back(in, line, way);
        if (!go_round(in, index)) return false;
    }
    return true;
}

bool pp_shortest_way(const pp_walls *walls, int robot, pp_vec2 start, pp_disc goal, const pp_task *task,
                     pp_polyline *way) {
    if (pp_norm2(pp_sub2(start, goal.centre)) <= goal.radius + walls->world.rounding)
        return PP_PUSH(*way, start, task->fault);
    explorer in = {.walls = walls, .robot = robot, .goal = goal, .task = task};
    bool ok = pp_find_landmarks(walls, robot, goal, task, &in.marks) &&
              PP_ALLOC(in.fans, 2 * in.marks.pivots.count, task->fault) && explore(&in, start, way);
    pp_control_refund(task->control, in.charged);
    pp_landmarks_free(&in.marks);
    free(in.fans);
    free(in.tangents.items);
    free(in.open.items);
    return ok;
}
