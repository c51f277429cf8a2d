#include "io/export_joints.h"

#include "core/format.h"
#include "io/quote.h"
#include "roadmap/course.h"
#include "roadmap/dynamics.h"
#include "roadmap/kinematics.h"

#include <string.h>

bool pp_find_joint_columns(const pp_scene *scene, int first, int end, pp_joint_columns *columns,
                           pp_fault *fault) {
    for (const pp_robot *robot = scene->robots + first; robot < scene->robots + end; robot++)
        for (int c = 0; robot->arm && c < robot->arm->coordinate_count; c++) {
            const char *name = pp_arm_joint(robot->arm, c)->name;
            size_t k = 0;
            while (k < columns->count && strcmp(columns->items[k], name) != 0) k++;
            if (k == columns->count && !PP_PUSH(*columns, name, fault)) return false;
        }
    return true;
}

static bool is_listed(const char *name, const char *list) {
    for (size_t length;; list += length + 1) {
        length = strcspn(list, ",");
        if (length == strlen(name) && strncmp(list, name, length) == 0) return true;
        if (!list[length]) return false;
    }
}

void pp_write_joint_header(const pp_joint_columns *columns, const char *others, FILE *out) {
    for (size_t k = 0; k < columns->count; k++) {
        fputs(is_listed(columns->items[k], others) ? ",joint " : ",", out);
        pp_write_csv_text(columns->items[k], out);
    }
}

void pp_write_joint_cells(const pp_joint_columns *columns, const pp_robot *robot, double own_time,
                          FILE *out) {
    double values[PP_MAX_COORDINATES];
    if (robot->arm) pp_arm_coordinates(robot, own_time, values);
    for (size_t k = 0; k < columns->count; k++) {
        fputc(',', out);
        for (int c = 0; robot->arm && c < robot->arm->coordinate_count; c++)
            if (strcmp(pp_arm_joint(robot->arm, c)->name, columns->items[k]) == 0)
                fputs(pp_number_text(values[c]).text, out);
    }
}

static void find_state(const pp_course *course, const pp_timeline *timeline, double time,
                       pp_kinetic_state *state) {
    const pp_span *span = pp_timeline_span(timeline, time);
    double own_time = pp_span_part(span, time, time).from;
    pp_course_at(course, own_time, (span->motion.to - span->motion.from) / (span->end - span->begin), state);
    pp_arm_coordinates(course->robot, own_time, state->position); /* to the last digit as in other formats */
}

static int count_arms(const pp_sampling *samples, int *last) {
    int count = 0;
    for (int i = samples->first; i < samples->end; i++)
        if (samples->scene->robots[i].arm) count++, *last = i;
    return count;
}

static bool fail_without_arms(const pp_sampling *samples, const char *format, pp_fault *fault) {
    if (samples->end - samples->first > 1)
        return pp_fail(fault, PP_FAULT_INPUT, "--format %s is for arms, and the scene has none; use csv",
                       format);
    return pp_fail(fault, PP_FAULT_INPUT, "--format %s is for arms, and '%s' is none; use csv", format,
                   samples->scene->robots[samples->first].name);
}

/* YAML 1.1 takes a number without a point for an integer, or for text if it has an exponent. */
static void write_reals(const char *key, const double *values, int count, FILE *out) {
    fprintf(out, "%s: [", key);
    for (int c = 0; c < count; c++) {
        const pp_short_text number = pp_number_text(values[c]);
        int digits = (int)strcspn(number.text, "e");
        fprintf(out, "%s%.*s%s%s", c > 0 ? ", " : "", digits, number.text,
                strchr(number.text, '.') ? "" : ".0", number.text + digits);
    }
    fputs("]\n", out);
}

static void write_point(const pp_course *course, const pp_timeline *timeline, double time, FILE *out) {
    pp_kinetic_state state;
    find_state(course, timeline, time, &state);
    write_reals("  - positions", state.position, course->cubic.width, out);
    write_reals("    velocities", state.velocity, course->cubic.width, out);
    write_reals("    accelerations", state.acceleration, course->cubic.width, out);
    const lldiv_t stamp = lldiv(llround(time * 1e9), 1000000000);
    fprintf(out, "    time_from_start: {sec: %lld, nanosec: %lld}\n", stamp.quot, stamp.rem);
}

static void write_message(const pp_sampling *samples, const pp_course *course, const pp_timeline *timeline,
                          FILE *out) {
    const pp_arm *arm = course->robot->arm;
    fputs("joint_names: [", out);
    for (int c = 0; c < arm->coordinate_count; c++) {
        fputs(c > 0 ? ", " : "", out);
        pp_write_quoted(pp_arm_joint(arm, c)->name, out);
    }
    fputs("]\npoints:\n", out);
    /* Controllers refuse stamps that do not rise. */
    double arrival = pp_timeline_arrival(timeline);
    for (int64_t k = 0; pp_sample_time(samples, k) < arrival - 1e-9 && !ferror(out); k++)
        write_point(course, timeline, pp_sample_time(samples, k), out);
    write_point(course, timeline, arrival, out);
}

bool pp_export_moveit(const pp_sampling *samples, FILE *out, pp_fault *fault) {
    int robot = 0, arms = count_arms(samples, &robot);
    if (arms == 0) return fail_without_arms(samples, "moveit", fault);
    if (arms > 1)
        return pp_fail(
            fault, PP_FAULT_INPUT,
            "--format moveit holds one arm, and the scene has %d; choose one, as with --robot '%s'", arms,
            samples->scene->robots[robot].name);
    if (samples->step < 1e-9 || pp_timeline_arrival(&samples->timelines[robot]) > INT32_MAX)
        return pp_fail(
            fault, PP_FAULT_INPUT,
            "a JointTrajectory counts whole nanoseconds up to 2^31 s, which cannot hold steps of %g s "
            "up to %g s; use csv",
            samples->step, pp_timeline_arrival(&samples->timelines[robot]));
    pp_arena arena = {0};
    pp_course course;
    bool ok = pp_course_build(&samples->scene->robots[robot], &arena, &course, fault);
    if (ok) write_message(samples, &course, &samples->timelines[robot], out);
    pp_arena_free(&arena);
    return ok;
}

typedef struct {
    pp_course course;
    pp_dynamics dynamics;
} moving_arm;

static void write_efforts(const pp_sampling *samples, int64_t sample, int robot, moving_arm *arm, FILE *out) {
    const pp_short_text time = pp_number_text(pp_sample_time(samples, sample));
    pp_kinetic_state state;
    double efforts[PP_MAX_COORDINATES];
    find_state(&arm->course, &samples->timelines[robot], pp_sample_moment(samples, sample), &state);
    pp_dynamics_place(&arm->dynamics, state.position);
    pp_dynamics_efforts(&arm->dynamics, state.velocity, state.acceleration, PP_GRAVITY, efforts);
    for (int c = 0; c < arm->course.cubic.width; c++) {
        fprintf(out, "%s,", time.text);
        pp_write_csv_text(samples->scene->robots[robot].name, out);
        fputc(',', out);
        pp_write_csv_text(pp_arm_joint(arm->dynamics.arm, c)->name, out);
        fprintf(out, ",%s,%s,%s,%s\n", pp_number_text(state.position[c]).text,
                pp_number_text(state.velocity[c]).text, pp_number_text(state.acceleration[c]).text,
                pp_number_text(efforts[c]).text);
    }
}

bool pp_export_dynamics(const pp_sampling *samples, FILE *out, pp_fault *fault) {
    const pp_robot *robots = samples->scene->robots;
    int last;
    if (count_arms(samples, &last) == 0) return fail_without_arms(samples, "dynamics", fault);
    pp_arena arena = {0};
    moving_arm *arms; /* by robot */
    bool ok = PP_NEW(&arena, arms, samples->end, fault);
    for (int i = samples->first; ok && i < samples->end; i++)
        ok = !robots[i].arm || (pp_course_build(&robots[i], &arena, &arms[i].course, fault) &&
                                pp_dynamics_init(&arms[i].dynamics, robots[i].arm, &arena, fault));
    if (ok) fputs("time,robot,joint,position,velocity,acceleration,effort\n", out);
    for (int64_t k = 0; ok && k < samples->count && !ferror(out); k++)
        for (int i = samples->first; i < samples->end; i++)
            if (robots[i].arm) write_efforts(samples, k, i, &arms[i], out);
    pp_arena_free(&arena);
    return ok;
}
