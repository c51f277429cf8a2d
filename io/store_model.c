#include "io/store_parts.h"

#include "roadmap/course.h"
#include "roadmap/kinematics.h"

#include <string.h>

static const char *const planar_columns[] = {"x", "y", "heading"}, *const solid_columns[] = {
                                                                       "x", "y", "z", "qx", "qy", "qz", "qw"};

static void flatten_pose(pp_pose pose, size_t width, double *row) {
    const double all[] = {
        pose.at.x,       pose.at.y,       width == PP_COUNT_OF(planar_columns) ? pose.heading : pose.at.z,
        pose.rotation.x, pose.rotation.y, pose.rotation.z,
        pose.rotation.w};
    memcpy(row, all, width * sizeof *all);
}

static void write_joints(pp_h5 *h5, hid_t group, pp_h5_axis position, const pp_robot *robot,
                         const pp_track *track, pp_arena *scratch) {
    size_t width = (size_t)robot->arm->coordinate_count;
    const char *names[PP_MAX_COORDINATES];
    double *values;
    if (!h5->ok || !(h5->ok = PP_NEW(scratch, values, width * position.size, h5->fault))) return;
    for (size_t c = 0; c < width; c++) names[c] = pp_arm_joint(robot->arm, (int)c)->name;
    for (int32_t p = 0; p < track->position_count; p++)
        pp_arm_coordinates(robot, pp_track_wait(track, p)->motion.from, values + width * p);
    const pp_h5_axis axes[] = {position, pp_h5_create_axis(h5, group, "joint", width)};
    hid_t array = pp_h5_put_array(h5, group, "joints", H5T_NATIVE_DOUBLE, 2, axes, values);
    pp_h5_put_texts(h5, array, "joints", names, width);
}

/* `pose_axes` are the position and the coordinate. */
static void write_link_poses(pp_h5 *h5, hid_t group, const pp_h5_axis *pose_axes, const pp_robot *robot,
                             const pp_track *track, pp_arena *scratch) {
    size_t links = (size_t)robot->arm->link_count, width = PP_COUNT_OF(solid_columns);
    const char **names;
    pp_frame *frames;
    double *poses, coordinates[PP_MAX_COORDINATES];
    if (!h5->ok ||
        !(h5->ok = PP_NEW(scratch, names, links, h5->fault) && PP_NEW(scratch, frames, links, h5->fault) &&
                   PP_NEW(scratch, poses, pose_axes->size * links * width, h5->fault)))
        return;
    for (size_t k = 0; k < links; k++) names[k] = robot->arm->links[k].name;
    for (int32_t p = 0; p < track->position_count; p++) {
        pp_arm_coordinates(robot, pp_track_wait(track, p)->motion.from, coordinates);
        pp_arm_frames(robot->arm, coordinates, frames);
        for (size_t k = 0; k < links; k++)
            flatten_pose(pp_pose_of_frame(&frames[k]), width, poses + (p * links + k) * width);
    }
    const pp_h5_axis axes[] = {pose_axes[0], pp_h5_create_axis(h5, group, "link", links), pose_axes[1]};
    hid_t array = pp_h5_put_array(h5, group, "link_pose", H5T_NATIVE_DOUBLE, 3, axes, poses);
    pp_h5_put_texts(h5, array, "links", names, links);
    pp_h5_put_texts(h5, array, "columns", solid_columns, width);
}

static void write_poses(pp_h5 *h5, hid_t group, pp_h5_axis position, const pp_model *model, int index,
                        pp_arena *scratch) {
    const pp_robot *robot = &model->scene->robots[index];
    const pp_track *track = &model->tracks[index];
    bool is_planar = model->scene->dimensions == 2;
    size_t width = is_planar ? PP_COUNT_OF(planar_columns) : PP_COUNT_OF(solid_columns);
    double *poses;
    if (!h5->ok || !(h5->ok = PP_NEW(scratch, poses, width * position.size, h5->fault))) return;
    for (int32_t p = 0; p < track->position_count; p++)
        flatten_pose(pp_robot_pose(robot, &pp_track_wait(track, p)->motion), width, poses + width * p);
    const pp_h5_axis axes[] = {position, pp_h5_create_axis(h5, group, "coordinate", width)};
    hid_t array = pp_h5_put_array(h5, group, "pose", H5T_NATIVE_DOUBLE, 2, axes, poses);
    pp_h5_put_texts(h5, array, "columns", is_planar ? planar_columns : solid_columns, width);
    if (!robot->arm) return;
    pp_h5_put_text(h5, array, "link", robot->arm->links[robot->arm->tip].name);
    write_joints(h5, group, position, robot, track, scratch);
    write_link_poses(h5, group, axes, robot, track, scratch);
}

static void write_track(pp_h5 *h5, hid_t group, const pp_model *model, int robot, pp_arena *scratch) {
    const pp_track *track = &model->tracks[robot];
    size_t positions = (size_t)track->position_count, choices = 2;
    for (size_t p = 0; p < positions; p++)
        choices = PP_MAX(choices, (size_t)(track->first_move[p + 1] - track->first_move[p]));
    double *time, *unhindered;
    int32_t *successor;
    if (!h5->ok || !(h5->ok = PP_NEW(scratch, time, positions, h5->fault) &&
                              PP_NEW(scratch, unhindered, positions, h5->fault) &&
                              PP_NEW(scratch, successor, positions * choices, h5->fault)))
        return;
    for (int32_t p = 0; p < track->position_count; p++) {
        time[p] = pp_track_wait(track, p)->motion.from;
        unhindered[p] = track->unhindered[p] == PP_UNREACHABLE
                            ? INFINITY
                            : pp_loss_of_cost(track->unhindered[p], model->dt);
        for (uint32_t nth = 0; nth < choices; nth++)
            successor[p * choices + nth] = pp_track_successor(track, p, nth);
    }
    pp_h5_put_text(h5, group, "name", model->scene->robots[robot].name);
    pp_h5_put_integer(h5, group, "start", track->start);
    pp_h5_put_integer(h5, group, "goal", track->goal);
    pp_h5_put_number(h5, group, "excess_unit", pp_loss_of_cost(track->excess_unit, model->dt));
    pp_h5_put_numbers(h5, group, "time_scale", model->scene->robots[robot].time_scale, 2);
    const pp_h5_axis axes[] = {pp_h5_create_axis(h5, group, "position", positions),
                               pp_h5_create_axis(h5, group, "move", choices)};
    if (track->is_path) pp_h5_put_array(h5, group, "own_time", H5T_NATIVE_DOUBLE, 1, axes, time);
    pp_h5_put_array(h5, group, "first_move", H5T_NATIVE_INT32, 1, axes, track->first_move);
    const pp_roadmap *roadmap = model->scene->robots[robot].roadmap;
    if (roadmap && roadmap->node_names && !model->scene->robots[robot].is_free)
        pp_h5_put_texts(h5, group, "nodes", roadmap->node_names, (size_t)roadmap->node_count);
    pp_h5_put_array(h5, group, "unhindered", H5T_NATIVE_DOUBLE, 1, axes, unhindered);
    pp_h5_put_array(h5, group, "successor", H5T_NATIVE_INT32, 2, axes, successor);
    if (pp_robot_has_poses(&model->scene->robots[robot]))
        write_poses(h5, group, axes[0], model, robot, scratch);
}

void pp_write_model(pp_h5 *h5, hid_t file, const pp_model *model) {
    pp_arena scratch = {0};
    hid_t robots = pp_h5_create_group(h5, file, "robots");
    for (int i = 0; h5->ok && i < model->scene->robot_count; i++) {
        size_t mark = h5->handles.count;
        hid_t group = pp_h5_create_group(h5, robots, pp_group_name((size_t)i).text);
        write_track(h5, group, model, i, &scratch);
        pp_write_outline(h5, group, &model->scene->robots[i].shape);
        pp_h5_release(h5, mark);
        pp_arena_free(&scratch);
    }
}
