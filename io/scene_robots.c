#include "io/scene_parts.h"

#include "core/format.h"
#include "core/limits.h"
#include "roadmap/kinematics.h"

#include <string.h>

static const pp_node *name_of(pp_scene_reader *in, const pp_node *robot, int index) {
    const pp_node *name = pp_node_get(robot, "name");
    if (name && !*name->text) return pp_node_complain(name, "the name", "a word", in->fault), NULL;
    if (name) return name;
    char numbered[32];
    pp_format(numbered, sizeof numbered, "r%d", index);
    const pp_node made = {.kind = PP_NODE_SCALAR,
                          .place = robot->place,
                          .text = pp_arena_text(&in->scratch, numbered, strlen(numbered), in->fault)};
    return made.text ? pp_arena_copy(&in->scratch, &made, 1, sizeof made, in->fault) : NULL;
}

static bool read_names(pp_scene_reader *in, const pp_node *list) {
    const pp_node **names = pp_arena_alloc(&in->scratch, (size_t)list->count, sizeof(pp_node *), in->fault);
    for (int i = 0; names && i < list->count; i++)
        if (!(names[i] = name_of(in, list->items[i], i))) return false;
    return names && pp_names_build(names, list->count, "robot", &in->scratch, &in->robot_names, in->fault);
}

static bool read_loss(pp_scene_reader *in, const pp_node *loss, pp_robot *robot) {
    static const char *const keys[] = {"moving", "waiting", NULL};
    return pp_node_is_map_of(loss, "the loss", keys, in->fault) &&
           pp_node_rate(pp_node_get(loss, "moving"), "the moving rate", &robot->moving_rate, in->fault) &&
           pp_node_rate(pp_node_get(loss, "waiting"), "the waiting rate", &robot->waiting_rate, in->fault);
}

static bool read_task(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    const pp_node *path = pp_node_get(node, "path"), *trajectory = pp_node_get(node, "trajectory");
    const pp_node *duration = pp_node_get(node, "duration"), *shape = pp_node_get(node, "shape");
    const pp_node *roadmap = pp_node_get(node, "roadmap");
    int tasks = !!path + !!trajectory + !!duration + !!roadmap;
    if (tasks == 0 && in->scene->site) return pp_read_free_robot(in, node, robot);
    if (tasks != 1)
        return pp_fail_at(in->fault, node->place,
                          "robot '%s' has %s of path, trajectory, duration and roadmap; give it one%s",
                          robot->name, tasks ? "more than one" : "none",
                          !tasks && pp_node_get(node, "goal") ? ", or give the scene a workspace" : "");
    if (roadmap)
        return (!shape || pp_read_shape(in, shape, &robot->shape)) && pp_read_journey(in, node, robot);
    const pp_node *end = pp_node_get(node, "start") ? pp_node_get(node, "start") : pp_node_get(node, "goal");
    if (end)
        return pp_fail_at(
            in->fault, end->place,
            "robot '%s' has a start or a goal but no roadmap; a path's ends are its start and goal",
            robot->name);
    if (duration && shape)
        return pp_fail_at(in->fault, shape->place,
                          "robot '%s' has a shape but only a duration; give it a path, or remove the shape",
                          robot->name);
    if (duration)
        return pp_node_number(duration, "the duration", PP_NOT_NEGATIVE, &robot->duration, in->fault);
    if (!shape)
        return pp_fail_at(
            in->fault, node->place,
            "robot '%s' has no shape, so it could never collide; add one, such as 'shape: {%s: 0.5}'",
            robot->name, in->scene->dimensions == 2 ? "disc" : "sphere");
    return pp_read_shape(in, shape, &robot->shape) &&
           pp_read_waypoints(in, path ? path : trajectory, !path, &robot->path);
}

static bool read_heading(pp_scene_reader *in, const pp_node *heading, pp_robot *robot) {
    static const char *const words[] = {"tangent", NULL};
    int choice;
    if (!pp_node_choice(heading, "the heading", words, &choice, in->fault)) return false;
    robot->faces_tangent = true;
    return (in->scene->dimensions == 2 && robot->path.count > 0 && !robot->path.times) ||
           pp_fail_at(
               in->fault, heading->place,
               "'heading: tangent' needs a planar path; remove it, and give rotations with the points");
}

static bool read_rigid(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    static const char *const arm_keys[] = {"base", "joints", "angles"};
    const pp_node *heading = pp_node_get(node, "heading");
    for (size_t k = 0; k < PP_COUNT_OF(arm_keys); k++)
        if (pp_node_get(node, arm_keys[k]))
            return pp_fail_at(in->fault, pp_node_get(node, arm_keys[k])->place,
                              "robot '%s' has '%s' but no urdf; that key is for arms", robot->name,
                              arm_keys[k]);
    return read_task(in, node, robot) && (!heading || read_heading(in, heading, robot));
}

static bool uses_meshes(const pp_robot *robot) {
    bool any = robot->shape.kind == PP_SHAPE_MESH;
    for (int k = 0; robot->arm && k < robot->arm->link_count; k++)
        for (int s = 0; s < robot->arm->links[k].solid_count; s++)
            any |= robot->arm->links[k].solids[s].shape.kind == PP_SHAPE_MESH;
    return any;
}

static bool read_meshes(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    robot->shape.is_exact = in->exact_meshes;
    return pp_read_mesh_mode(in, node, &robot->shape.is_exact) &&
           (robot->shape.is_exact || !uses_meshes(robot) ||
            pp_add_note(in,
                        "each part of a mesh counts as its convex hull; 'meshes: exact' uses the triangles"));
}

static bool read_robot(pp_scene_reader *in, const pp_node *node, int index) {
    static const char *const keys[] = {"name",         "shape",     "path",    "trajectory",  "duration",
                                       "speed",        "turn_rate", "heading", "loss",        "roadmap",
                                       "start",        "goal",      "cycles",  "priority",    "time_scale",
                                       "urdf",         "base",      "joints",  "angles",      "meshes",
                                       "acceleration", "timing",    "blend",   "goal_radius", NULL};
    pp_robot *robot = &in->scene->robots[index];
    *robot = (pp_robot){.place = node->place,
                        .speed = 1,
                        .turn_rate = 1,
                        .acceleration = INFINITY,
                        .cycles = 1,
                        .time_scale = {1, 1},
                        .moving_rate = PP_RATE_SCALE,
                        .waiting_rate = PP_RATE_SCALE};
    const char *name = in->robot_names.nodes[index]->text;
    const pp_node *loss = pp_node_get(node, "loss"), *radius = pp_node_get(node, "goal_radius");
    return pp_node_is_map_of(node, "a robot", keys, in->fault) &&
           (robot->name = pp_arena_text(&in->scene->arena, name, strlen(name), in->fault)) &&
           pp_node_number(pp_node_get(node, "speed"), "speed", PP_POSITIVE, &robot->speed, in->fault) &&
           pp_node_number(pp_node_get(node, "turn_rate"), "turn_rate", PP_POSITIVE, &robot->turn_rate,
                          in->fault) &&
           (!loss || read_loss(in, loss, robot)) &&
           (pp_node_get(node, "urdf") ? pp_read_arm : read_rigid)(in, node, robot) &&
           (robot->is_free || !radius ||
            pp_fail_at(in->fault, radius->place,
                       "robot '%s' has a goal_radius, which is for robots that move freely in a workspace; "
                       "remove it",
                       robot->name)) &&
           read_meshes(in, node, robot) &&
           pp_node_whole(pp_node_get(node, "priority"), "the priority", PP_ANY_SIGN, &robot->priority,
                         in->fault);
}

bool pp_read_robots(pp_scene_reader *in, const pp_node *list) {
    pp_scene *scene = in->scene;
    if (list->kind != PP_NODE_LIST || list->count == 0)
        return pp_node_reject(list, "robots", "a list of one or more robots", in->fault);
    if (list->count > PP_MAX_ROBOTS)
        return pp_fail_at(in->fault, list->place, "there are %d robots, and the limit is %d; split the scene",
                          list->count, PP_MAX_ROBOTS);
    if (!PP_NEW(&scene->arena, scene->robots, list->count, in->fault) || !read_names(in, list)) return false;
    for (; scene->robot_count < list->count; scene->robot_count++)
        if (!read_robot(in, list->items[scene->robot_count], scene->robot_count)) return false;
    double smallest = pp_scene_smallest_reach(scene);
    if (scene->tolerance == 0 && isfinite(smallest)) scene->tolerance = smallest / 1000;
    for (int i = 0; i < scene->robot_count; i++) {
        pp_robot *robot = &scene->robots[i];
        if (!pp_read_timing(in, list->items[i], robot)) return false;
        if (robot->arm) robot->shape.radius = pp_arm_reach(robot);
    }
    return true;
}

bool pp_read_robot_name(pp_scene_reader *in, const pp_node *name, int *robot) {
    return pp_names_find(&in->robot_names, name, "robot", "the scene", robot, in->fault);
}
