#include "io/scene_reader.h"

#include "io/scene_parts.h"
#include "io/text.h"

#include <string.h>

static const pp_source *find_source(const pp_source *sources, size_t count, const char *name) {
    for (size_t k = 1; k < count; k++)
        if (strcmp(sources[k].name, name) == 0) return &sources[k];
    return NULL;
}

static char *path_beside_scene(pp_scene_reader *in, const char *name) {
    const char *scene = in->sources.items[0].name;
    size_t size = strlen(scene) + strlen(name) + 1;
    char *path;
    if (PP_NEW(&in->scene->arena, path, size, in->fault)) pp_scene_path(scene, name, path, size);
    return path;
}

bool pp_read_named_file(pp_scene_reader *in, const pp_node *name, pp_source *source) {
    pp_arena *arena = &in->scene->arena;
    if (name->kind != PP_NODE_SCALAR) return pp_node_reject(name, "the file", "a file name", in->fault);
    const char *path = path_beside_scene(in, name->text);
    const pp_source *known = find_source(in->sources.items, in->sources.count, name->text);
    if (!path) return false;
    if (known) {
        *source = (pp_source){path, known->text, known->size};
        return true;
    }
    if (in->stored) {
        if (!(known = find_source(in->stored, (size_t)in->stored_count, name->text)))
            return pp_fail_at(in->fault, name->place, "the result holds no copy of '%s'", name->text);
        if (!pp_text_decode(path, known->text, known->size, arena, source, in->fault)) return false;
    } else if (!pp_text_load(path, &name->place, arena, source, in->fault)) {
        return false;
    }
    pp_source kept = {pp_arena_text(arena, name->text, strlen(name->text), in->fault), source->text,
                      source->size};
    return kept.name && PP_PUSH(in->sources, kept, in->fault);
}

static bool read_document(pp_scene_reader *in, const pp_node *root) {
    static const char *const keys[] = {"robots",     "dt",        "clearance", "tolerance", "goal_wait",
                                       "dimensions", "conflicts", "roadmaps",  "sequence",  NULL};
    static const char *const goal_waits[] = {"charged", "free", NULL}, *const dimensions[] = {"2", "3", NULL};
    pp_scene *scene = in->scene;
    pp_fault *fault = in->fault;
    int goal_wait = 0, extra_dimensions = 0;
    if (!pp_node_is_map_of(root, "the scene", keys, fault) ||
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
    const pp_node *roadmaps = pp_node_get(root, "roadmaps");
    if (!robots || (roadmaps && !pp_read_roadmaps(in, roadmaps)) || !pp_read_robots(in, robots) ||
        (conflicts && !pp_read_conflicts(in, conflicts)))
        return false;
    const pp_node *sequence = pp_node_get(root, "sequence");
    if (sequence && !pp_read_sequence(in, sequence)) return false;
    double smallest = pp_scene_smallest_reach(scene);
    if (scene->tolerance == 0 && isfinite(smallest)) scene->tolerance = smallest / 1000;
    return true;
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
        PP_COPY(&scene->arena, scene->sources, in->sources.items, in->sources.count, in->fault)) {
        scene->source_count = (int)in->sources.count;
    } else {
        pp_scene_release(scene);
        scene = NULL;
    }
    free(in->sources.items);
    pp_arena_free(&in->scratch);
    return scene;
}

pp_scene *pp_read_scene_file(const char *path, pp_fault *fault) {
    pp_scene_reader in = {.fault = fault};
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
