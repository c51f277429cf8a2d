#include "io/store_parts.h"

/* One chunk holds a few nodes on each axis, so that a look-up reads little. */
static void write_costs(pp_h5 *h5, hid_t group, const pp_h5_axis *axes, const pp_laws *laws) {
    static const hsize_t sides_by_robots[] = {128, 12, 5};
    const int rank = 1 + 2 * laws->grid.robots;
    hsize_t chunk[1 + PP_MAX_FREE_AXES] = {1}, start[1 + PP_MAX_FREE_AXES] = {0},
                      count[1 + PP_MAX_FREE_AXES] = {1};
    for (int a = 1; a < rank; a++) {
        hsize_t side = sides_by_robots[laws->grid.robots - 1], pieces = (axes[a].size + side - 1) / side;
        count[a] = axes[a].size;
        chunk[a] = (count[a] + pieces - 1) / pieces;
    }
    hid_t array = pp_h5_create_shuffled_array(h5, group, "cost_to_go", H5T_NATIVE_FLOAT, rank, axes, chunk);
    const size_t layer_states = (size_t)pp_grid_states(&laws->grid) / axes[1].size;
    /* A layer of chunks at a time, because HDF5 holds kilobytes for each chunk that one write touches. */
    for (; h5->ok && start[0] < axes[0].size; start[0]++)
        for (start[1] = 0; h5->ok && start[1] < axes[1].size; start[1] += chunk[1]) {
            const size_t mark = h5->handles.count;
            count[1] = PP_MIN(chunk[1], axes[1].size - start[1]);
            hid_t in_file = pp_h5_own(h5, H5Dget_space(array), "cost_to_go"),
                  in_memory = pp_h5_own(h5, H5Screate_simple(rank, count, NULL), "cost_to_go");
            pp_h5_check(h5,
                        H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, count, NULL) >= 0 &&
                            H5Dwrite(array, H5T_NATIVE_FLOAT, in_memory, in_file, H5P_DEFAULT,
                                     laws->costs[start[0]].values + start[1] * layer_states) >= 0,
                        "cost_to_go");
            pp_h5_release(h5, mark);
        }
}

static pp_h5_axis write_coordinates(pp_h5 *h5, hid_t group, const pp_joint_grid *grid, int axis) {
    char name[16];
    double *values;
    if (!h5->ok || !(h5->ok = PP_ALLOC(values, grid->sides[axis], h5->fault))) return (pp_h5_axis){0};
    for (int32_t k = 0; k < grid->sides[axis]; k++) {
        const pp_vec2 point = pp_grid_point(grid, axis / 2, k, k);
        values[k] = axis % 2 ? point.y : point.x;
    }
    pp_format(name, sizeof name, "%c%d", axis % 2 ? 'y' : 'x', axis / 2);
    const pp_h5_axis made = pp_h5_put_coordinates(h5, group, name, values, (size_t)grid->sides[axis]);
    free(values);
    return made;
}

static void write_footsteps(pp_h5 *h5, hid_t group, const pp_h5_axis *by_plan, const pp_front *front) {
    size_t plans = by_plan[0].size * by_plan[1].size;
    int32_t *counts;
    if (!h5->ok || !(h5->ok = PP_ALLOC(counts, plans, h5->fault))) return;
    for (size_t k = 0; k < plans; k++)
        counts[k] = (int32_t)(front->first_footstep[k + 1] - front->first_footstep[k]);
    const pp_h5_axis by_step[] = {
        pp_h5_create_axis(h5, group, "footstep", (size_t)front->first_footstep[plans]),
        pp_h5_create_axis(h5, group, "column", 3)};
    pp_h5_put_array(h5, group, "footstep_count", H5T_NATIVE_INT32, 2, by_plan, counts);
    pp_h5_put_array(h5, group, "footsteps", H5T_NATIVE_DOUBLE, 2, by_step, front->footsteps);
    free(counts);
}

void pp_write_free(pp_h5 *h5, hid_t file, const pp_solution *solution) {
    const pp_laws *laws = &solution->laws;
    if (!solution->front.footsteps) return;
    hid_t group = pp_h5_create_group(h5, file, "free");
    pp_h5_put_number(h5, group, "grid", laws->grid.spacing);
    pp_h5_put_number(h5, group, "step", laws->grid.step);
    pp_h5_put_integer(h5, group, "directions", laws->grid.directions);
    const pp_h5_axis by_plan[] = {
        pp_h5_create_axis(h5, group, "strategy", (size_t)solution->front.factors->size),
        pp_h5_create_axis(h5, group, "robot", (size_t)laws->grid.robots)};
    pp_h5_axis axes[1 + PP_MAX_FREE_AXES] = {by_plan[0]};
    for (int axis = 0; axis < 2 * laws->grid.robots; axis++)
        axes[1 + axis] = write_coordinates(h5, group, &laws->grid, axis);
    pp_h5_put_array(h5, group, "weights", H5T_NATIVE_DOUBLE, 2, by_plan, laws->weights);
    pp_h5_put_array(h5, group, "estimates", H5T_NATIVE_DOUBLE, 1, by_plan, laws->estimates);
    write_footsteps(h5, group, by_plan, &solution->front);
    if (laws->costs && h5->ok) write_costs(h5, group, axes, laws);
}

static void read_grid(pp_h5 *h5, hid_t group, pp_joint_grid *grid) {
    grid->spacing = pp_h5_get_number(h5, group, "grid");
    grid->step = pp_h5_get_number(h5, group, "step");
    double directions = pp_h5_get_number(h5, group, "directions");
    if (!pp_h5_check(h5,
                     grid->spacing > 1e-30 && grid->spacing < 1e30 && grid->step > 0 && grid->step < 1e100 &&
                         directions >= 1 && directions <= PP_MAX_DIRECTIONS,
                     "free"))
        return;
    grid->directions = (int)directions;
    pp_arena scratch = {0};
    for (int axis = 0; h5->ok && axis < 2 * grid->robots; axis++) {
        char name[16];
        hsize_t side = PP_H5_ANY_SIZE;
        pp_format(name, sizeof name, "%c%d", axis % 2 ? 'y' : 'x', axis / 2);
        const double *values = pp_h5_get_array(h5, group, name, H5T_NATIVE_DOUBLE, 1, &side, &scratch);
        if (!h5->ok || !pp_h5_check(h5, side > 0 && side < INT32_MAX / 2 && fabs(*values) < 1e30, name))
            break;
        grid->sides[axis] = (int32_t)side;
        *(axis % 2 ? &grid->origins[axis / 2].y : &grid->origins[axis / 2].x) = *values;
    }
    pp_arena_free(&scratch);
}

void pp_read_free(pp_h5 *h5, hid_t file, const pp_model *model, pp_solution *solution) {
    pp_front *front = &solution->front;
    pp_laws *laws = &solution->laws;
    if (!h5->ok || !pp_is_free(solution) || front->size == 0) return;
    bool fits = front->factor_count == 1 && front->robot_count <= PP_MAX_FREE_ROBOTS && !front->starts;
    for (int i = 0; i < front->robot_count; i++) fits &= model->scene->robots[i].is_free;
    if (!pp_h5_check(h5, fits, "free")) return;
    hid_t group = pp_h5_open_group(h5, file, "free");
    solution->has_stored_field = h5->ok && pp_h5_has(group, "cost_to_go");
    laws->grid.robots = front->robot_count;
    read_grid(h5, group, &laws->grid);
    hsize_t by_plan[] = {(hsize_t)front->factors->size, (hsize_t)front->robot_count},
            by_step[] = {PP_H5_ANY_SIZE, 3};
    size_t plans = by_plan[0] * by_plan[1];
    laws->weights = pp_h5_get_array(h5, group, "weights", H5T_NATIVE_DOUBLE, 2, by_plan, &front->arena);
    laws->estimates = pp_h5_get_array(h5, group, "estimates", H5T_NATIVE_DOUBLE, 1, by_plan, &front->arena);
    const uint32_t *counts =
        pp_h5_get_array(h5, group, "footstep_count", H5T_NATIVE_UINT32, 2, by_plan, &front->arena);
    front->footsteps = pp_h5_get_array(h5, group, "footsteps", H5T_NATIVE_DOUBLE, 2, by_step, &front->arena);
    if (!h5->ok || !(h5->ok = PP_NEW(&front->arena, front->first_footstep, plans + 1, h5->fault))) return;
    for (size_t k = 0; k < plans; k++) {
        front->first_footstep[k + 1] = front->first_footstep[k] + counts[k];
        pp_h5_check(h5, laws->weights[k] >= 0 && laws->weights[k] < 1e100, "weights");
    }
    pp_h5_check(h5, (hsize_t)front->first_footstep[plans] == by_step[0], "footsteps");
}

void pp_read_cost_window(pp_h5 *h5, hid_t file, int row, int axes, pp_cost_window *window, pp_arena *arena) {
    hid_t group = pp_h5_open_group(h5, file, "free");
    if (h5->ok && !pp_h5_has(group, "cost_to_go"))
        h5->ok =
            pp_fail(h5->fault, PP_FAULT_INPUT, "%s holds no cost-to-go; solve without --no-field", h5->path);
    hsize_t start[1 + PP_MAX_FREE_AXES] = {(hsize_t)row}, count[1 + PP_MAX_FREE_AXES] = {1};
    for (int a = 0; a < axes; a++)
        start[1 + a] = (hsize_t)window->first[a], count[1 + a] = (hsize_t)window->count[a];
    window->values =
        pp_h5_get_block(h5, group, "cost_to_go", H5T_NATIVE_FLOAT, 1 + axes, start, count, arena);
}
