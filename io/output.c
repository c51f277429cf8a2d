#include "io/output.h"

#include "core/format.h"
#include "core/memory.h"

#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdatomic.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const char *name, int error, pp_fault *fault) {
    bool bad_name = error == ENOENT || error == ENOTDIR || error == EISDIR || error == ENAMETOOLONG;
    return pp_fail(fault, bad_name ? PP_FAULT_INPUT : PP_FAULT_SYSTEM, "cannot write '%s': %s", name,
                   error == ENOENT ? "its folder does not exist" : strerror(error));
}

static bool is_special(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

static bool open_temporary(pp_output *output, const char *path, pp_fault *fault) {
    static atomic_uint serial;
    if (!PP_ALLOC(output->target, 2 * PATH_MAX, fault)) return false;
    output->temporary = output->target + PATH_MAX;
    /* Through a link, replace the file and not the link. */
    if (!realpath(path, output->target)) pp_format(output->target, PATH_MAX, "%s", path);
    struct stat earlier;
    bool replaces = stat(output->target, &earlier) == 0;
    if (replaces && S_ISDIR(earlier.st_mode)) return cannot_write(path, EISDIR, fault);
    if (!*path) return pp_fail(fault, PP_FAULT_INPUT, "the output's name is empty");

    const char *slash = strrchr(output->target, '/');
    int folder = slash ? (int)(slash - output->target) + 1 : 0;
    do {
        pp_format(output->temporary, PATH_MAX, "%.*s.paretoplan-%ld-%u.part", folder, output->target,
                  (long)getpid(), atomic_fetch_add(&serial, 1));
        output->stream = fopen(output->temporary, "wbxe");
    } while (!output->stream && errno == EEXIST);
    if (!output->stream) return cannot_write(path, errno, fault);
    if (replaces) fchmod(fileno(output->stream), earlier.st_mode & 0777);
    return true;
}

bool pp_output_open(pp_output *output, const char *path, pp_fault *fault) {
    *output = (pp_output){.stream = path ? NULL : stdout, .name = path ? path : "standard output"};
    if (!path) return true;
    if (is_special(path)) return (output->stream = fopen(path, "wbe")) || cannot_write(path, errno, fault);
    if (open_temporary(output, path, fault)) return true;
    free(output->target);
    return false;
}

bool pp_output_close(pp_output *output, bool complete, pp_fault *fault) {
    int error = 0;
    if (complete && (fflush(output->stream) != 0 || ferror(output->stream))) error = errno ? errno : EIO;
    if (complete && !error && output->temporary && fsync(fileno(output->stream)) != 0 && errno != EINVAL)
        error = errno;
    if (output->stream != stdout && fclose(output->stream) != 0 && !error) error = errno;
    if (complete && !error && output->temporary && rename(output->temporary, output->target) != 0)
        error = errno;
    if (output->temporary && (!complete || error)) unlink(output->temporary);
    free(output->target);
    return complete && (!error || cannot_write(output->name, error, fault));
}

bool pp_output_check(const char *path, pp_fault *fault) {
    pp_output output;
    if (is_special(path)) return true;
    if (!pp_output_open(&output, path, fault)) return false;
    pp_output_close(&output, false, fault);
    return true;
}

bool pp_is_temporary(const char *name) { return fnmatch(".paretoplan-*.part", name, 0) == 0; }

bool pp_is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool pp_has_ending(const char *path, const char *ending) {
    const char *own = path ? strrchr(path, '.') : NULL;
    return own && strcasecmp(own, ending) == 0;
}
