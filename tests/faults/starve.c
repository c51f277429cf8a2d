/* Preloaded, it counts the allocations that paretoplan's own code asks for, on one thread. STARVE_LOG lists
 * each one's callers, and the one numbered STARVE_AT fails. */
#include <dlfcn.h>
#include <errno.h>
#include <execinfo.h>
#include <link.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define EXPORT __attribute__((visibility("default")))

/* The name of our module that holds the address, "" for the program, or else NULL. */
static const char *owner_of(void *address, size_t *offset) {
    struct dl_find_object found;
    if (_dl_find_object(address, &found) != 0) return NULL;
    const char *name = found.dlfo_link_map->l_name;
    *offset = (size_t)address - found.dlfo_link_map->l_addr;
    return !*name ? name : strstr(name, "/modules/paretoplan-");
}

static void log_callers(const char *path) {
    static FILE *log;
    void *frames[10];
    size_t offset;
    if (!log && !(log = fopen(path, "we"))) abort();
    for (int k = 0, count = backtrace(frames, 10); k < count; k++) {
        const char *owner = owner_of(frames[k], &offset);
        if (owner) fprintf(log, "%s:%zx ", owner, offset);
    }
    fputc('\n', log);
}

static bool fails(void *caller) {
    static long count;
    size_t offset;
    if (!owner_of(caller, &offset)) return false;
    const char *path = getenv("STARVE_LOG"), *at = getenv("STARVE_AT");
    if (path) log_callers(path);
    if (!at || strtol(at, NULL, 10) != count++) return false;
    errno = ENOMEM;
    return true;
}

#define NEXT(name)                                                                                           \
    static __typeof__(name) *next;                                                                           \
    if (!next) *(void **)&next = dlsym(RTLD_NEXT, #name)

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
EXPORT void *malloc(size_t size) {
    NEXT(malloc);
    return fails(__builtin_return_address(0)) ? NULL : next(size);
}

EXPORT void *calloc(size_t count, size_t size) {
    NEXT(calloc);
    return fails(__builtin_return_address(0)) ? NULL : next(count, size);
}

EXPORT void *realloc(void *old, size_t size) {
    NEXT(realloc);
    return fails(__builtin_return_address(0)) ? NULL : next(old, size);
}

EXPORT void *mmap(void *address, size_t size, int protection, int flags, int file, off_t offset) {
    NEXT(mmap);
    return fails(__builtin_return_address(0)) ? MAP_FAILED
                                              : next(address, size, protection, flags, file, offset);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
