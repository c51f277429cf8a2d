#include "io/store_parts.h"

void pp_write_boxes(pp_h5 *h5, hid_t file, const pp_solution *solution) {
    const pp_front *front = &solution->front;
    if (!pp_is_boxed(solution)) return;
    hid_t group = pp_h5_create_group(h5, file, "boxes");
    pp_h5_put_number(h5, group, "bound", solution->bound);
    pp_write_zones(h5, group, &solution->zones);
    int32_t *counts;
    if (!front->milestones || !h5->ok || !(h5->ok = PP_ALLOC(counts, front->robot_count, h5->fault))) return;
    for (int i = 0; i < front->robot_count; i++)
        counts[i] = (int32_t)(front->first_milestone[i + 1] - front->first_milestone[i]);
    const pp_h5_axis by_robot = pp_h5_create_axis(h5, group, "robot", (size_t)front->robot_count);
    const pp_h5_axis by_milestone[] = {
        pp_h5_create_axis(h5, group, "milestone", (size_t)front->first_milestone[front->robot_count]),
        pp_h5_create_axis(h5, group, "clock", 2)};
    pp_h5_put_array(h5, group, "milestone_count", H5T_NATIVE_INT32, 1, &by_robot, counts);
    pp_h5_put_array(h5, group, "milestones", H5T_NATIVE_DOUBLE, 2, by_milestone, front->milestones);
    free(counts);
}

void pp_read_boxes(pp_h5 *h5, hid_t file, const pp_model *model, pp_solution *solution) {
    pp_front *front = &solution->front;
    if (!h5->ok || !pp_is_boxed(solution)) return;
    hid_t group = pp_h5_open_group(h5, file, "boxes");
    solution->bound = pp_h5_get_number(h5, group, "bound");
    pp_read_zones(h5, group, solution);
    if (front->size == 0) return;
    hsize_t robots = (hsize_t)front->robot_count, sizes[] = {PP_H5_ANY_SIZE, 2};
    const uint32_t *counts =
        pp_h5_get_array(h5, group, "milestone_count", H5T_NATIVE_UINT32, 1, &robots, &front->arena);
    front->milestones = pp_h5_get_array(h5, group, "milestones", H5T_NATIVE_DOUBLE, 2, sizes, &front->arena);
    if (!h5->ok || !(h5->ok = PP_NEW(&front->arena, front->first_milestone, robots + 1, h5->fault))) return;
    bool fits = front->size == 1 && !front->starts;
    for (hsize_t i = 0; i < robots; i++) {
        front->first_milestone[i + 1] = front->first_milestone[i] + counts[i];
        fits &= model->tracks[i].is_path;
    }
    pp_h5_check(h5, fits && (hsize_t)front->first_milestone[robots] == sizes[0], "milestones");
}
