#include "io/export.h"

#include "core/format.h"
#include "io/node.h"
#include "io/quote.h"
#include "roadmap/course.h"

#include <string.h>

#define MOST_ROWS 1e8

static void write_cells(const double *values, size_t count, FILE *out) {
    for (size_t k = 0; k < count; k++) fprintf(out, ",%s", pp_number_text(values[k]).text);
}

static void write_pose(const pp_scene *scene, const pp_robot *robot, pp_pose pose, FILE *out) {
    const double planar[] = {pose.at.x, pose.at.y, pose.heading};
    const double solid[] = {pose.at.x,       pose.at.y,       pose.at.z,      pose.rotation.x,
                            pose.rotation.y, pose.rotation.z, pose.rotation.w};
    if (!pp_robot_has_poses(robot))
        fputs(scene->dimensions == 2 ? ",,," : ",,,,,,,", out);
    else if (scene->dimensions == 2)
        write_cells(planar, PP_COUNT_OF(planar), out);
    else
        write_cells(solid, PP_COUNT_OF(solid), out);
}

static bool choose_robot(const char *name, pp_sampling *samples, pp_fault *fault) {
    const pp_robot *robots = samples->scene->robots;
    int nearest = 0;
    for (int i = 0; i < samples->scene->robot_count; i++) {
        if (strcmp(robots[i].name, name) == 0) {
            samples->first = i;
            samples->end = i + 1;
            return true;
        }
        if (pp_edit_distance(name, robots[i].name) < pp_edit_distance(name, robots[nearest].name))
            nearest = i;
    }
    return pp_fail(fault, PP_FAULT_INPUT,
                   "--robot is '%s', which the scene does not have; did you mean '%s'?", name,
                   robots[nearest].name);
}

bool pp_plan_samples(pp_sampling *samples, const char *robot, pp_fault *fault) {
    const pp_scene *scene = samples->scene;
    const double step = samples->step;
    samples->end = scene->robot_count;
    if (robot && !choose_robot(robot, samples, fault)) return false;
    for (int i = 0; i < scene->robot_count; i++)
        samples->makespan = pp_most(samples->makespan, pp_timeline_arrival(&samples->timelines[i]));
    double count = pp_step_count(samples->makespan, step) + 1, rows = count * (samples->end - samples->first);
    if (rows > MOST_ROWS)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "a step of %g s would give %.3g rows, and the limit is %g; use a larger --step", step,
                       rows, MOST_ROWS);
    samples->count = (int64_t)count;
    return true;
}

/* The last that the robot has reached. */
static int32_t position_at(const pp_sampling *samples, int robot, double time) {
    const pp_front *front = samples->front;
    const int group = front->factor_of[robot];
    size_t count;
    const pp_keyframe *keys =
        pp_factor_plan(&front->factors[group], samples->rows[group], front->member_of[robot], &count);
    const double step = pp_least(floor(time / samples->dt + 1e-9), INT32_MAX);
    return pp_plan_move(&samples->tracks[robot], keys, count, (int32_t)step)->from;
}

static void write_trajectories(const pp_sampling *samples, const pp_joint_columns *joints, FILE *out) {
    const pp_scene *scene = samples->scene;
    bool has_pose = false, has_own_time = false, has_position = false;
    for (int i = samples->first; i < samples->end; i++) {
        has_pose |= pp_robot_has_poses(&scene->robots[i]) && !scene->robots[i].arm;
        has_own_time |= !pp_robot_has_poses(&scene->robots[i]);
        has_position |= !pp_robot_has_poses(&scene->robots[i]) && scene->robots[i].roadmap &&
                        !pp_front_is_timed(samples->front);
    }
    const char *last_columns = has_position ? ",own_time,position" : has_own_time ? ",own_time" : "";
    char header[64] = "time,robot";
    if (has_pose)
        pp_append(header, sizeof header, scene->dimensions == 2 ? ",x,y,heading" : ",x,y,z,qx,qy,qz,qw");
    fputs(header, out);
    pp_append(header, sizeof header, "%s", last_columns);
    pp_write_joint_header(joints, header, out);
    fprintf(out, "%s\n", last_columns);
    for (int64_t k = 0; k < samples->count && !ferror(out); k++)
        for (int i = samples->first; i < samples->end; i++) {
            const pp_robot *robot = &scene->robots[i];
            pp_motion now = pp_timeline_at(&samples->timelines[i], pp_sample_moment(samples, k));
            fprintf(out, "%s,", pp_number_text(pp_sample_time(samples, k)).text);
            pp_write_csv_text(robot->name, out);
            if (has_pose) write_pose(scene, robot, pp_robot_pose(robot, &now), out);
            pp_write_joint_cells(joints, robot, now.from, out);
            if (has_own_time) write_cells(&now.from, 1, out);
            if (has_position) fputc(',', out);
            if (has_position && robot->roadmap)
                fprintf(out, "%d", position_at(samples, i, pp_sample_time(samples, k)));
            fputc('\n', out);
        }
}

bool pp_export_trajectories(const pp_sampling *samples, FILE *out, pp_fault *fault) {
    pp_joint_columns joints = {0};
    bool ok = pp_find_joint_columns(samples->scene, samples->first, samples->end, &joints, fault);
    if (ok) write_trajectories(samples, &joints, out);
    free(joints.items);
    return ok;
}

static void write_front_header(const pp_scene *scene, bool as_csv, FILE *out) {
    fputs(as_csv ? "strategy" : "# loss of:", out);
    for (int i = 0; i < scene->robot_count; i++) {
        const char *name = scene->robots[i].name;
        fputs(as_csv ? "," : i > 0 ? ", " : " ", out);
        if (as_csv) pp_write_csv_text(name, out);
        for (; !as_csv && *name; name++) fputc((unsigned char)*name < ' ' ? ' ' : *name, out);
    }
    fputc('\n', out);
}

bool pp_export_front(const pp_scene *scene, const pp_front *front, bool as_csv, FILE *out, pp_fault *fault) {
    if (front->size > MOST_ROWS)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "the front has %.200s strategies, too many to list; read each group's losses from the "
                       "result file",
                       front->size_text);
    int *rows;
    if (!PP_ALLOC(rows, front->factor_count, fault)) return false;
    write_front_header(scene, as_csv, out);
    for (int64_t index = 0; front->size > 0 && !ferror(out); index++) {
        if (as_csv) fprintf(out, "%lld", (long long)index);
        for (int i = 0; i < scene->robot_count; i++)
            fprintf(out, "%s%s",
                    as_csv  ? ","
                    : i > 0 ? " "
                            : "",
                    pp_number_text(pp_front_loss(front, rows, i)).text);
        fputc('\n', out);
        if (!pp_front_next(front, rows)) break;
    }
    free(rows);
    return true;
}
