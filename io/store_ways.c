/* The ways that free robots were given. Positions are numbered along them, and another release may lay them
 * differently, so they are read back and never derived again. */
#include "io/store_parts.h"

#include "core/ways.h"

static const char *const kinds[] = {[PP_WAYS_PATHS] = "paths", [PP_WAYS_ROADMAP] = "roadmap"};

enum { EDGE_COLUMNS = sizeof(pp_way_edge) / sizeof(int32_t) };

static void write_way(pp_h5 *h5, hid_t group, const pp_way *way) {
    const pp_h5_axis xy = pp_h5_create_axis(h5, group, "xy", 2),
                     by_node[] = {pp_h5_create_axis(h5, group, "node", way->nodes.count), xy};
    pp_h5_put_integer(h5, group, "goal", way->goal);
    pp_h5_put_array(h5, group, "nodes", H5T_NATIVE_DOUBLE, 2, by_node, way->nodes.items);
    if (way->edges.count > 0) {
        const pp_h5_axis by_edge[] = {pp_h5_create_axis(h5, group, "edge", way->edges.count),
                                      pp_h5_create_axis(h5, group, "column", EDGE_COLUMNS)};
        pp_h5_put_array(h5, group, "edges", H5T_NATIVE_INT32, 2, by_edge, way->edges.items);
    }
    if (way->corners.count > 0) {
        const pp_h5_axis by_corner[] = {pp_h5_create_axis(h5, group, "corner", way->corners.count), xy};
        pp_h5_put_array(h5, group, "corners", H5T_NATIVE_DOUBLE, 2, by_corner, way->corners.items);
    }
}

void pp_write_ways(pp_h5 *h5, hid_t file, const pp_scene *scene) {
    if (scene->ways == PP_NO_WAYS) return;
    hid_t group = pp_h5_create_group(h5, file, "ways");
    pp_h5_put_text(h5, group, "on", kinds[scene->ways]);
    for (int i = 0; h5->ok && i < scene->robot_count; i++) {
        if (!scene->robots[i].is_free) continue;
        size_t mark = h5->handles.count;
        pp_way way = {0};
        if ((h5->ok = pp_way_of_robot(&scene->robots[i], &way, h5->fault)))
            write_way(h5, pp_h5_create_group(h5, group, pp_group_name((size_t)i).text), &way);
        pp_way_free(&way);
        pp_h5_release(h5, mark);
    }
}

/* NULL, with no rows, if it is absent. */
static void *read_rows(pp_h5 *h5, hid_t group, const char *name, hid_t type, hsize_t columns, pp_arena *arena,
                       size_t *rows) {
    hsize_t sizes[] = {PP_H5_ANY_SIZE, columns};
    void *values = pp_h5_has(group, name) ? pp_h5_get_array(h5, group, name, type, 2, sizes, arena) : NULL;
    *rows = values ? sizes[0] : 0;
    return values;
}

/* Its lists are in the arena, and must not be freed. */
static void read_way(pp_h5 *h5, hid_t group, pp_arena *arena, pp_way *way) {
    double goal = pp_h5_get_number(h5, group, "goal");
    if (pp_h5_check(h5, goal >= 0 && goal < PP_MAX_POSITIONS, "goal")) way->goal = (int32_t)goal;
    way->nodes.items = read_rows(h5, group, "nodes", H5T_NATIVE_DOUBLE, 2, arena, &way->nodes.count);
    way->edges.items =
        read_rows(h5, group, "edges", H5T_NATIVE_INT32, EDGE_COLUMNS, arena, &way->edges.count);
    way->corners.items = read_rows(h5, group, "corners", H5T_NATIVE_DOUBLE, 2, arena, &way->corners.count);
}

pp_scene *pp_read_ways(pp_h5 *h5, hid_t file, const pp_scene *scene) {
    if (!pp_h5_has(file, "ways")) return pp_scene_share(scene);
    pp_arena scratch = {0};
    hid_t group = pp_h5_open_group(h5, file, "ways");
    const char *on = pp_h5_get_text(h5, group, "on", &scratch);
    pp_ways_kind kind = strcmp(on, kinds[PP_WAYS_PATHS]) == 0 ? PP_WAYS_PATHS : PP_WAYS_ROADMAP;
    pp_way *ways = NULL;
    if (pp_h5_check(h5, strcmp(on, kinds[kind]) == 0, "on"))
        h5->ok = PP_NEW(&scratch, ways, scene->robot_count, h5->fault);
    for (int i = 0; ways && h5->ok && i < scene->robot_count; i++) {
        if (!scene->robots[i].is_free) continue;
        size_t mark = h5->handles.count;
        read_way(h5, pp_h5_open_group(h5, group, pp_group_name((size_t)i).text), &scratch, &ways[i]);
        pp_h5_release(h5, mark);
    }
    pp_scene *made = h5->ok ? pp_scene_on_ways(scene, kind, ways, h5->fault) : NULL;
    if (h5->ok && !made) {
        pp_h5_check(h5, h5->fault->kind != PP_FAULT_INPUT, "ways");
        h5->ok = false;
    }
    pp_arena_free(&scratch);
    return made;
}
