#include "roadmap/optimal.h"

#include "core/format.h"
#include "roadmap/loads.h"
#include "roadmap/pace.h"
#include "roadmap/rounded.h"

/* Between the points at which they are imposed, limits may be passed by this factor. */
#define ALLOWANCE 1.001

/* A part of one piece of the line. */
typedef struct {
    int piece;
    double from, to; /* fractions */
} cell;

/* The line at one end of a cell, and what the limits demand there. */
typedef struct {
    int piece;
    double fraction;
    pp_pose pose;
    double top; /* squared speed */
    pp_demands demands;
} station;

typedef struct {
    pp_robot *robot;
    pp_rounded_path rounded;
    pp_dynamics dynamics;
    PP_LIST(cell) cells;
    station *stations; /* the last two, since neighbouring cells share one */
    double *squared_speeds;
    pp_arena scratch;
    pp_fault *fault;
} timer;

static double distance_at(const pp_cubic *line, int piece, double fraction) {
    return fraction == 1 ? line->times[piece + 1]
                         : line->times[piece] + fraction * pp_cubic_span(line, piece);
}

static double cell_length(const timer *job, const cell *part) {
    return (part->to - part->from) * pp_cubic_span(&job->rounded.line, part->piece);
}

/* About the angle by which a piece changes direction. */
static double bend_of(const pp_cubic *line, int piece) {
    const double *first = pp_cubic_rates(line, piece), *last = first + line->width;
    double change = pp_cubic_span(line, piece) > 0 ? pp_row_distance(first, last, line->width) : 0;
    return change > 0 ? change / pp_least(pp_row_distance(first, NULL, line->width),
                                          pp_row_distance(last, NULL, line->width))
                      : 0;
}

/* How fine the cells are. A line of many pieces gets coarser ones, so that their number stays
 * in proportion. */
typedef struct {
    double length, bend; /* the most of each in a cell */
    double per_straight;
} fineness;

static fineness choose_fineness(const timer *job) {
    const pp_cubic *line = &job->rounded.line;
    double length = line->times[line->count - 1], bend = 0;
    for (int piece = 0; piece + 1 < line->count; piece++) bend += bend_of(line, piece);
    return (fineness){job->robot->arm ? pp_clamp(0.01, length / 20000, length / 800) : length / 800,
                      pp_most(0.02, bend / 20000), pp_clamp(8000.0 / line->count, 8, 128)};
}

static int cells_for(const timer *job, const fineness *fine, int piece) {
    const pp_cubic *line = &job->rounded.line;
    double span = pp_cubic_span(line, piece), bend = bend_of(line, piece);
    if (span == 0) return 1;
    double count = pp_most(span / fine->length, bend / fine->bend);
    if (bend == 0) {
        double around = line->times[PP_MIN(piece + 2, line->count - 1)] - line->times[PP_MAX(piece - 1, 0)];
        count = pp_most(count, fine->per_straight * span / around);
    }
    count = pp_least(count, pp_most(2, span / 1e-6)); /* any shorter, and rounding would swamp the rates */
    if (!job->robot->arm) {
        const pp_pose from = pp_curve_pose(&job->rounded.turning, line->times[piece]),
                      to = pp_curve_pose(&job->rounded.turning, line->times[piece + 1]);
        count = pp_most(count, pp_pose_turn(&from, &to)); /* since waypoints turn the short way round */
    }
    return (int)ceil(pp_least(count, PP_MAX_POSITIONS));
}

/* A straight's cells shrink towards its ends, where the robot may be slow and each metre takes long. */
static bool cut_cells(timer *job) {
    const fineness fine = choose_fineness(job);
    for (int piece = 0; piece + 1 < job->rounded.line.count; piece++) {
        int count = cells_for(job, &fine, piece);
        bool is_straight = bend_of(&job->rounded.line, piece) == 0;
        if (job->cells.count + (size_t)count >= PP_MAX_POSITIONS)
            return pp_fail_at(
                job->fault, job->robot->place,
                "timing the path of '%s' would take over %d points; give it fewer corners, or a "
                "larger blend",
                job->robot->name, PP_MAX_POSITIONS);
        cell part = {.piece = piece};
        for (int done = 1; done <= count; done++) {
            double even = (double)done / count;
            part.from = part.to;
            part.to = is_straight ? even * even * (3 - 2 * even) : even;
            if (!PP_PUSH(job->cells, part, job->fault)) return false;
        }
    }
    return true;
}

static double squared(double value) { return value * value; }

static void limit_joints(timer *job, const pp_kinetic_state *line, station *here) {
    const pp_arm *arm = job->robot->arm;
    double push[PP_MAX_COORDINATES], swing[PP_MAX_COORDINATES], weight[PP_MAX_COORDINATES];
    pp_dynamics_place(&job->dynamics, line->position);
    pp_dynamics_efforts(&job->dynamics, NULL, line->velocity, 0, push);
    pp_dynamics_efforts(&job->dynamics, line->velocity, line->acceleration, 0, swing);
    pp_dynamics_efforts(&job->dynamics, NULL, NULL, PP_GRAVITY, weight);
    for (int c = 0; c < arm->coordinate_count; c++) {
        double limit = pp_arm_joint(arm, c)->effort;
        for (int sign = -1; isfinite(limit) && sign <= 1; sign += 2)
            here->demands.items[here->demands.count++] =
                (pp_demand){sign * push[c], sign * swing[c], limit - sign * weight[c]};
    }
    for (int k = 0; k < arm->link_count; k++) {
        const pp_joint *joint = &arm->links[k].joint;
        double rate =
            joint->coordinate == PP_NO_COORDINATE ? 0 : joint->multiplier * line->velocity[joint->coordinate];
        if (rate != 0) here->top = pp_least(here->top, squared(pp_joint_top_rate(job->robot, joint) / rate));
    }
}

/* The acceleration must lie in a disc. A polygon inside the half of it that the line bends to is linear. */
static void limit_body(const pp_robot *robot, const pp_kinetic_state *line, station *here) {
    const int sides = 32;
    const pp_vec3 tangent = {line->velocity[0], line->velocity[1], line->velocity[2]},
                  change = {line->acceleration[0], line->acceleration[1], line->acceleration[2]};
    double rate = pp_norm3(tangent);
    if (rate == 0) return;
    double along = pp_dot3(change, tangent) / rate, across = pp_norm3(pp_cross3(change, tangent)) / rate;
    here->top = pp_least(here->top, squared(robot->speed / rate));
    pp_demands *demands = &here->demands;
    bool is_straight = across * here->top <= 1e-4 * robot->acceleration;
    for (int sign = -1; is_straight && sign <= 1; sign += 2)
        demands->items[demands->count++] = (pp_demand){sign * rate, sign * along, robot->acceleration};
    const pp_vec2 half_side = {cos(PP_PI / sides / 2), sin(PP_PI / sides / 2)};
    for (pp_vec2 normal = half_side; !is_straight && demands->count < sides;
         normal = pp_rotate2(half_side, pp_rotate2(half_side, normal)))
        demands->items[demands->count++] = (pp_demand){normal.x * rate, normal.x * along + normal.y * across,
                                                       half_side.x * robot->acceleration};
}

static const station *station_at(timer *job, int index, int piece, double fraction) {
    station *here = &job->stations[index % 2];
    if (here->piece == piece && here->fraction == fraction) return here;
    pp_kinetic_state state;
    pp_cubic_state(&job->rounded.line, piece, fraction, &state);
    here->piece = piece;
    here->fraction = fraction;
    here->top = PP_UNLIMITED_PACE;
    here->demands.count = 0;
    if (job->robot->arm) {
        limit_joints(job, &state, here);
    } else {
        here->pose =
            pp_rounded_pose(&job->rounded, distance_at(&job->rounded.line, piece, fraction), &state, 0);
        limit_body(job->robot, &state, here);
    }
    return here;
}

static pp_stretch describe_cell(void *line, int index) {
    timer *job = line;
    const cell *part = &job->cells.items[index];
    double length = cell_length(job, part);
    if (length == 0) return (pp_stretch){0};
    const station *from = station_at(job, index, part->piece, part->from),
                  *to = station_at(job, index + 1, part->piece, part->to);
    /* A top speed sags between its values at the ends, but hardly if those are close. */
    double top = 1.1 * pp_least(from->top, to->top), turn = pp_pose_turn(&from->pose, &to->pose);
    if (job->robot->faces_tangent) turn = remainder(turn, 2 * PP_PI);
    if (turn != 0) top = pp_least(top, squared(job->robot->turn_rate * length / turn));
    return (pp_stretch){
        length, {pp_least(from->top, top), pp_least(to->top, top)}, {&from->demands, &to->demands}};
}

static bool check_holding(timer *job, int piece, double fraction) {
    const pp_cubic *line = &job->rounded.line;
    double distance = distance_at(line, piece, fraction), length = line->times[line->count - 1];
    pp_kinetic_state state;
    char where[128];
    pp_cubic_state(line, piece, fraction, &state);
    if (distance == 0 || distance == length)
        pp_format(where, sizeof where, "at its %s", distance == 0 ? "start" : "goal");
    else
        pp_format(where, sizeof where, "%.3g%% of the way along its path, and no timing gets it through",
                  100 * distance / length);
    return pp_check_holding(job->robot, &job->dynamics, state.position, where, job->fault);
}

/* Only gravity can make a line impassable, so blame the place where it weighs most. */
static bool fail_to_pass(timer *job) {
    const cell *worst = job->cells.items;
    double most = 0;
    for (size_t k = 0; job->robot->arm && k < job->cells.count; k++) {
        const cell *part = &job->cells.items[k];
        pp_kinetic_state state;
        pp_cubic_state(&job->rounded.line, part->piece, part->to, &state);
        double share = pp_holding_share(&job->dynamics, state.position);
        if (share > most) most = share, worst = part;
    }
    return (most <= 1 || check_holding(job, worst->piece, worst->to)) &&
           pp_fail_at(job->fault, job->robot->place, "the limits of '%s' leave it no way to move; raise them",
                      job->robot->name);
}

static bool find_speeds(timer *job) {
    size_t count = job->cells.count;
    double *spare;
    if (!PP_NEW(&job->scratch, job->stations, 2, job->fault) ||
        !PP_NEW(&job->scratch, job->squared_speeds, count + 1, job->fault) ||
        !PP_NEW(&job->scratch, spare, count + 1, job->fault))
        return false;
    job->stations[0].piece = job->stations[1].piece = -1;
    if (!pp_find_pace(describe_cell, job, (int)count, job->squared_speeds, spare)) return fail_to_pass(job);
    for (size_t k = 0; k < count; k++)
        if (job->squared_speeds[k] > PP_UNLIMITED_PACE / 2)
            return pp_fail_at(job->fault, job->robot->place,
                              "nothing limits how fast '%s' can run a part of its path; give its joints a "
                              "velocity limit, or an effort limit and links with mass",
                              job->robot->name);
    return true;
}

/* Waypoints in the making. */
typedef struct {
    pp_cubic cubic;
    pp_pose *poses;
} timed_path;

static bool timed_path_init(timed_path *path, size_t count, int width, pp_arena *arena, pp_fault *fault) {
    return pp_cubic_init(&path->cubic, count, width, arena, fault) &&
           PP_NEW(arena, path->poses, count, fault);
}

static void add_waypoint(const timer *job, timed_path *path, int piece, double fraction, double speed,
                         double seconds) {
    const pp_robot *robot = job->robot;
    int last = path->cubic.count - 1;
    pp_kinetic_state state;
    pp_cubic_state(&job->rounded.line, piece, fraction, &state);
    pp_pose pose = robot->arm
                       ? robot->path.poses[0]
                       : pp_rounded_pose(&job->rounded, distance_at(&job->rounded.line, piece, fraction),
                                         &state, last < 0 ? 0 : path->poses[last].heading);
    for (int c = 0; c < path->cubic.width; c++)
        state.velocity[c] = speed == 0 ? 0 : speed * state.velocity[c];
    /* At a stop, a robot that faces along its path turns on the spot. */
    if (last >= 0 && seconds == 0 && robot->faces_tangent)
        seconds = pp_pose_turn(&path->poses[last], &pose) / robot->turn_rate;
    double time = last < 0 ? 0 : path->cubic.times[last] + seconds;
    if (last >= 0 && time == path->cubic.times[last]) return;
    path->poses[last + 1] = pose;
    pp_cubic_append(&path->cubic, time, state.position, state.velocity);
}

static void follow_cells(const timer *job, timed_path *path) {
    add_waypoint(job, path, 0, 0, 0, 0);
    for (size_t k = 0; k < job->cells.count; k++) {
        const cell *part = &job->cells.items[k];
        double length = cell_length(job, part), speed = sqrt(job->squared_speeds[k + 1]);
        if (length == 0)
            add_waypoint(job, path, part->piece + 1, 0, 0, 0);
        else
            add_waypoint(job, path, part->piece, part->to, speed,
                         2 * length / (sqrt(job->squared_speeds[k]) + speed));
    }
}

/* Bounds the distance between a piece and steady motion along its chord. */
static double stray_of(const pp_cubic *cubic, int piece) {
    double most = 0;
    for (int end = 0; end < 2; end++) {
        pp_kinetic_state state;
        pp_cubic_state(cubic, piece, end, &state);
        most = pp_most(most, pp_row_distance(state.acceleration, NULL, cubic->width));
    }
    return most * squared(pp_cubic_span(cubic, piece)) / 8;
}

static int parts_for(const pp_cubic *cubic, int piece, double stray) {
    return (int)pp_most(1, ceil(sqrt(stray_of(cubic, piece) / stray)));
}

/* Adds waypoints on a rigid robot's cubic. That leaves the motion as it is, but brings the chords closer. */
static bool subdivide(const timer *job, const timed_path *coarse, double stray, pp_arena *arena,
                      timed_path *fine) {
    const double most_added = 200000;
    const pp_cubic *cubic = &coarse->cubic;
    double roots = 0;
    for (int k = 0; k + 1 < cubic->count; k++) roots += sqrt(stray_of(cubic, k));
    stray = pp_most(stray, squared(roots / most_added));
    size_t count = 0;
    for (int k = 0; k < cubic->count; k++) count += (size_t)parts_for(cubic, k, stray);
    if (!timed_path_init(fine, count, cubic->width, arena, job->fault)) return false;
    for (int k = 0; k < cubic->count; k++) {
        int parts = parts_for(cubic, k, stray);
        job->robot->stray = pp_most(job->robot->stray, stray_of(cubic, k) / squared(parts));
        for (int part = 0; part < parts; part++) {
            double fraction = (double)part / parts;
            pp_pose *pose = &fine->poses[fine->cubic.count];
            pp_kinetic_state state;
            pp_cubic_state(cubic, k, fraction, &state);
            *pose = pp_pose_between(&coarse->poses[k], &coarse->poses[k + (part > 0)], fraction);
            pose->at = (pp_vec3){state.position[0], state.position[1], state.position[2]};
            pp_cubic_append(&fine->cubic, cubic->times[k] + fraction * pp_cubic_span(cubic, k),
                            state.position, state.velocity);
        }
    }
    return true;
}

static bool replace_path(timer *job, double stray, pp_arena *arena) {
    pp_robot *robot = job->robot;
    timed_path path;
    if (!timed_path_init(&path, job->cells.count + 1, job->rounded.line.width,
                         robot->arm ? arena : &job->scratch, job->fault))
        return false;
    follow_cells(job, &path);
    const timed_path coarse = path;
    double duration = path.cubic.times[path.cubic.count - 1];
    if (!(duration <= PP_MAX_MAGNITUDE))
        return pp_fail_at(job->fault, robot->place,
                          "at its limits '%s' would take %g s, which is over 1e9; check their units",
                          robot->name, duration);
    if (!robot->arm && !subdivide(job, &coarse, stray, arena, &path)) return false;
    robot->path = (pp_waypoints){.poses = path.poses,
                                 .times = path.cubic.times,
                                 .count = path.cubic.count,
                                 .joints = robot->arm ? path.cubic.values : NULL,
                                 .rates = path.cubic.rates};
    robot->faces_tangent = false;
    return true;
}

/* Limits were imposed only at the ends of cells. Should one be passed in between, slow the whole motion. */
static bool settle(pp_robot *robot, int width, double *slowest, pp_fault *fault) {
    double range[2];
    if (!pp_find_time_scales(robot, ALLOWANCE, range, fault)) return false;
    double scale = pp_clamp(1, range[0], range[1]);
    for (int k = 0; k < robot->path.count; k++) robot->path.times[k] *= scale;
    for (size_t k = 0; k < (size_t)robot->path.count * width; k++) robot->path.rates[k] /= scale;
    *slowest = range[1] / scale;
    return true;
}

static bool prepare_arm(timer *job) {
    return pp_dynamics_init(&job->dynamics, job->robot->arm, &job->scratch, job->fault) &&
           check_holding(job, 0, 0) && check_holding(job, job->rounded.line.count - 1, 0);
}

bool pp_time_optimally(pp_robot *robot, double blend, double stray, pp_arena *arena, double *slowest,
                       pp_fault *fault) {
    timer job = {.robot = robot, .fault = fault};
    bool ok = pp_rounded_build(robot, blend, &job.scratch, &job.rounded, fault) &&
              (!robot->arm || prepare_arm(&job)) && cut_cells(&job) && find_speeds(&job) &&
              replace_path(&job, stray, arena) && settle(robot, job.rounded.line.width, slowest, fault);
    free(job.cells.items);
    pp_arena_free(&job.scratch);
    return ok;
}
