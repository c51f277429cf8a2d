#include "collision/neighbours.h"

static bool add_listed(const pp_zones *zones, int robot, pp_item_list *later, pp_fault *fault) {
    const pp_zones own = pp_zones_with_later(zones, robot);
    for (int k = 0; k < own.count; k++)
        if ((k == 0 || own.items[k].robot[1] != own.items[k - 1].robot[1]) &&
            !PP_PUSH(*later, own.items[k].robot[1], fault))
            return false;
    return true;
}

bool pp_visit_neighbours(const pp_scene *scene, const pp_box *ranges, pp_neighbour_visitor *visit, void *job,
                         pp_fault *fault) {
    pp_arena arena = {0};
    pp_box_index index;
    pp_item_list later = {0};
    bool ok = pp_box_index_build(ranges, scene->robot_count, &arena, &index, fault);
    for (int robot = 0; ok && robot < scene->robot_count; robot++) {
        later.count = 0;
        ok = add_listed(&scene->conflicts, robot, &later, fault) &&
             add_listed(&scene->rules, robot, &later, fault) &&
             pp_box_index_find(&index, &ranges[robot], robot + 1, &later, fault) &&
             visit(job, robot, &later, fault);
    }
    free(later.items);
    pp_arena_free(&arena);
    return ok;
}
