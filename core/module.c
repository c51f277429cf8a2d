#include "core/module.h"

#include "core/format.h"
#include "core/memory.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The folder of the program or shared library that holds this code. */
static bool own_folder(char folder[PATH_MAX]) {
    static const char marker = 0;
    Dl_info info;
    struct link_map *object;
    if (!dladdr1(&marker, &info, (void **)&object, RTLD_DL_LINKMAP)) return false;
    if (!realpath(object->l_name[0] ? object->l_name : "/proc/self/exe", folder)) return false;
    *strrchr(folder, '/') = '\0';
    return true;
}

static void find_module(const char *name, char path[PATH_MAX]) {
    /* From a build, from an installed library and program, and from another module. */
    static const char *const folders[] = {"modules", PP_MODULES_FROM_LIBRARY, PP_MODULES_FROM_PROGRAM, "."};
    char own[PATH_MAX];
    const bool knows_own = own_folder(own);
    for (size_t k = 0; knows_own && k < PP_COUNT_OF(folders); k++) {
        pp_format(path, PATH_MAX, "%s/%s/paretoplan-%s.so", own, folders[k], name);
        if (access(path, F_OK) == 0) return;
    }
    pp_format(path, PATH_MAX, "%s/paretoplan-%s.so", PP_MODULES_OTHERWISE, name);
}

const void *pp_module_load(const char *name, pp_fault *fault) {
    char path[PATH_MAX], symbol[64];
    find_module(name, path);
    pp_format(symbol, sizeof symbol, "pp_%s_module", name);
    void *library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    const void *table = library ? dlsym(library, symbol) : NULL;
    if (!table) pp_fault_set(fault, PP_FAULT_SYSTEM, "cannot load the %s module: %s", name, dlerror());
    return table;
}
