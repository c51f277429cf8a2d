#include "collision/obstacle.h"

/* A robot over some own time. No point of it strays more than `sag` from the line between its two ends. */
typedef struct {
    const pp_body *body;
    pp_pose ends[2], middle;
    double sag, travel; /* no point is further than `travel` from where it is in the middle */
    double drift;       /* from sliding straight between the ends, with the heading of the middle */

} passage;

static passage follow(const pp_trace *trace, pp_interval time) {
    const pp_curve *curve = trace->curve;
    passage way = {.body = trace->body,
                   .ends = {pp_curve_pose(curve, time.from), pp_curve_pose(curve, time.to)},
                   .middle = pp_curve_pose(curve, (time.from + time.to) / 2)};
    const pp_vec2 start = pp_flat(way.ends[0].at), chord = pp_sub2(pp_flat(way.ends[1].at), start);
    double turn = way.ends[1].heading - way.ends[0].heading, off_line = 0, off_turn = 0;
    for (const pp_knot *knot = pp_curve_knot_before(curve, time.from) + 1;
         knot < curve->knots + curve->count && knot->time < time.to; knot++) {
        double share = (knot->time - time.from) / (time.to - time.from);
        const pp_vec2 off = pp_sub2(pp_sub2(pp_flat(knot->pose.at), start), pp_scale2(chord, share));
        off_line = pp_most(off_line, pp_dot2(off, off));
        off_turn = pp_most(off_turn, fabs(knot->pose.heading - way.ends[0].heading - turn * share));
    }
    double stray = sqrt(off_line) + trace->swing * off_turn;
    way.sag = stray + trace->swing * turn * turn / 8;
    way.travel = (pp_norm2(chord) + trace->swing * fabs(turn)) / 2 + 2 * stray;
    way.drift = 2 * stray + trace->swing * fabs(turn) / 2;
    return way;
}

/* The furthest that the part reaches along a unit direction, at either end of the passage. */
static double reach_along(const pp_part *part, const passage *way, const pp_vec2 turns[2],
                          pp_vec2 direction) {
    double most = -INFINITY;
    for (int end = 0; end < 2; end++) {
        const pp_vec2 local = pp_rotate2((pp_vec2){turns[end].x, -turns[end].y}, direction);
        double origin = pp_dot2(pp_flat(way->ends[end].at), direction);
        for (int k = 0; k < part->outline.count; k++)
            most = pp_most(most, origin + pp_dot2(part->outline.corners[k], local));
    }
    return most + part->radius + way->sag;
}

/* Tries the direction of the gap in the middle, and both sides of each robot's way. */
static bool stay_apart(const pp_part *const parts[2], const passage ways[2], pp_vec2 gap_direction,
                       double least) {
    pp_vec2 turns[2][2], directions[5] = {gap_direction};
    int count = 1;
    for (int side = 0; side < 2; side++) {
        for (int end = 0; end < 2; end++) {
            double heading = parts[side]->swing > 0 ? ways[side].ends[end].heading : 0;
            turns[side][end] = heading == 0 ? (pp_vec2){1, 0} : (pp_vec2){cos(heading), sin(heading)};
        }
        const pp_vec2 chord = pp_flat(pp_sub3(ways[side].ends[1].at, ways[side].ends[0].at));
        double length = pp_norm2(chord);
        for (int sign = -1; length > 0 && sign <= 1; sign += 2)
            directions[count++] = pp_scale2((pp_vec2){chord.y, -chord.x}, sign / length);
    }
    for (int k = 0; k < count; k++)
        if (-reach_along(parts[1], &ways[1], turns[1], pp_scale2(directions[k], -1)) -
                reach_along(parts[0], &ways[0], turns[0], directions[k]) >=
            least)
            return true;
    return false;
}

/* What one look at a rectangle shows. */
typedef struct {
    bool is_clear;
    double room; /* beyond the clearance, in the middle */
    double travel[2];
} glance;

static glance look(const pp_world *world, const pp_trace *const traces[2], const pp_interval sides[2]) {
    const passage ways[] = {follow(traces[0], sides[0]), follow(traces[1], sides[1])};
    glance seen = {true, INFINITY, {ways[0].travel, ways[1].travel}};
    double least = world->clearance - world->rounding;
    for (const pp_part *a = ways[0].body->parts; a < ways[0].body->parts + ways[0].body->part_count; a++)
        for (const pp_part *b = ways[1].body->parts; b < ways[1].body->parts + ways[1].body->part_count;
             b++) {
            const pp_gap gap = pp_part_gap(world, a, &ways[0].middle, b, &ways[1].middle);
            seen.room = pp_least(seen.room, gap.distance - least);
            seen.is_clear = seen.is_clear && gap.distance >= least &&
                            (gap.distance - ways[0].travel - ways[1].travel >= least ||
                             stay_apart((const pp_part *[]){a, b}, ways, pp_flat(gap.direction), least));
        }
    return seen;
}

/* The signed gap of convex parts that slide is convex, so it is greatest at a corner of the rectangle. */
static bool stay_together(const pp_world *world, const pp_part *a, const pp_part *b, const passage ways[2]) {
    double most = world->clearance - world->rounding - ways[0].drift - ways[1].drift;
    pp_pose poses[] = {ways[0].middle, ways[1].middle};
    for (int corner = 0; corner < 4; corner++) {
        poses[0].at = ways[0].ends[corner / 2].at;
        poses[1].at = ways[1].ends[corner % 2].at;
        if (pp_part_gap(world, a, &poses[0], b, &poses[1]).distance >= most) return false;
    }
    return true;
}

static bool collides_throughout(const pp_world *world, const pp_trace *const traces[2],
                                const pp_interval sides[2]) {
    const passage ways[] = {follow(traces[0], sides[0]), follow(traces[1], sides[1])};
    for (const pp_part *a = ways[0].body->parts; a < ways[0].body->parts + ways[0].body->part_count; a++)
        for (const pp_part *b = ways[1].body->parts; b < ways[1].body->parts + ways[1].body->part_count; b++)
            if (stay_together(world, a, b, ways)) return true;
    return false;
}

/* At this size a rectangle that is not proved clear comes within half the tolerance. */
static bool is_tiny(const pp_world *world, const pp_interval sides[2], const double travel[2]) {
    int longer = travel[1] > travel[0];
    return travel[0] + travel[1] < pp_most(world->tolerance / 8, 16 * world->rounding) ||
           sides[longer].to - sides[longer].from < 1e-13 * sides[longer].to;
}

typedef struct {
    const pp_world *world;
    const pp_trace *const *traces;
    pp_interval found[2]; /* around the collisions so far, with the margin; empty at first */
    double margin[2];
    bool is_still[2];
    bool rounds; /* to multiples of the margin */
    int side;    /* the one whose end is sought */
    bool upper;
} surveyor;

static void include(surveyor *survey, const pp_interval sides[2], bool whole) {
    for (int side = 0; side < 2; side++) {
        double middle = (sides[side].from + sides[side].to) / 2, margin = survey->margin[side];
        pp_interval near = survey->rounds ? (pp_interval){floor(middle / margin) * margin,
                                                          (floor(middle / margin) + 1) * margin}
                                          : (pp_interval){middle - margin, middle + margin};
        if (whole || survey->is_still[side])
            near = (pp_interval){pp_least(near.from, sides[side].from), pp_most(near.to, sides[side].to)};
        survey->found[side] = (pp_interval){pp_least(survey->found[side].from, near.from),
                                            pp_most(survey->found[side].to, near.to)};
    }
}

/* Looks for collisions beyond one end of what has been found, outermost first. */
static void push_out(surveyor *survey, pp_interval first, pp_interval second) {
    pp_interval sides[] = {first, second}, *own = &sides[survey->side];
    for (glance seen;;) {
        const pp_interval *found = &survey->found[survey->side];
        if (survey->upper)
            own->from = pp_most(own->from, found->to);
        else
            own->to = pp_least(own->to, found->from);
        if (own->from >= own->to || (seen = look(survey->world, survey->traces, sides)).is_clear) return;
        bool tiny = is_tiny(survey->world, sides, seen.travel);
        if (seen.room < 0 || tiny) {
            include(survey, sides, tiny);
            if (tiny) return;
            continue;
        }
        int longer = seen.travel[1] > seen.travel[0];
        const pp_interval whole = sides[longer];
        double middle = (whole.from + whole.to) / 2;
        const pp_interval low = {whole.from, middle}, high = {middle, whole.to};
        sides[longer] = survey->upper ? high : low;
        push_out(survey, sides[0], sides[1]);
        sides[longer] = survey->upper ? low : high;
    }
}

static double power_of_two_below(double value) { return ldexp(1, ilogb(value)); }

static bool shrink(const pp_world *world, const pp_trace *const traces[2], bool rounds, pp_obstacle *box) {
    pp_interval *sides = box->sides;
    glance seen = look(world, traces, sides);
    if (seen.is_clear) return false;
    surveyor survey = {.world = world,
                       .traces = traces,
                       .found = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}},
                       .rounds = rounds};
    double precision = pp_least(traces[0]->body->reach, traces[1]->body->reach) / 200;
    for (int side = 0; side < 2; side++) {
        double width = sides[side].to - sides[side].from;
        survey.is_still[side] = seen.travel[side] == 0;
        survey.margin[side] = survey.is_still[side] ? width
                              : rounds              ? power_of_two_below(width / 2)
                                                    : width * pp_least(1, precision / seen.travel[side]);
    }
    for (int end = 0; end < 4 && seen.room + seen.travel[0] + seen.travel[1] >= 0; end++) {
        survey.side = end / 2, survey.upper = end % 2;
        push_out(&survey, sides[0], sides[1]);
        const pp_interval *found = &survey.found[survey.side];
        if (found->from > found->to) return false;
        if (survey.upper)
            sides[survey.side] = (pp_interval){pp_most(sides[survey.side].from, found->from),
                                               pp_least(sides[survey.side].to, found->to)};
    }
    seen = look(world, traces, sides);
    box->size = seen.travel[0] + seen.travel[1];
    box->is_solid = seen.room + box->size < 0 || is_tiny(world, sides, seen.travel) ||
                    (seen.room < 0 && collides_throughout(world, traces, sides));
    box->is_doubted = false;
    return !seen.is_clear;
}

bool pp_bound_obstacle(const pp_world *world, const pp_trace *const traces[2], pp_obstacle *box) {
    return shrink(world, traces, false, box);
}

int pp_split_obstacle(const pp_world *world, const pp_trace *const traces[2], const pp_obstacle *box,
                      pp_obstacle parts[4]) {
    const double travel[] = {follow(traces[0], box->sides[0]).travel,
                             follow(traces[1], box->sides[1]).travel};
    int count = 1, kept = 0;
    parts[0] = *box;
    for (int side = 0; side < 2; side++) {
        if (1.5 * travel[side] < travel[1 - side]) continue;
        const pp_interval whole = box->sides[side];
        double grain = power_of_two_below((whole.to - whole.from) / 2),
               cut = round((whole.from + whole.to) / 2 / grain) * grain;
        for (int k = 0; k < count; k++) {
            parts[count + k] = parts[k];
            parts[k].sides[side].to = parts[count + k].sides[side].from = cut;
        }
        count *= 2;
    }
    for (int k = 0; k < count; k++) {
        parts[kept] = parts[k];
        kept += shrink(world, traces, true, &parts[kept]);
    }
    return kept;
}
