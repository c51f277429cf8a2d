#include "io/store_parts.h"

#include <string.h>

void pp_write_sources(pp_h5 *h5, hid_t file, const pp_scene *scene) {
    hid_t group = pp_h5_create_group(h5, file, "scene"), files = pp_h5_create_group(h5, group, "files");
    for (int k = 0; h5->ok && k < scene->source_count; k++) {
        const char *name = scene->sources[k].name, *slash = strrchr(name, '/');
        hid_t owner = k == 0 ? group : pp_h5_create_group(h5, files, pp_group_name((size_t)k - 1).text);
        pp_h5_put_text(h5, owner, "name", k == 0 && slash ? slash + 1 : name);
        if (scene->sources[k].is_binary) {
            const pp_h5_axis byte = pp_h5_create_axis(h5, owner, "byte", scene->sources[k].size);
            pp_h5_put_array(h5, owner, "bytes", H5T_NATIVE_UINT8, 1, &byte, scene->sources[k].text);
        } else {
            pp_h5_put_text(h5, owner, "text", scene->sources[k].text);
        }
    }
    if (scene->site) pp_write_workspace(h5, pp_h5_create_group(h5, group, "workspace"), scene->site);
    pp_h5_put_integer(h5, group, "dimensions", scene->dimensions);
    pp_h5_put_number(h5, group, "clearance", scene->clearance);
    pp_h5_put_number(h5, group, "tolerance", scene->tolerance);
    if (scene->note_count > 0) pp_h5_put_texts(h5, group, "notes", scene->notes, (size_t)scene->note_count);
}

void pp_read_sources(pp_h5 *h5, hid_t file, pp_arena *arena, pp_stored_scene *scene) {
    hid_t group = pp_h5_open_group(h5, file, "scene"), files = pp_h5_open_group(h5, group, "files");
    size_t count = 1 + pp_h5_child_count(h5, files);
    if (!pp_h5_check(h5, count <= PP_MAX_FILES, "files") ||
        !(h5->ok = PP_NEW(arena, scene->sources, count, h5->fault)))
        return;
    for (size_t k = 0; h5->ok && k < count; k++) {
        hid_t owner = k == 0 ? group : pp_h5_open_group(h5, files, pp_group_name(k - 1).text);
        pp_source *source = &scene->sources[scene->source_count++];
        source->name = pp_h5_get_text(h5, owner, "name", arena);
        if (h5->ok && k > 0 && pp_h5_has(owner, "bytes")) {
            hsize_t size = PP_H5_ANY_SIZE;
            source->text = pp_h5_get_array(h5, owner, "bytes", H5T_NATIVE_UINT8, 1, &size, arena);
            source->size = size;
        } else {
            source->text = pp_h5_get_text(h5, owner, "text", arena);
            source->size = strlen(source->text);
        }
    }
}
