/* Planar geometry for those who draw a result themselves. We never read it back: the scene's text has it. */
#include "io/store_parts.h"

#include <string.h>

static void put_corners(pp_h5 *h5, hid_t group, const char *name, const pp_vec2 *corners, size_t count) {
    const pp_h5_axis axes[] = {pp_h5_create_axis(h5, group, "corner", count),
                               pp_h5_create_axis(h5, group, "xy", 2)};
    pp_h5_put_array(h5, group, name, H5T_NATIVE_DOUBLE, 2, axes, corners);
}

void pp_write_outline(pp_h5 *h5, hid_t robot, const pp_shape *shape) {
    if (shape->kind == PP_SHAPE_BALL) pp_h5_put_number(h5, robot, "radius", shape->radius);
    if (shape->kind == PP_SHAPE_POLYGON)
        put_corners(h5, robot, "outline", shape->outline.corners, (size_t)shape->outline.count);
}

void pp_write_workspace(pp_h5 *h5, hid_t group, const pp_site *site) {
    pp_h5_put_numbers(h5, group, "bounds", (double[]){site->low.x, site->low.y, site->high.x, site->high.y},
                      4);
    size_t total = 0, filled = 0;
    for (int k = 0; k < site->obstacle_count; k++) total += (size_t)site->obstacles[k].count;
    int32_t *counts = NULL;
    pp_vec2 *corners = NULL;
    h5->ok =
        h5->ok && PP_ALLOC(counts, site->obstacle_count, h5->fault) && PP_ALLOC(corners, total, h5->fault);
    for (int k = 0; h5->ok && k < site->obstacle_count; filled += (size_t)counts[k++]) {
        counts[k] = site->obstacles[k].count;
        memcpy(corners + filled, site->obstacles[k].corners, (size_t)counts[k] * sizeof *corners);
    }
    const pp_h5_axis obstacle = pp_h5_create_axis(h5, group, "obstacle", (size_t)site->obstacle_count);
    pp_h5_put_array(h5, group, "corner_count", H5T_NATIVE_INT32, 1, &obstacle, counts);
    put_corners(h5, group, "corners", corners, total);
    free(counts);
    free(corners);
}
