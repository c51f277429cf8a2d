#include "io/export.h"

#include "core/format.h"
#include "io/quote.h"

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

bool pp_export_trajectories(const pp_scene *scene, const pp_timeline *timelines, double step, FILE *out,
                            pp_fault *fault) {
    double makespan = 0;
    bool any_poses = false, all_poses = true;
    for (int i = 0; i < scene->robot_count; i++) {
        makespan = pp_most(makespan, pp_timeline_arrival(&timelines[i]));
        any_poses |= pp_robot_has_poses(&scene->robots[i]);
        all_poses &= pp_robot_has_poses(&scene->robots[i]);
    }
    double samples = pp_step_count(makespan, step) + 1;
    if (samples * scene->robot_count > MOST_ROWS)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "a step of %g s would give %.3g rows, and the limit is %g; use a larger --step", step,
                       samples * scene->robot_count, MOST_ROWS);
    fprintf(out, "time,robot%s%s\n",
            !any_poses               ? ""
            : scene->dimensions == 2 ? ",x,y,heading"
                                     : ",x,y,z,qx,qy,qz,qw",
            all_poses ? "" : ",progress");
    for (int64_t k = 0; k < (int64_t)samples && !ferror(out); k++) {
        double time = pp_loss_of_cost(k * PP_COST_SCALE, step);
        for (int i = 0; i < scene->robot_count; i++) {
            pp_motion now =
                pp_timeline_at(&timelines[i], k + 1 == (int64_t)samples ? pp_most(time, makespan) : time);
            fprintf(out, "%s,", pp_number_text(time).text);
            pp_write_csv_text(scene->robots[i].name, out);
            if (any_poses) write_pose(scene, &scene->robots[i], pp_motion_pose(&now, 0), out);
            if (!all_poses) write_cells(&now.from, 1, out);
            fputc('\n', out);
        }
    }
    return true;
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
