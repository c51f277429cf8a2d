#include "io/packages.h"

#include "core/format.h"
#include "io/text.h"

#include <dirent.h>
#include <string.h>
#include <unistd.h>

enum { MOST_LEVELS_DOWN = 4 };

typedef struct {
    char text[PATH_MAX];
} path;

static path inside(const char *folder, const char *name) {
    path joined;
    pp_format(joined.text, sizeof joined.text, "%s/%s", strcmp(folder, "/") == 0 ? "" : folder, name);
    return joined;
}

static bool exists(const char *name) { return access(name, F_OK) == 0; }

static bool holds(const char *folder, const char *name) {
    path joined = inside(folder, name);
    return exists(joined.text);
}

/* For a folder that, if it is there, is the package. */
static bool try_package(pp_package_search *search, const char *folder) {
    if (!exists(folder)) return false;
    path file = inside(folder, search->file);
    bool found = exists(file.text);
    if (found || !search->path[0]) pp_format(search->path, sizeof search->path, "%s", file.text);
    return found;
}

static bool manifest_names(const char *folder, const char *package) {
    path manifest = inside(folder, "package.xml");
    pp_arena arena = {0};
    pp_source source;
    pp_fault ignored; /* most folders have none, and a broken one is probably another package's */
    const char *at = pp_text_load(manifest.text, NULL, &arena, &source, &ignored) ? source.text : NULL;
    while (at && (at = strchr(at, '<')) && strncmp(at, "<name>", 6) != 0)
        at = strncmp(at, "<!--", 4) == 0 ? strstr(at, "-->") : at + 1;
    if (at) at += 6 + strspn(at + 6, " \t\n");
    bool named = at && strcspn(at, " \t\n<") == strlen(package) && strncmp(at, package, strlen(package)) == 0;
    pp_arena_free(&arena);
    return named;
}

/* The folder may be the package, or hold it. */
static bool try_folder(pp_package_search *search, const char *folder) {
    const char *slash = strrchr(folder, '/');
    bool is_package =
        strcmp(slash ? slash + 1 : folder, search->package) == 0 || manifest_names(folder, search->package);
    path child = inside(folder, search->package);
    return (is_package && try_package(search, folder)) || try_package(search, child.text);
}

static int may_be_folder(const struct dirent *entry) {
    return entry->d_name[0] != '.' && entry->d_type != DT_REG;
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* As in ROS, no package lies inside another, and a marker file hides a folder. */
static bool try_tree(pp_package_search *search, const char *folder, int levels) {
    if (levels < MOST_LEVELS_DOWN && (holds(folder, "CATKIN_IGNORE") || holds(folder, "COLCON_IGNORE")))
        return false;
    if (try_folder(search, folder)) return true;
    if (levels == 0 || holds(folder, "package.xml")) return false;
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, may_be_folder, by_name);
    bool found = false;
    for (int k = 0; k < count; k++) {
        path child = inside(folder, entries[k]->d_name);
        found = found || try_tree(search, child.text, levels - 1);
        free(entries[k]);
    }
    free(entries);
    return found;
}

static bool try_workspace(pp_package_search *search, const char *folder) {
    return try_tree(search, folder, MOST_LEVELS_DOWN);
}

static bool try_prefix(pp_package_search *search, const char *prefix) {
    path share = inside(prefix, "share"), package = inside(share.text, search->package);
    return try_package(search, package.text);
}

static bool try_each(pp_package_search *search, const char *list,
                     bool (*try_one)(pp_package_search *, const char *)) {
    while (list && *(list += strspn(list, ":"))) {
        size_t length = strcspn(list, ":"), kept = length;
        while (kept > 1 && list[kept - 1] == '/') kept--;
        path folder;
        pp_format(folder.text, sizeof folder.text, "%.*s", (int)kept, list);
        if (try_one(search, folder.text)) return true;
        list += length;
    }
    return false;
}

static bool try_parents(pp_package_search *search, const char *start) {
    path folder;
    if (!realpath(start, folder.text)) return false;
    for (char *slash; (slash = strrchr(folder.text, '/')); *slash = '\0')
        if (try_folder(search, folder.text)) return true;
    return false;
}

bool pp_find_in_package(pp_package_search *search) {
    path folder;
    pp_scene_path(search->owner, ".", folder.text, sizeof folder.text);
    search->path[0] = '\0';
    /* The owner may be a link to a file elsewhere, which has other parents. */
    return try_each(search, search->folders, try_workspace) || try_parents(search, folder.text) ||
           try_parents(search, search->owner) ||
           try_each(search, getenv("ROS_PACKAGE_PATH"), try_workspace) ||
           try_each(search, getenv("AMENT_PREFIX_PATH"), try_prefix);
}
