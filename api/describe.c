/* What a scene holds, without solving it. */
#include "api/boundary.h"
#include "roadmap/step.h"
#include "roadmap/track.h"

static const char *shape_name(const pp_scene *scene, const pp_shape *shape) {
    static const char *const names[] = {"none",     "sphere",  "polygon", "box",
                                        "cylinder", "capsule", "mesh",    "arm"};
    _Static_assert(PP_COUNT_OF(names) == PP_SHAPE_ARM + 1, "a name for each kind");
    return shape->kind == PP_SHAPE_BALL && scene->dimensions == 2 ? "disc" : names[shape->kind];
}

static bool describe_robot(const pp_scene *scene, const pp_robot *robot, double dt, pp_robot_info *info,
                           pp_fault *fault) {
    bool has_way = !robot->is_free || scene->ways != PP_NO_WAYS;
    info->shape = shape_name(scene, &robot->shape);
    info->task = robot->is_free          ? "free"
                 : robot->roadmap        ? "roadmap"
                 : robot->path.count > 0 ? "path"
                                         : "duration";
    info->reach = pp_shape_reach(&robot->shape);
    info->joint_count = robot->arm ? robot->arm->coordinate_count : 0;
    info->duration = info->position_count = NAN;
    return !has_way || ((robot->roadmap || pp_path_duration(robot, &info->duration, fault)) &&
                        (!(dt > 0) || pp_track_measure(robot, dt, &info->position_count, fault)));
}

pp_code pp_scene_describe_robot(const pp_scene *scene, int robot, double dt, pp_robot_info *info,
                                pp_error *error) {
    pp_fault fault;
    pp_robot_info found;
    bool ok = PP_GIVEN(scene, &fault) && PP_GIVEN(info, &fault) &&
              pp_accept(info, &found, sizeof found, &fault) &&
              (pp_scene_robot_name(scene, robot) ||
               pp_fail(&fault, PP_FAULT_INPUT, "there is no robot %d", robot)) &&
              describe_robot(scene, &scene->robots[robot], dt, &found, &fault);
    if (ok) memcpy(info, &found, found.size);
    return pp_conclude(ok, &fault, error);
}

static bool describe(const pp_scene *scene, pp_scene_info *info, pp_fault *fault) {
    *info = (pp_scene_info){.size = info->size,
                            .dimensions = scene->dimensions,
                            .dt = scene->dt,
                            .clearance = scene->clearance,
                            .tolerance = scene->tolerance,
                            .roadmap_count = scene->roadmap_count,
                            .conflict_count = scene->conflicts.count,
                            .rule_count = scene->rules.count,
                            .obstacle_count = scene->site ? scene->site->obstacle_count : 0,
                            .has_workspace = scene->site != NULL};
    return scene->dt > 0 || pp_scene_has_free_robots(scene) || pp_choose_dt(scene, &info->dt, fault);
}

pp_code pp_scene_describe(const pp_scene *scene, pp_scene_info *info, pp_error *error) {
    pp_fault fault;
    pp_scene_info found;
    bool ok = PP_GIVEN(scene, &fault) && PP_GIVEN(info, &fault) &&
              pp_accept(info, &found, sizeof found, &fault) && describe(scene, &found, &fault);
    if (ok) memcpy(info, &found, found.size);
    return pp_conclude(ok, &fault, error);
}

const char *pp_scene_file(const pp_scene *scene, int index) {
    if (index < 0 || index >= scene->source_count) return NULL;
    return scene->sources[index].path;
}

const char *pp_scene_text(const pp_scene *scene) { return scene->sources->text; }
