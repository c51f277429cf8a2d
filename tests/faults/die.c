/* Preloaded, it ends the first large write halfway: by a kill, or with DIE_OF=disk as a full disk would. */
#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
__attribute__((visibility("default"))) size_t fwrite(const void *items, size_t size, size_t count,
                                                     FILE *out) {
    size_t (*next)(const void *, size_t, size_t, FILE *);
    *(void **)&next = dlsym(RTLD_NEXT, "fwrite");
    if (size * count < 4096 || fileno(out) <= STDERR_FILENO) return next(items, size, count, out);
    const size_t half = next(items, size, count / 2, out);
    fflush(out);
    if (!getenv("DIE_OF")) raise(SIGKILL);
    dup2(open("/dev/full", O_WRONLY), fileno(out));
    return half + next((const char *)items + half * size, size, count - half, out);
}
