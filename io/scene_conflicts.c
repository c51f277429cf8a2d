#include "io/scene_parts.h"

#include "roadmap/curve.h"

#include <strings.h>

static bool read_bound(pp_scene_reader *in, const pp_node *node, double open_end, double *bound) {
    const char *unsigned_text = node->text + (node->text[0] == '-' || node->text[0] == '+');
    *bound = open_end;
    if (node->kind == PP_NODE_NULL || strcasecmp(unsigned_text, ".inf") == 0 ||
        strcasecmp(unsigned_text, "Infinity") == 0)
        return true;
    return pp_node_number(node, "a zone's bound", PP_ANY_SIGN, bound, in->fault);
}

static bool read_interval(pp_scene_reader *in, const pp_node *node, int robot, double *from, double *to) {
    const pp_robot *own = &in->scene->robots[robot];
    if (node->kind != PP_NODE_LIST || node->count != 2)
        return pp_node_reject(node, "a side of the zone", "[from, to] in seconds", in->fault);
    if (!read_bound(in, node->items[0], -INFINITY, from) || !read_bound(in, node->items[1], INFINITY, to))
        return false;
    if (*from > *to)
        return pp_node_reject(node, "a side of the zone", "[from, to] with from not after to", in->fault);
    if (own->roadmap)
        return pp_fail_at(in->fault, node->place,
                          "'%s' is on a roadmap, and has no own time to list conflicts in; give it a path",
                          own->name);
    double duration;
    if (!pp_path_duration(own, &duration, in->fault)) return false;
    if (*to < 0 || *from > duration * (1 + 1e-9))
        return pp_fail_at(in->fault, node->place,
                          "the times %g to %g lie outside the task of '%s', which takes %g s; list each "
                          "robot's own times in the order of 'robots'",
                          *from, *to, own->name, duration);
    return true;
}

static bool read_conflict(pp_scene_reader *in, const pp_node *node, pp_zone *zone) {
    static const char *const keys[] = {"robots", "zone", NULL};
    const pp_node *names, *sides;
    if (!pp_node_is_map_of(node, "a conflict", keys, in->fault) ||
        !(names = pp_node_need(node, "robots", "the conflict", in->fault)) ||
        !(sides = pp_node_need(node, "zone", "the conflict", in->fault)))
        return false;
    int robot[2];
    if (names->kind != PP_NODE_LIST || names->count != 2)
        return pp_node_reject(names, "the conflict's robots", "a list of two names", in->fault);
    if (sides->kind != PP_NODE_LIST || sides->count != 2)
        return pp_node_reject(sides, "the zone", "[[from, to], [from, to]]", in->fault);
    if (!pp_read_robot_name(in, names->items[0], &robot[0]) ||
        !pp_read_robot_name(in, names->items[1], &robot[1]))
        return false;
    if (robot[0] == robot[1])
        return pp_node_reject(names, "the conflict's robots", "two different robots", in->fault);
    zone->place = node->place;
    for (int k = 0; k < 2; k++) {
        int side = robot[k] > robot[1 - k];
        zone->robot[side] = robot[k];
        if (!read_interval(in, sides->items[k], robot[k], &zone->from[side], &zone->to[side])) return false;
    }
    return true;
}

static int by_robots_then_line(const void *a, const void *b) {
    const pp_zone *x = a, *y = b;
    for (int side = 0; side < 2; side++)
        if (x->robot[side] != y->robot[side]) return x->robot[side] - y->robot[side];
    return x->place.line - y->place.line;
}

bool pp_read_conflicts(pp_scene_reader *in, const pp_node *list) {
    pp_scene *scene = in->scene;
    if (list->kind != PP_NODE_LIST)
        return pp_node_reject(list, "conflicts", "a list of {robots: [a, b], zone: [[a0, a1], [b0, b1]]}",
                              in->fault);
    if (!PP_NEW(&scene->arena, scene->zones, list->count, in->fault)) return false;
    for (int k = 0; k < list->count; k++) {
        pp_zone *zone = &scene->zones[scene->zone_count];
        if (!read_conflict(in, list->items[k], zone)) return false;
        scene->zone_count +=
            zone->from[0] < zone->to[0] && zone->from[1] < zone->to[1]; /* else it has no inside */
    }
    qsort(scene->zones, (size_t)scene->zone_count, sizeof(pp_zone), by_robots_then_line);
    return true;
}
