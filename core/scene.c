#include "core/scene.h"

#include "core/format.h"

#include <string.h>

pp_scene *pp_scene_share(const pp_scene *scene) {
    pp_scene *shared = (pp_scene *)scene;
    atomic_fetch_add(&shared->owners, 1);
    return shared;
}

void pp_scene_release(pp_scene *scene) {
    if (!scene || atomic_fetch_sub(&scene->owners, 1) > 1) return;
    pp_arena_free(&scene->arena);
    free(scene);
}

void pp_scene_path(const char *scene_name, const char *name, char *path, size_t size) {
    const char *slash = strrchr(scene_name, '/');
    pp_format(path, size, "%.*s%s", slash && name[0] != '/' ? (int)(slash - scene_name) + 1 : 0, scene_name,
              name);
}

/* The first zone whose pair is not before (a, b). */
static int first_zone(const pp_zones *zones, int a, int b) {
    int low = 0, high = zones->count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        const int *pair = zones->items[middle].robot;
        if (pair[0] < a || (pair[0] == a && pair[1] < b))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

pp_zones pp_zones_between(const pp_zones *zones, int a, int b) {
    int first = first_zone(zones, a, b), count = first_zone(zones, a, b + 1) - first;
    return (pp_zones){count > 0 ? zones->items + first : NULL, count};
}

double pp_shape_reach(const pp_shape *shape) {
    double reach = 0;
    switch (shape->kind) {
    case PP_SHAPE_NONE: break;
    case PP_SHAPE_BALL: return shape->radius;
    case PP_SHAPE_CUBOID: return pp_norm3(shape->half);
    case PP_SHAPE_CYLINDER: return hypot(shape->radius, shape->half.z);
    case PP_SHAPE_CAPSULE: return shape->radius + shape->half.z;
    case PP_SHAPE_POLYGON:
        for (int k = 0; k < shape->outline.count; k++)
            reach = pp_most(reach, pp_norm2(shape->outline.corners[k]));
    }
    return reach;
}

bool pp_shapes_equal(const pp_shape *a, const pp_shape *b) {
    bool equal = a->kind == b->kind && a->radius == b->radius && a->half.x == b->half.x &&
                 a->half.y == b->half.y && a->half.z == b->half.z && a->outline.count == b->outline.count;
    for (int k = 0; equal && k < a->outline.count; k++)
        equal = a->outline.corners[k].x == b->outline.corners[k].x &&
                a->outline.corners[k].y == b->outline.corners[k].y;
    return equal;
}

double pp_scene_smallest_reach(const pp_scene *scene) {
    double smallest = INFINITY;
    for (int i = 0; i < scene->robot_count; i++)
        if (scene->robots[i].shape.kind != PP_SHAPE_NONE)
            smallest = pp_least(smallest, pp_shape_reach(&scene->robots[i].shape));
    return smallest;
}

void pp_scene_append_names(const pp_scene *scene, const int *robots, int count, char *text, size_t size) {
    const int most_shown = 16;
    int shown = PP_MIN(count, most_shown);
    for (int k = 0; k < shown; k++)
        pp_append(text, size, "%s%s",
                  k == 0           ? ""
                  : k + 1 == count ? " and "
                                   : ", ",
                  scene->robots[robots[k]].name);
    if (shown < count) pp_append(text, size, " and %d more", count - shown);
}
