#include "io/store_parts.h"

#include <string.h>

static void write_poses(pp_h5 *h5, hid_t group, pp_h5_axis position, const pp_track *track, int dimensions,
                        pp_arena *scratch) {
    static const char *const planar[] = {"x", "y", "heading"}, *const solid[] = {"x",  "y",  "z", "qx",
                                                                                 "qy", "qz", "qw"};
    size_t width = dimensions == 2 ? PP_COUNT_OF(planar) : PP_COUNT_OF(solid);
    double *poses;
    if (!h5->ok || !(h5->ok = PP_NEW(scratch, poses, width * position.size, h5->fault))) return;
    for (int32_t p = 0; p < track->position_count; p++) {
        pp_pose pose = pp_track_pose(track, p);
        const double all[] = {pose.at.x,       pose.at.y,       dimensions == 2 ? pose.heading : pose.at.z,
                              pose.rotation.x, pose.rotation.y, pose.rotation.z,
                              pose.rotation.w};
        memcpy(poses + width * p, all, width * sizeof *all);
    }
    const pp_h5_axis axes[] = {position, pp_h5_create_axis(h5, group, "coordinate", width)};
    hid_t array = pp_h5_put_array(h5, group, "pose", H5T_NATIVE_DOUBLE, 2, axes, poses);
    pp_h5_put_texts(h5, array, "columns", dimensions == 2 ? planar : solid, width);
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
    const pp_h5_axis axes[] = {pp_h5_create_axis(h5, group, "position", positions),
                               pp_h5_create_axis(h5, group, "move", choices)};
    if (track->is_path) pp_h5_put_array(h5, group, "own_time", H5T_NATIVE_DOUBLE, 1, axes, time);
    pp_h5_put_array(h5, group, "first_move", H5T_NATIVE_INT32, 1, axes, track->first_move);
    const pp_roadmap *roadmap = model->scene->robots[robot].roadmap;
    if (roadmap && roadmap->node_names)
        pp_h5_put_texts(h5, group, "nodes", roadmap->node_names, (size_t)roadmap->node_count);
    pp_h5_put_array(h5, group, "unhindered", H5T_NATIVE_DOUBLE, 1, axes, unhindered);
    pp_h5_put_array(h5, group, "successor", H5T_NATIVE_INT32, 2, axes, successor);
    if (pp_robot_has_poses(&model->scene->robots[robot]))
        write_poses(h5, group, axes[0], track, model->scene->dimensions, scratch);
}

void pp_write_model(pp_h5 *h5, hid_t file, const pp_model *model) {
    pp_arena scratch = {0};
    hid_t robots = pp_h5_create_group(h5, file, "robots");
    for (int i = 0; h5->ok && i < model->scene->robot_count; i++) {
        size_t mark = h5->handles.count;
        write_track(h5, pp_h5_create_group(h5, robots, pp_group_name((size_t)i).text), model, i, &scratch);
        pp_h5_release(h5, mark);
        pp_arena_free(&scratch);
    }
}
