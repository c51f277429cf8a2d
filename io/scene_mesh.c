/* From a mesh's address in a scene or a URDF file to the mesh. */
#include "io/scene_parts.h"

#include "core/format.h"
#include "io/mesh.h"
#include "io/packages.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* No link of an arm is so many metres across. */
#define SURELY_MILLIMETRES 20.0

typedef struct {
    const char *address, *owner_path;
    pp_place place;
    char path[PATH_MAX];
} request;

static const char *after(const char *prefix, const char *text) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* A file:// address writes a space as %20. */
static void unescape(const char *text, char plain[PATH_MAX]) {
    size_t length = 0;
    for (; *text && length < PATH_MAX - 1; length++) {
        bool is_escape = *text == '%' && isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2]);
        plain[length] = (char)(is_escape ? strtol((char[]){text[1], text[2], '\0'}, NULL, 16) : *text);
        text += is_escape ? 3 : 1;
    }
    plain[length] = '\0';
}

static bool locate_in_package(pp_scene_reader *in, request *wanted, const char *rest) {
    char package[NAME_MAX + 1];
    rest += strspn(rest, "/");
    size_t length = strcspn(rest, "/");
    const char *file = rest + length + strspn(rest + length, "/");
    if (!*file)
        return pp_fail_at(in->fault, wanted->place, "the mesh is '%s'; expected package://PACKAGE/FILE",
                          wanted->address);
    pp_format(package, sizeof package, "%.*s", (int)length, rest);
    const pp_node *folder = in->packages ? pp_node_get(in->packages, package) : NULL;
    if (folder) {
        pp_scene_path(in->sources.items->name, *folder->text ? folder->text : ".", wanted->path, PATH_MAX);
        pp_append(wanted->path, PATH_MAX, "/%s", file);
        return true;
    }
    pp_package_search search = {package, file, wanted->owner_path, in->package_path, ""};
    if (!pp_find_in_package(&search) && !search.path[0])
        return pp_fail_at(in->fault, wanted->place,
                          "cannot find the mesh '%s': there is no package '%s' in the folders above %s, in "
                          "ROS_PACKAGE_PATH or in AMENT_PREFIX_PATH; give its folder with --package-path, or "
                          "under 'packages' in the scene",
                          wanted->address, package, wanted->owner_path);
    memcpy(wanted->path, search.path, sizeof wanted->path);
    return true;
}

/* Sets the path at which the file ought to be. */
static bool locate(pp_scene_reader *in, request *wanted) {
    const char *address = wanted->address, *rest;
    char plain[PATH_MAX];
    if ((rest = after("package://", address)) || (rest = after("model://", address)))
        return locate_in_package(in, wanted, rest);
    if ((rest = after("file://", address))) {
        unescape(after("localhost/", rest) ? strchr(rest, '/') : rest, plain);
        address = plain;
    } else if (strstr(address, "://")) {
        return pp_fail_at(in->fault, wanted->place,
                          "the mesh is '%s', but nothing is ever downloaded; expected a path, or an address "
                          "that begins with package://, model:// or file://",
                          address);
    }
    pp_scene_path(wanted->owner_path, address, wanted->path, sizeof wanted->path);
    return true;
}

static bool check_presence(pp_scene_reader *in, const request *wanted) {
    struct stat status;
    const char *why = stat(wanted->path, &status) != 0 ? strerror(errno)
                      : S_ISREG(status.st_mode)        ? NULL
                                                       : "it is not a file";
    return !why || pp_fail_at(in->fault, wanted->place, "cannot find the mesh '%s' at %s: %s",
                              wanted->address, wanted->path, why);
}

/* An address means something only together with its owner's folder, so the kept name has both. */
static bool load(pp_scene_reader *in, const pp_source *owner, const char *address, pp_place place,
                 pp_source *source) {
    bool is_scene = owner->text == in->sources.items->text;
    request wanted = {address, is_scene ? owner->name : owner->path, place, ""};
    char name[2 * PATH_MAX];
    pp_scene_path(is_scene ? "" : owner->name, address, name, sizeof name);
    return (in->stored || (locate(in, &wanted) && check_presence(in, &wanted))) &&
           pp_read_file(in, &(pp_file_request){name, in->stored ? name : wanted.path, place, true}, source);
}

bool pp_read_mesh(pp_scene_reader *in, const pp_source *owner, const char *name, pp_vec3 scale,
                  pp_place place, const pp_mesh **mesh) {
    bool is_link = owner->text != in->sources.items->text;
    if (scale.x == 0 || scale.y == 0 || scale.z == 0)
        return pp_fail_at(in->fault, place, "the scale of mesh '%s' is [%g, %g, %g]; no factor may be 0",
                          name, scale.x, scale.y, scale.z);
    pp_source source;
    if (!load(in, owner, name, place, &source)) return false;
    for (size_t k = 0; k < in->meshes.count; k++) {
        const pp_known_mesh *known = &in->meshes.items[k];
        *mesh = known->mesh;
        if (known->bytes == source.text && known->scale.x == scale.x && known->scale.y == scale.y &&
            known->scale.z == scale.z)
            return true;
    }
    if (!(*mesh = pp_mesh_read(&source, scale, &in->scene->arena, in->fault))) return false;
    pp_known_mesh read = {source.text, scale, *mesh};
    double across = 2 * (*mesh)->size;
    return PP_PUSH(in->meshes, read, in->fault) &&
           (!is_link || across < SURELY_MILLIMETRES ||
            pp_add_note(in,
                        "the mesh '%s' is %.0f m across; if it is in millimetres, give it "
                        "scale=\"0.001 0.001 0.001\"",
                        name, across));
}
