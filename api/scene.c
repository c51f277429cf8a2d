#include "api/boundary.h"
#include "io/scene_reader.h"

pp_code pp_scene_load_with(const char *path, const pp_load_options *options, pp_scene **scene,
                           pp_error *error) {
    pp_fault fault;
    pp_load_options accepted;
    if (scene) *scene = NULL;
    bool ok = PP_GIVEN(path, &fault) && PP_GIVEN(scene, &fault) &&
              pp_accept(options, &accepted, sizeof accepted, &fault) &&
              (*scene = pp_read_scene_file(path, accepted.package_path, &fault));
    return pp_conclude(ok, &fault, error);
}

pp_code pp_scene_load(const char *path, pp_scene **scene, pp_error *error) {
    return pp_scene_load_with(path, NULL, scene, error);
}

pp_code pp_scene_parse(const char *name, const char *text, size_t size, pp_scene **scene, pp_error *error) {
    pp_fault fault;
    if (scene) *scene = NULL;
    bool ok = PP_GIVEN(text, &fault) && PP_GIVEN(scene, &fault) &&
              (*scene = pp_read_scene_text(name ? name : "scene", text, size, &fault));
    return pp_conclude(ok, &fault, error);
}

void pp_scene_free(pp_scene *scene) { pp_scene_release(scene); }

int pp_scene_robot_count(const pp_scene *scene) { return scene->robot_count; }

bool pp_scene_has_time_scales(const pp_scene *scene) {
    bool any = false;
    for (int i = 0; i < scene->robot_count; i++)
        any |= scene->robots[i].time_scale[0] != 1 || scene->robots[i].time_scale[1] != 1;
    return any;
}

bool pp_scene_has_free_robots(const pp_scene *scene) {
    bool any = false;
    for (int i = 0; i < scene->robot_count; i++) any |= scene->robots[i].is_free;
    return any;
}

const char *pp_scene_robot_name(const pp_scene *scene, int robot) {
    return robot >= 0 && robot < scene->robot_count ? scene->robots[robot].name : NULL;
}

const char *pp_scene_note(const pp_scene *scene, int index) {
    return index >= 0 && index < scene->note_count ? scene->notes[index] : NULL;
}
