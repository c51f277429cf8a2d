#include "cli/checkpoint.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static bool is_device_or_pipe(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

bool choose_checkpoint(const arguments *given, pp_options *options, char **folder) {
    const char *output = given->values[FLAG_OUTPUT];
    options->checkpoint = given->values[FLAG_CHECKPOINT];
    options->resume = given->values[FLAG_RESUME] != NULL;
    if (!options->checkpoint && output && !is_device_or_pipe(output)) {
        const size_t size = strlen(output) + sizeof ".checkpoint";
        options->checkpoint = *folder = allocate(size, 1);
        snprintf(*folder, size, "%s.checkpoint", output);
    }
    if (options->checkpoint && options->resume != pp_checkpoint_exists(options->checkpoint))
        complain(options->resume
                     ? "note: there is no checkpoint in %s, so this run begins afresh"
                     : "note: this run will replace the checkpoint in %s; --resume goes on from it",
                 options->checkpoint);
    return positive_flag(given, FLAG_CHECKPOINT_EVERY, &options->checkpoint_every);
}
