#include "io/mesh.h"

#include "io/mesh_soup.h"
#include "io/output.h"

#include <string.h>

#define LEAST_SIZE 1e-9

static bool read_soup(const pp_source *file, pp_soup *soup, pp_arena *scratch) {
    static const struct {
        const char *ending;
        bool (*read)(const pp_source *, pp_soup *, pp_arena *);
    } formats[] = {{".stl", pp_read_stl}, {".obj", pp_read_obj}, {".dae", pp_read_collada}};
    static const char lfs_pointer[] = "version https://git-lfs.";
    pp_place place = {file->name, 0};
    if (file->size == 0) return pp_fail_at(soup->fault, place, "the file is empty; expected a mesh");
    if (strncmp(file->text, lfs_pointer, strlen(lfs_pointer)) == 0)
        return pp_fail_at(soup->fault, place,
                          "this is a Git LFS pointer, not the mesh itself; run 'git lfs pull' to get that");
    for (size_t k = 0; k < PP_COUNT_OF(formats); k++)
        if (pp_has_ending(file->name, formats[k].ending))
            return formats[k].read(file, soup, scratch) &&
                   (soup->facets.count > 0 ||
                    pp_fail_at(soup->fault, place, "the mesh is empty: it has no triangles"));
    return pp_fail_at(soup->fault, place,
                      "a mesh's name must end in .stl, .obj or .dae; convert it to one of those formats");
}

static bool measure(const pp_soup *soup, pp_mesh *mesh) {
    const pp_vec3 *vertices = soup->vertices.items, *end = vertices + soup->vertices.count;
    pp_mesh_box box = PP_EMPTY_MESH_BOX;
    for (const pp_vec3 *p = vertices; p < end; p++) pp_mesh_box_add(&box, *p);
    pp_vec3 middle = pp_scale3(pp_add3(box.low, box.high), 0.5);
    for (const pp_vec3 *p = vertices; p < end; p++) {
        mesh->reach = pp_most(mesh->reach, pp_norm3(*p));
        mesh->size = pp_most(mesh->size, pp_norm3(pp_sub3(*p, middle)));
    }
    return mesh->size >= LEAST_SIZE ||
           pp_fail_at(soup->fault, (pp_place){soup->file, 0},
                      "the mesh is only %g m across; check its vertices and its scale", 2 * mesh->size);
}

static bool finish_part(const pp_soup *soup, pp_mesh_part *part, pp_arena *arena) {
    if (soup->doubtful_line > 0 && !part->is_closed)
        return pp_fail_at(soup->fault, (pp_place){soup->file, soup->doubtful_line},
                          "the file seems truncated: its surface is open, and some vertices have no face; if "
                          "it is whole, end this line with a line break");
    return pp_find_hull(&part->surface, soup->file, &part->hull, arena, soup->fault);
}

const pp_mesh *pp_mesh_read(const pp_source *file, pp_vec3 scale, pp_arena *arena, pp_fault *fault) {
    pp_soup soup = {.file = file->name, .scale = scale, .fault = fault};
    pp_arena scratch = {0};
    pp_mesh *mesh;
    bool ok = PP_NEW(arena, mesh, 1, fault) && read_soup(file, &soup, &scratch) &&
              pp_soup_divide(&soup, mesh, arena, &scratch) && measure(&soup, mesh);
    for (int k = 0; ok && k < mesh->part_count; k++) ok = finish_part(&soup, &mesh->parts[k], arena);
    free(soup.vertices.items);
    free(soup.facets.items);
    pp_arena_free(&scratch);
    return ok ? mesh : NULL;
}
