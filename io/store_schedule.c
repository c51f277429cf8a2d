#include "io/store_parts.h"

void pp_write_schedule(pp_h5 *h5, hid_t file, const pp_solution *solution) {
    const pp_front *front = &solution->front;
    if (!pp_is_scheduled(solution)) return;
    hid_t group = pp_h5_create_group(h5, file, "schedule");
    pp_h5_put_text(h5, group, "solver", solution->solver);
    pp_h5_put_text(h5, group, "model", solution->model);
    pp_h5_put_number(h5, group, "bound", solution->bound);
    pp_h5_put_number(h5, group, "gap", pp_solution_gap(solution));
    pp_write_zones(h5, group, &solution->zones);
    if (!front->starts) return;
    const pp_h5_axis by_robot = pp_h5_create_axis(h5, group, "robot", (size_t)front->robot_count);
    pp_h5_put_array(h5, group, "start_times", H5T_NATIVE_DOUBLE, 1, &by_robot, front->starts);
    pp_h5_put_array(h5, group, "scales", H5T_NATIVE_DOUBLE, 1, &by_robot, front->scales);
}

void pp_read_schedule(pp_h5 *h5, hid_t file, const pp_model *model, pp_solution *solution) {
    pp_front *front = &solution->front;
    if (!h5->ok || !pp_h5_has(file, "schedule")) return;
    hid_t group = pp_h5_open_group(h5, file, "schedule");
    pp_format(solution->solver, sizeof solution->solver, "%s",
              pp_h5_get_text(h5, group, "solver", &front->arena));
    pp_format(solution->model, sizeof solution->model, "%s",
              pp_h5_get_text(h5, group, "model", &front->arena));
    solution->bound = pp_h5_get_number(h5, group, "bound");
    pp_read_zones(h5, group, solution);
    pp_read_zone_links(h5, group, model->scene, solution);
    if (front->size == 0) return;
    hsize_t robots = (hsize_t)front->robot_count;
    front->starts = pp_h5_get_array(h5, group, "start_times", H5T_NATIVE_DOUBLE, 1, &robots, &front->arena);
    front->scales = pp_h5_get_array(h5, group, "scales", H5T_NATIVE_DOUBLE, 1, &robots, &front->arena);
    for (int i = 0; h5->ok && i < front->robot_count; i++)
        pp_h5_check(h5,
                    front->size == 1 && model->tracks[i].is_path && fabs(front->starts[i]) < 1e100 &&
                        fabs(front->scales[i]) < 1e100,
                    "start_times");
}
