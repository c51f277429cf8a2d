#include "io/scene_reader.h"

#include "core/format.h"
#include "io/scene_parts.h"
#include "io/text.h"

#include <string.h>

bool pp_add_note(pp_scene_reader *in, const char *format, ...) {
    char text[1024];
    va_list values;
    va_start(values, format);
    pp_vformat(text, sizeof text, format, values);
    va_end(values);
    for (size_t k = 0; k < in->notes.count; k++)
        if (strcmp(in->notes.items[k], text) == 0) return true;
    const char *kept = pp_arena_text(&in->scene->arena, text, strlen(text), in->fault);
    return kept && PP_PUSH(in->notes, kept, in->fault);
}

static bool has_arm(const pp_node *robots) {
    for (int k = 0; robots && robots->kind == PP_NODE_LIST && k < robots->count; k++)
        if (robots->items[k]->kind == PP_NODE_MAP && pp_node_get(robots->items[k], "urdf")) return true;
    return false;
}

static bool read_packages(pp_scene_reader *in, const pp_node *map) {
    if (map->kind != PP_NODE_MAP)
        return pp_node_reject(map, "packages", "a map from names to folders", in->fault);
    for (int k = 0; k < map->count; k++)
        if (map->items[k]->kind != PP_NODE_SCALAR)
            return pp_node_reject(map->items[k], "a package", "its folder", in->fault);
    in->packages = map;
    return true;
}

static bool read_document(pp_scene_reader *in, const pp_node *root) {
    static const char *const keys[] = {"robots",     "dt",        "clearance", "tolerance", "goal_wait",
                                       "dimensions", "conflicts", "roadmaps",  "sequence",  "meshes",
                                       "packages",   "workspace", "$schema",   NULL};
    static const char *const goal_waits[] = {"charged", "free", NULL}, *const dimensions[] = {"2", "3", NULL};
    pp_scene *scene = in->scene;
    pp_fault *fault = in->fault;
    if (!pp_node_is_map_of(root, "the scene", keys, fault)) return false;
    int goal_wait = 0, extra_dimensions = has_arm(pp_node_get(root, "robots"));
    const pp_node *packages = pp_node_get(root, "packages");
    if ((packages && !read_packages(in, packages)) || !pp_read_mesh_mode(in, root, &in->exact_meshes) ||
        !pp_node_number(pp_node_get(root, "dt"), "dt", PP_POSITIVE, &scene->dt, fault) ||
        !pp_node_number(pp_node_get(root, "clearance"), "clearance", PP_NOT_NEGATIVE, &scene->clearance,
                        fault) ||
        !pp_node_number(pp_node_get(root, "tolerance"), "tolerance", PP_POSITIVE, &scene->tolerance, fault) ||
        !pp_node_choice(pp_node_get(root, "goal_wait"), "goal_wait", goal_waits, &goal_wait, fault) ||
        !pp_node_choice(pp_node_get(root, "dimensions"), "dimensions", dimensions, &extra_dimensions, fault))
        return false;
    scene->goal_wait_free = goal_wait == 1;
    scene->dimensions = 2 + extra_dimensions;

    const pp_node *robots = pp_node_need(root, "robots", "the scene", fault),
                  *conflicts = pp_node_get(root, "conflicts");
    const pp_node *roadmaps = pp_node_get(root, "roadmaps"), *workspace = pp_node_get(root, "workspace");
    if (!robots || (workspace && !pp_read_workspace(in, workspace)) ||
        (roadmaps && !pp_read_roadmaps(in, roadmaps)) || !pp_read_robots(in, robots) ||
        (conflicts && !pp_read_conflicts(in, conflicts)))
        return false;
    const pp_node *sequence = pp_node_get(root, "sequence");
    return !sequence || pp_read_sequence(in, sequence);
}

static bool begin(pp_scene_reader *in) {
    if (!PP_ALLOC(in->scene, 1, in->fault)) return false;
    atomic_init(&in->scene->owners, 1);
    return true;
}

/* `source` is NULL if getting it failed. */
static pp_scene *finish(pp_scene_reader *in, const pp_source *source) {
    pp_scene *scene = in->scene;
    const pp_node *root = source && PP_PUSH(in->sources, *source, in->fault)
                              ? pp_yaml_parse(source, &in->scratch, in->fault)
                              : NULL;
    if (root && read_document(in, root) &&
        PP_COPY(&scene->arena, scene->sources, in->sources.items, in->sources.count, in->fault) &&
        PP_COPY(&scene->arena, scene->notes, in->notes.items, in->notes.count, in->fault)) {
        scene->source_count = (int)in->sources.count;
        scene->note_count = (int)in->notes.count;
        scene->sources->path = scene->sources->name;
    } else {
        pp_scene_release(scene);
        scene = NULL;
    }
    free(in->sources.items);
    free(in->meshes.items);
    free(in->notes.items);
    pp_arena_free(&in->scratch);
    return scene;
}

pp_scene *pp_read_scene_file(const char *path, const char *package_path, pp_fault *fault) {
    pp_scene_reader in = {.package_path = package_path, .fault = fault};
    pp_source source;
    return finish(&in,
                  begin(&in) && pp_text_load(path, NULL, &in.scene->arena, &source, fault) ? &source : NULL);
}

static pp_scene *read_text(pp_scene_reader *in, const char *name, const char *text, size_t size) {
    pp_source source;
    return finish(in, begin(in) && pp_text_decode(name, text, size, &in->scene->arena, &source, in->fault)
                          ? &source
                          : NULL);
}

pp_scene *pp_read_scene_text(const char *name, const char *text, size_t size, pp_fault *fault) {
    return read_text(&(pp_scene_reader){.fault = fault}, name, text, size);
}

pp_scene *pp_read_scene_sources(const pp_source *sources, int count, pp_fault *fault) {
    return read_text(&(pp_scene_reader){.stored = sources, .stored_count = count, .fault = fault},
                     sources->name, sources->text, sources->size);
}
