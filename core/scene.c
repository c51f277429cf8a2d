#include "core/scene.h"

#include "core/format.h"

#include <libdeflate.h>
#include <string.h>

pp_scene *pp_scene_share(const pp_scene *scene) {
    pp_scene *shared = (pp_scene *)scene;
    atomic_fetch_add(&shared->owners, 1);
    return shared;
}

void pp_scene_release(pp_scene *scene) {
    if (!scene || atomic_fetch_sub(&scene->owners, 1) > 1) return;
    pp_scene_release(scene->original);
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

static pp_zones zones_from(const pp_zones *zones, int first, int end) {
    return (pp_zones){end > first ? zones->items + first : NULL, end - first};
}

pp_zones pp_zones_between(const pp_zones *zones, int a, int b) {
    return zones_from(zones, first_zone(zones, a, b), first_zone(zones, a, b + 1));
}

pp_zones pp_zones_with_later(const pp_zones *zones, int robot) {
    return zones_from(zones, first_zone(zones, robot, 0), first_zone(zones, robot + 1, 0));
}

static double size_of(const pp_shape *shape) {
    if (shape->kind == PP_SHAPE_NONE || shape->kind == PP_SHAPE_ARM) return INFINITY;
    return shape->kind == PP_SHAPE_MESH ? shape->mesh->size : pp_shape_reach(shape);
}

double pp_scene_smallest_reach(const pp_scene *scene) {
    double smallest = INFINITY;
    for (const pp_robot *robot = scene->robots; robot < scene->robots + scene->robot_count; robot++) {
        smallest = pp_least(smallest, size_of(&robot->shape));
        for (int k = 0; robot->arm && k < robot->arm->link_count; k++)
            for (int s = 0; s < robot->arm->links[k].solid_count; s++)
                smallest = pp_least(smallest, size_of(&robot->arm->links[k].solids[s].shape));
    }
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

uint32_t pp_scene_checksum(const pp_scene *scene, uint32_t sum) {
    for (int k = 0; k < scene->source_count; k++)
        sum = libdeflate_crc32(sum, scene->sources[k].text, scene->sources[k].size);
    return sum;
}
