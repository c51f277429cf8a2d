#include "io/scene_parts.h"

#include "core/limits.h"
#include "roadmap/curve.h"

#include <strings.h>

static bool read_bound(pp_scene_reader *in, const pp_node *node, double open_end, double *bound) {
    const char *unsigned_text = node->text + (node->text[0] == '-' || node->text[0] == '+');
    *bound = open_end;
    if (node->kind == PP_NODE_NULL || strcasecmp(unsigned_text, ".inf") == 0 ||
        strcasecmp(unsigned_text, "Infinity") == 0)
        return node->text[0] != '-' || open_end < 0 ||
               pp_node_reject(node, "a zone's end", "a number, null or .inf", in->fault);
    return pp_node_number(node, "a zone's bound", PP_ANY_SIGN, bound, in->fault);
}

static bool own_duration(pp_scene_reader *in, const pp_node *node, const pp_robot *robot, double *duration) {
    if (robot->roadmap)
        return pp_fail_at(in->fault, node->place,
                          "'%s' is on a roadmap, and has no own time to refer to; give it a path",
                          robot->name);
    if (!in->durations && !PP_NEW(&in->scratch, in->durations, in->scene->robot_count, in->fault))
        return false;
    double *known = &in->durations[robot - in->scene->robots];
    if (*known == 0 && !pp_path_duration(robot, known, in->fault)) return false;
    *duration = *known;
    return true;
}

static bool read_interval(pp_scene_reader *in, const pp_node *node, int robot, double *from, double *to) {
    const pp_robot *own = &in->scene->robots[robot];
    if (node->kind != PP_NODE_LIST || node->count != 2)
        return pp_node_reject(node, "a side of the zone", "[from, to] in seconds", in->fault);
    if (!read_bound(in, node->items[0], -INFINITY, from) || !read_bound(in, node->items[1], INFINITY, to))
        return false;
    if (*from > *to)
        return pp_node_reject(node, "a side of the zone", "[from, to] with from not after to", in->fault);
    double duration;
    if (!own_duration(in, node, own, &duration)) return false;
    duration -= (own->cycles - 1) * own->period;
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

typedef PP_LIST(pp_zone) zone_list;

static bool keep_zones(pp_scene_reader *in, bool ok, zone_list *list, pp_zones *zones) {
    if (list->count > 0) qsort(list->items, list->count, sizeof(pp_zone), by_robots_then_line);
    ok = ok && PP_COPY(&in->scene->arena, zones->items, list->items, list->count, in->fault);
    zones->count = ok ? (int)list->count : 0;
    free(list->items);
    return ok;
}

/* Between cycles a robot is not parked, so an open end stops at its cycle's end there. */
static bool add_each_cycle(pp_scene_reader *in, const pp_zone *zone, zone_list *zones) {
    const pp_robot *robots[2] = {&in->scene->robots[zone->robot[0]], &in->scene->robots[zone->robot[1]]};
    int64_t copies = (int64_t)robots[0]->cycles * robots[1]->cycles;
    if ((int64_t)zones->count + copies > PP_MAX_ZONES)
        return pp_fail_at(
            in->fault, zone->place,
            "with their cycles the conflicts number more than the limit of %d; use fewer cycles",
            PP_MAX_ZONES);
    for (int64_t k = 0; k < copies; k++) {
        pp_zone copy = *zone;
        for (int side = 0; side < 2; side++) {
            int64_t cycle = side ? k % robots[1]->cycles : k / robots[1]->cycles;
            double period = robots[side]->period;
            copy.from[side] =
                (double)cycle * period + (cycle > 0 ? pp_most(zone->from[side], 0) : zone->from[side]);
            copy.to[side] =
                (double)cycle * period +
                (cycle + 1 < robots[side]->cycles ? pp_least(zone->to[side], period) : zone->to[side]);
        }
        bool has_inside = copy.from[0] < copy.to[0] && copy.from[1] < copy.to[1];
        if (has_inside && !PP_PUSH(*zones, copy, in->fault)) return false;
    }
    return true;
}

bool pp_read_conflicts(pp_scene_reader *in, const pp_node *list) {
    if (list->kind != PP_NODE_LIST)
        return pp_node_reject(list, "conflicts", "a list of {robots: [a, b], zone: [[a0, a1], [b0, b1]]}",
                              in->fault);
    zone_list zones = {0};
    pp_zone zone = {0};
    bool ok = true;
    for (int k = 0; ok && k < list->count; k++)
        ok = read_conflict(in, list->items[k], &zone) && add_each_cycle(in, &zone, &zones);
    return keep_zones(in, ok, &zones, &in->scene->conflicts);
}

static bool read_moment(pp_scene_reader *in, const pp_node *rule, const char *key, int *robot, double *time) {
    static const char *const keys[] = {"robot", "at", NULL};
    const pp_node *node = pp_node_need(rule, key, "the rule", in->fault), *name, *at;
    double duration;
    if (!node || !pp_node_is_map_of(node, key, keys, in->fault) ||
        !(name = pp_node_need(node, "robot", key, in->fault)) ||
        !(at = pp_node_need(node, "at", key, in->fault)) || !pp_read_robot_name(in, name, robot) ||
        !pp_node_number(at, "at", PP_NOT_NEGATIVE, time, in->fault) ||
        !own_duration(in, name, &in->scene->robots[*robot], &duration))
        return false;
    if (*time > duration * (1 + 1e-9))
        return pp_fail_at(in->fault, at->place,
                          "at is %g, but the task of '%s' takes %g s; give a time within it", *time,
                          name->text, duration);
    *time = pp_least(*time, duration);
    return true;
}

static bool read_rule(pp_scene_reader *in, const pp_node *node, zone_list *rules) {
    static const char *const keys[] = {"first", "then", NULL};
    int first, then;
    double reached, passed;
    if (!pp_node_is_map_of(node, "a sequence rule", keys, in->fault) ||
        !read_moment(in, node, "first", &first, &reached) || !read_moment(in, node, "then", &then, &passed))
        return false;
    if (first == then)
        return pp_fail_at(in->fault, node->place, "the rule names '%s' twice; a rule is between two robots",
                          in->scene->robots[first].name);
    pp_zone zone = {.place = node->place};
    int side = first > then;
    zone.robot[side] = first, zone.from[side] = -INFINITY, zone.to[side] = reached;
    zone.robot[1 - side] = then, zone.from[1 - side] = passed, zone.to[1 - side] = INFINITY;
    return PP_PUSH(*rules, zone, in->fault);
}

bool pp_read_sequence(pp_scene_reader *in, const pp_node *list) {
    if (list->kind != PP_NODE_LIST)
        return pp_node_reject(list, "sequence",
                              "a list of {first: {robot: a, at: 2}, then: {robot: b, at: 1}}", in->fault);
    zone_list rules = {0};
    bool ok = true;
    for (int k = 0; ok && k < list->count; k++) ok = read_rule(in, list->items[k], &rules);
    return keep_zones(in, ok, &rules, &in->scene->rules);
}
