#include "roadmap/loads.h"

#include "core/format.h"
#include "roadmap/course.h"

typedef enum { VELOCITY, TURN_RATE, EFFORT } quantity;

typedef struct {
    quantity kind;
    const pp_joint *joint; /* NULL for a rigid robot, whose effort is its acceleration */
    double value, limit;   /* neither is negative */
    double time;           /* its own */
} load;

#define NO_LOAD ((load){.limit = 1})

static double share(const load *of) { return of->value / of->limit; }

static void keep_worse(load *worst, load other) {
    if (share(&other) > share(worst)) *worst = other;
}

/* Appends "joint 'elbow' needs a torque of 30 N m, and its limit is 28 N m". */
static void describe(const load *of, char *text, size_t size) {
    static const char *const words[][3][2] = {
        [PP_JOINT_FIXED] = {{"a speed", "m/s"}, {"a turn rate", "rad/s"}, {"an acceleration", "m/s^2"}},
        [PP_JOINT_REVOLUTE] = {{"a velocity", "rad/s"}, [EFFORT] = {"a torque", "N m"}},
        [PP_JOINT_PRISMATIC] = {{"a velocity", "m/s"}, [EFFORT] = {"a force", "N"}}};
    const char *const *word = words[of->joint ? of->joint->kind : PP_JOINT_FIXED][of->kind];
    if (of->joint) pp_append(text, size, "joint '%s' ", of->joint->name);
    pp_append(text, size, "%sneeds %s of %.6g %s, and its limit is %g %s", of->joint ? "" : "it ", word[0],
              of->value, word[1], of->limit, word[1]);
}

static load worst_effort(const pp_arm *arm, const double *efforts, double time) {
    load worst = NO_LOAD;
    for (int c = 0; c < arm->coordinate_count; c++) {
        const pp_joint *joint = pp_arm_joint(arm, c);
        keep_worse(&worst, (load){EFFORT, joint, fabs(efforts[c]), joint->effort, time});
    }
    return worst;
}

static load holding_load(pp_dynamics *dynamics, const double *coordinates) {
    double efforts[PP_MAX_COORDINATES];
    pp_dynamics_place(dynamics, coordinates);
    pp_dynamics_efforts(dynamics, NULL, NULL, PP_GRAVITY, efforts);
    return worst_effort(dynamics->arm, efforts, 0);
}

static bool fail_to_hold(const pp_robot *robot, const load *weight, const char *where, pp_fault *fault) {
    char text[512] = "";
    describe(weight, text, sizeof text);
    return pp_fail_at(fault, robot->place,
                      "robot '%s' cannot hold itself against gravity %s: %s; change its path, or check the "
                      "URDF's masses and efforts",
                      robot->name, where, text);
}

double pp_holding_share(pp_dynamics *dynamics, const double *coordinates) {
    const load weight = holding_load(dynamics, coordinates);
    return share(&weight);
}

bool pp_check_holding(const pp_robot *robot, pp_dynamics *dynamics, const double *coordinates,
                      const char *where, pp_fault *fault) {
    const load weight = holding_load(dynamics, coordinates);
    return share(&weight) <= 1 || fail_to_hold(robot, &weight, where, fault);
}

/* Any robot may have to wait there. */
static bool check_holding_at_ends(const pp_robot *robot, pp_dynamics *dynamics, pp_fault *fault) {
    const pp_waypoints *path = &robot->path;
    const double *goal = path->joints + (size_t)(path->count - 1) * robot->arm->coordinate_count;
    char at_goal[64];
    pp_format(at_goal, sizeof at_goal, "at its goal, from %.6g s on", path->times[path->count - 1]);
    return pp_check_holding(robot, dynamics, path->joints, "at its start, at 0 s", fault) &&
           pp_check_holding(robot, dynamics, goal, at_goal, fault);
}

/* A walk along a course, in steps so fine that no peak between them matters. */
typedef struct {
    const pp_robot *robot;
    pp_course course;
    pp_dynamics dynamics;
    pp_arena arena;
    int piece, step, steps;
    double time;
    pp_kinetic_state state;
} survey;

static bool begin_survey(survey *walk, const pp_robot *robot, pp_fault *fault) {
    *walk = (survey){.robot = robot, .piece = -1};
    return pp_course_build(robot, &walk->arena, &walk->course, fault) &&
           (!robot->arm || pp_dynamics_init(&walk->dynamics, robot->arm, &walk->arena, fault));
}

/* Enough for a velocity's parabola to be within 0.1% of its chords, and for a joint to move by 0.02. */
static int steps_for(const survey *walk) {
    const pp_cubic *cubic = &walk->course.cubic;
    const double *values = pp_cubic_values(cubic, walk->piece), *rates = pp_cubic_rates(cubic, walk->piece);
    double span = pp_cubic_span(cubic, walk->piece), steps = 1;
    for (int c = 0; c < cubic->width; c++) {
        double first = rates[c], last = rates[c + cubic->width];
        double mean = (values[c + cubic->width] - values[c]) / span;
        double top = pp_most(fabs(mean), pp_most(fabs(first), fabs(last)));
        if (top > 0) steps = pp_most(steps, sqrt(750 * fabs(first + last - 2 * mean) / top));
        if (walk->robot->arm) steps = pp_most(steps, top * span / 0.02);
    }
    return (int)ceil(pp_least(steps, 1000));
}

/* Each knot is visited from both sides, since acceleration may jump there. */
static bool next_sample(survey *walk) {
    const pp_cubic *cubic = &walk->course.cubic;
    if (walk->step++ == walk->steps) {
        if (++walk->piece + 1 >= cubic->count) return false;
        walk->step = 0;
        walk->steps = steps_for(walk);
    }
    double fraction = (double)walk->step / walk->steps;
    walk->time = cubic->times[walk->piece] + fraction * pp_cubic_span(cubic, walk->piece);
    pp_course_state(&walk->course, walk->piece, fraction, &walk->state);
    if (walk->robot->arm) pp_dynamics_place(&walk->dynamics, walk->state.position);
    return true;
}

static void weigh_velocity(const pp_robot *robot, const double *velocity, double time, load *worst) {
    if (!robot->arm)
        keep_worse(worst, (load){VELOCITY, NULL, pp_row_distance(velocity, NULL, 3), robot->speed, time});
    for (int k = 0; robot->arm && k < robot->arm->link_count; k++) {
        const pp_joint *joint = &robot->arm->links[k].joint;
        if (joint->coordinate != PP_NO_COORDINATE)
            keep_worse(worst, (load){VELOCITY, joint, fabs(joint->multiplier * velocity[joint->coordinate]),
                                     pp_joint_top_rate(robot, joint), time});
    }
}

/* Of the straight motion from each waypoint to the next, and of a rigid robot's turning. */
static void weigh_mean_velocities(const pp_course *course, double scale, load *worst) {
    const pp_cubic *cubic = &course->cubic;
    for (int k = 0; k + 1 < cubic->count; k++) {
        double mean[PP_MAX_COORDINATES] = {0}, span = scale * pp_cubic_span(cubic, k);
        for (int c = 0; c < cubic->width; c++)
            mean[c] = (pp_cubic_values(cubic, k + 1)[c] - pp_cubic_values(cubic, k)[c]) / span;
        weigh_velocity(course->robot, mean, cubic->times[k], worst);
    }
    for (int k = 0; k + 1 < course->curve.count; k++) {
        const pp_knot *knot = &course->curve.knots[k];
        double rate = pp_pose_turn(&knot->pose, &knot[1].pose) / (scale * (knot[1].time - knot->time));
        keep_worse(worst, (load){TURN_RATE, NULL, rate, course->robot->turn_rate, knot->time});
    }
}

static load acceleration_load(const survey *walk) {
    return (load){EFFORT, NULL, pp_row_distance(walk->state.acceleration, NULL, 3), walk->robot->acceleration,
                  walk->time};
}

/* The values of 1 / scale^2 that the efforts allow. */
typedef struct {
    double least, most;
    load weight; /* where gravity alone is too much, and most in the way */
} haste_range;

static void narrow_by_efforts(survey *walk, double allowance, haste_range *haste) {
    const pp_arm *arm = walk->robot->arm;
    double still[PP_MAX_COORDINATES], moving[PP_MAX_COORDINATES];
    pp_dynamics_efforts(&walk->dynamics, NULL, NULL, PP_GRAVITY, still);
    pp_dynamics_efforts(&walk->dynamics, walk->state.velocity, walk->state.acceleration, 0, moving);
    for (int c = 0; c < arm->coordinate_count; c++) {
        const pp_joint *joint = pp_arm_joint(arm, c);
        double limit = allowance * joint->effort, along = moving[c] < 0 ? -still[c] : still[c];
        if (moving[c] != 0) haste->most = pp_least(haste->most, (limit - along) / fabs(moving[c]));
        if (fabs(still[c]) <= limit) continue;
        /* Only motion that works against the excess can get the arm through. */
        double needed = along < 0 && moving[c] != 0 ? (-along - limit) / fabs(moving[c]) : INFINITY;
        const load weight = {EFFORT, joint, fabs(still[c]), joint->effort, walk->time};
        if (needed > haste->least) haste->weight = weight;
        if (needed == haste->least) keep_worse(&haste->weight, weight);
        haste->least = pp_most(haste->least, needed);
    }
}

static bool find_scales(survey *walk, double allowance, double range[2], pp_fault *fault) {
    const pp_robot *robot = walk->robot;
    haste_range haste = {0, INFINITY, NO_LOAD};
    load fastest = NO_LOAD;
    if (robot->arm && !check_holding_at_ends(robot, &walk->dynamics, fault)) return false;
    weigh_mean_velocities(&walk->course, 1, &fastest);
    while (next_sample(walk)) {
        weigh_velocity(robot, walk->state.velocity, walk->time, &fastest);
        if (robot->arm) {
            narrow_by_efforts(walk, allowance, &haste);
        } else {
            const load push = acceleration_load(walk);
            if (share(&push) > 0) haste.most = pp_least(haste.most, allowance / share(&push));
        }
    }
    range[0] = pp_most(share(&fastest) / allowance, haste.most > 0 ? 1 / sqrt(haste.most) : INFINITY);
    range[1] = haste.least > 0 ? 1 / sqrt(haste.least) : INFINITY;
    if (range[0] <= range[1] && range[1] > 0) return true;
    char where[128];
    pp_format(where, sizeof where, "at %.6g s, and no time scale gets it through", haste.weight.time);
    return fail_to_hold(robot, &haste.weight, where, fault);
}

bool pp_find_time_scales(const pp_robot *robot, double allowance, double range[2], pp_fault *fault) {
    survey walk;
    bool ok = begin_survey(&walk, robot, fault) && find_scales(&walk, allowance, range, fault);
    pp_arena_free(&walk.arena);
    return ok;
}

static load worst_load(survey *walk, double scale) {
    const pp_robot *robot = walk->robot;
    load worst = NO_LOAD;
    weigh_mean_velocities(&walk->course, scale, &worst);
    while (next_sample(walk)) {
        double efforts[PP_MAX_COORDINATES];
        pp_kinetic_state *state = &walk->state;
        pp_course_apply_pace(&walk->course, 1 / scale, state);
        weigh_velocity(robot, state->velocity, walk->time, &worst);
        if (robot->arm)
            pp_dynamics_efforts(&walk->dynamics, state->velocity, state->acceleration, PP_GRAVITY, efforts);
        keep_worse(&worst,
                   robot->arm ? worst_effort(robot->arm, efforts, walk->time) : acceleration_load(walk));
    }
    return worst;
}

bool pp_check_limits(const pp_robot *robot, double start, double scale, char *problem, size_t size,
                     pp_fault *fault) {
    survey walk;
    bool ok = begin_survey(&walk, robot, fault);
    const load worst = ok ? worst_load(&walk, scale) : NO_LOAD;
    problem[0] = '\0';
    if (share(&worst) > 1.01) {
        pp_format(problem, size, "%s is beyond its limits at %.6g s: ", robot->name,
                  start + scale * worst.time);
        describe(&worst, problem, size);
    }
    pp_arena_free(&walk.arena);
    return ok;
}
