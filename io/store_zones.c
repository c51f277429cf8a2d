#include "io/store_parts.h"

static void write_links(pp_h5 *h5, hid_t group, const pp_zones *zones) {
    size_t count = 0, row = 0;
    int32_t(*rows)[3];
    for (int k = 0; k < zones->count; k++) count += (size_t)zones->items[k].link_count;
    if (count == 0 || !h5->ok || !(h5->ok = PP_ALLOC(rows, count, h5->fault))) return;
    for (int k = 0; k < zones->count; k++)
        for (int m = 0; m < zones->items[k].link_count; m++, row++)
            rows[row][0] = k, rows[row][1] = zones->items[k].links[m][0],
            rows[row][2] = zones->items[k].links[m][1];
    const pp_h5_axis axes[] = {pp_h5_create_axis(h5, group, "meeting", count),
                               pp_h5_create_axis(h5, group, "zone_and_links", 3)};
    pp_h5_put_array(h5, group, "zone_links", H5T_NATIVE_INT32, 2, axes, rows);
    free(rows);
}

void pp_write_zones(pp_h5 *h5, hid_t group, const pp_zones *zones) {
    size_t count = (size_t)zones->count;
    int32_t(*robots)[2] = NULL;
    double(*times)[2][2] = NULL;
    h5->ok = h5->ok && PP_ALLOC(robots, count, h5->fault) && PP_ALLOC(times, count, h5->fault);
    for (size_t k = 0; h5->ok && k < 2 * count; k++) {
        const pp_zone *zone = &zones->items[k / 2];
        robots[k / 2][k % 2] = zone->robot[k % 2];
        times[k / 2][k % 2][0] = zone->from[k % 2];
        times[k / 2][k % 2][1] = zone->to[k % 2];
    }
    const pp_h5_axis by_zone[] = {pp_h5_create_axis(h5, group, "zone", count),
                                  pp_h5_create_axis(h5, group, "side", 2),
                                  pp_h5_create_axis(h5, group, "end", 2)};
    pp_h5_put_array(h5, group, "zone_robots", H5T_NATIVE_INT32, 2, by_zone, robots);
    pp_h5_put_array(h5, group, "zone_times", H5T_NATIVE_DOUBLE, 3, by_zone, times);
    free(robots);
    free(times);
    write_links(h5, group, zones);
}

void pp_read_zones(pp_h5 *h5, hid_t group, pp_solution *solution) {
    pp_arena *arena = &solution->front.arena;
    hsize_t sizes[] = {PP_H5_ANY_SIZE, 2, 2};
    int32_t(*robots)[2] = pp_h5_get_array(h5, group, "zone_robots", H5T_NATIVE_INT32, 2, sizes, arena);
    double(*times)[2][2] = pp_h5_get_array(h5, group, "zone_times", H5T_NATIVE_DOUBLE, 3, sizes, arena);
    if (!pp_h5_check(h5, sizes[0] <= INT32_MAX, "zone_robots") ||
        !(h5->ok = PP_NEW(arena, solution->zones.items, sizes[0], h5->fault)))
        return;
    for (size_t k = 0; h5->ok && k < sizes[0]; k++) {
        pp_zone zone = {.robot = {robots[k][0], robots[k][1]},
                        .from = {times[k][0][0], times[k][1][0]},
                        .to = {times[k][0][1], times[k][1][1]}};
        if (pp_h5_check(h5,
                        zone.robot[0] >= 0 && zone.robot[0] < zone.robot[1] &&
                            zone.robot[1] < solution->front.robot_count && zone.from[0] <= zone.to[0] &&
                            zone.from[1] <= zone.to[1],
                        "zone_times"))
            solution->zones.items[solution->zones.count++] = zone;
    }
}

void pp_read_zone_links(pp_h5 *h5, hid_t group, const pp_scene *scene, pp_solution *solution) {
    if (!h5->ok || !pp_h5_has(group, "zone_links")) return;
    hsize_t sizes[] = {PP_H5_ANY_SIZE, 3};
    int32_t(*rows)[3] =
        pp_h5_get_array(h5, group, "zone_links", H5T_NATIVE_INT32, 2, sizes, &solution->front.arena),
    (*links)[2];
    if (!h5->ok || !(h5->ok = PP_NEW(&solution->front.arena, links, sizes[0], h5->fault))) return;
    for (size_t k = 0; k < sizes[0]; k++) {
        if (!pp_h5_check(h5, rows[k][0] >= (k > 0 ? rows[k - 1][0] : 0) && rows[k][0] < solution->zones.count,
                         "zone_links"))
            return;
        pp_zone *zone = &solution->zones.items[rows[k][0]];
        if (zone->link_count++ == 0) zone->links = links + k;
        for (int side = 0; side < 2; side++) {
            const pp_arm *arm = scene->robots[zone->robot[side]].arm;
            int32_t link = links[k][side] = rows[k][1 + side];
            pp_h5_check(h5, arm ? link >= 0 && link < arm->link_count : link == -1, "zone_links");
        }
    }
}
