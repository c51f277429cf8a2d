/* The workspace, and the robots that move freely in it. */
#include "io/scene_parts.h"

static bool read_point(pp_scene_reader *in, const pp_node *node, const char *what, pp_vec2 *point) {
    double xy[2];
    if (!pp_node_numbers(node, what, "[x, y]", 2, PP_ANY_SIGN, xy, in->fault)) return false;
    *point = (pp_vec2){xy[0], xy[1]};
    return true;
}

static bool read_bounds(pp_scene_reader *in, const pp_node *bounds, pp_site *site) {
    if (bounds->kind != PP_NODE_LIST || bounds->count != 2)
        return pp_node_reject(bounds, "the value of bounds", "[[x0, y0], [x1, y1]]", in->fault);
    if (!read_point(in, bounds->items[0], "a corner", &site->low) ||
        !read_point(in, bounds->items[1], "a corner", &site->high))
        return false;
    return (site->low.x < site->high.x && site->low.y < site->high.y) ||
           pp_fail_at(in->fault, bounds->place,
                      "the bounds from [%g, %g] to [%g, %g] hold nothing; give the least x and y first",
                      site->low.x, site->low.y, site->high.x, site->high.y);
}

static bool read_obstacles(pp_scene_reader *in, const pp_node *list, pp_site *site) {
    if (list->kind != PP_NODE_LIST) return pp_node_reject(list, "obstacles", "a list of polygons", in->fault);
    if (list->count > PP_MAX_OBSTACLES)
        return pp_fail_at(in->fault, list->place, "there are %d obstacles, and the limit is %d; merge some",
                          list->count, PP_MAX_OBSTACLES);
    if (!PP_NEW(&in->scene->arena, site->obstacles, list->count, in->fault) ||
        !PP_NEW(&in->scene->arena, site->places, list->count, in->fault))
        return false;
    for (; site->obstacle_count < list->count; site->obstacle_count++) {
        const pp_node *item = list->items[site->obstacle_count];
        site->places[site->obstacle_count] = item->place;
        if (!pp_read_polygon(in, item, &site->obstacles[site->obstacle_count])) return false;
    }
    return true;
}

bool pp_read_workspace(pp_scene_reader *in, const pp_node *map) {
    static const char *const keys[] = {"bounds", "obstacles", NULL};
    pp_site *site;
    if (!pp_node_is_map_of(map, "the workspace", keys, in->fault)) return false;
    if (in->scene->dimensions != 2)
        return pp_fail_at(in->fault, map->place, "a workspace is planar, but the scene is 3-D; remove it");
    const pp_node *bounds = pp_node_need(map, "bounds", "the workspace", in->fault),
                  *obstacles = pp_node_get(map, "obstacles");
    if (!bounds || !PP_NEW(&in->scene->arena, site, 1, in->fault)) return false;
    in->scene->site = site;
    return read_bounds(in, bounds, site) && (!obstacles || read_obstacles(in, obstacles, site));
}

bool pp_read_free_robot(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    static const char *const path_keys[] = {"heading", "cycles", "acceleration", "timing", "blend"};
    static const char what[] = "a robot that moves freely";
    for (size_t k = 0; k < PP_COUNT_OF(path_keys); k++)
        if (pp_node_get(node, path_keys[k]))
            return pp_fail_at(in->fault, pp_node_get(node, path_keys[k])->place,
                              "robot '%s' moves freely, and '%s' needs a path; remove it", robot->name,
                              path_keys[k]);
    const pp_node *shape, *start, *goal;
    if (!(shape = pp_node_need(node, "shape", what, in->fault)) ||
        !(start = pp_node_need(node, "start", what, in->fault)) ||
        !(goal = pp_node_need(node, "goal", what, in->fault)) || !pp_read_shape(in, shape, &robot->shape) ||
        !read_point(in, start, "the start", &robot->start_point) ||
        !read_point(in, goal, "the goal", &robot->goal_point) ||
        !pp_node_number(pp_node_get(node, "goal_radius"), "goal_radius", PP_NOT_NEGATIVE, &robot->goal_radius,
                        in->fault) ||
        !PP_NEW(&in->scene->arena, robot->path.poses, 1, in->fault))
        return false;
    if (robot->shape.kind == PP_SHAPE_NONE)
        return pp_node_reject(shape, "the shape", "a disc, box or polygon, since the robot moves freely",
                              in->fault);
    robot->is_free = true;
    robot->goal_place = goal->place;
    robot->path.poses[robot->path.count++] =
        (pp_pose){{robot->start_point.x, robot->start_point.y, 0}, 0, PP_NO_ROTATION};
    return true;
}
