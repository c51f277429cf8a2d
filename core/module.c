#include "core/module.h"

#include "core/format.h"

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

const void *pp_module_load(const char *name, pp_fault *fault) {
    char path[PATH_MAX], symbol[64];
    if (!own_folder(path)) path[0] = '\0';
    pp_append(path, sizeof path, "/modules/paretoplan-%s.so", name);
    /* A program that links the static library may lie anywhere. */
    if (access(path, F_OK) != 0) pp_format(path, sizeof path, "%s/paretoplan-%s.so", PP_MODULE_FOLDER, name);
    pp_format(symbol, sizeof symbol, "pp_%s_module", name);
    void *library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    const void *table = library ? dlsym(library, symbol) : NULL;
    if (!table) pp_fault_set(fault, PP_FAULT_SYSTEM, "cannot load the %s module: %s", name, dlerror());
    return table;
}
