/* The files that a scene refers to: from the disk, or from the copies that a result holds. */
#include "io/scene_parts.h"

#include "core/limits.h"
#include "io/text.h"

#include <limits.h>
#include <string.h>

static const pp_source *find_source(const pp_source *sources, size_t count, const char *name) {
    for (size_t k = 1; k < count; k++)
        if (strcmp(sources[k].name, name) == 0) return &sources[k];
    return NULL;
}

static bool copy_stored(pp_scene_reader *in, const pp_file_request *wanted, pp_source *source) {
    pp_arena *arena = &in->scene->arena;
    const pp_source *stored = find_source(in->stored, (size_t)in->stored_count, wanted->name);
    if (!stored)
        return pp_fail_at(in->fault, wanted->place, "the result holds no copy of '%s'", wanted->name);
    return (wanted->is_binary ? pp_bytes_keep : pp_text_decode)(wanted->path, stored->text, stored->size,
                                                                arena, source, in->fault);
}

bool pp_read_file(pp_scene_reader *in, const pp_file_request *wanted, pp_source *source) {
    pp_arena *arena = &in->scene->arena;
    const pp_source *known = find_source(in->sources.items, in->sources.count, wanted->name);
    if (known && known->is_binary != wanted->is_binary)
        return pp_fail_at(in->fault, wanted->place, "'%s' is used both as a mesh and as another kind of file",
                          wanted->name);
    if (known) {
        *source = *known;
        source->name = known->path;
        return true;
    }
    if (in->sources.count == PP_MAX_FILES)
        return pp_fail_at(in->fault, wanted->place,
                          "the scene reads more than the limit of %d files; share some", PP_MAX_FILES);
    if (in->stored ? !copy_stored(in, wanted, source)
                   : !(wanted->is_binary ? pp_bytes_load : pp_text_load)(wanted->path, &wanted->place, arena,
                                                                         source, in->fault))
        return false;
    source->path = source->name;
    pp_source kept = *source;
    return (kept.name = pp_arena_text(arena, wanted->name, strlen(wanted->name), in->fault)) &&
           PP_PUSH(in->sources, kept, in->fault);
}

bool pp_read_named_file(pp_scene_reader *in, const pp_node *name, pp_source *source) {
    char path[2 * PATH_MAX];
    if (name->kind != PP_NODE_SCALAR) return pp_node_reject(name, "the file", "a file name", in->fault);
    pp_scene_path(in->sources.items->name, name->text, path, sizeof path);
    return pp_read_file(in, &(pp_file_request){name->text, path, name->place, false}, source);
}
