/* Running another program in a private folder: never through a shell, and never leaving anything behind. */
#pragma once

#include "core/control.h"

#include <limits.h>

/* Looks along PATH. */
bool pp_find_program(const char *name, char path[PATH_MAX]);

bool pp_make_private_folder(char folder[PATH_MAX], pp_fault *fault);
void pp_remove_folder(const char *folder);

typedef struct {
    const char *path;
    char *const *words;  /* its arguments, from its own name on, then NULL */
    const char *folder;  /* to work in; its output goes to the file "log" there */
    double grace;        /* seconds that it may overrun the deadline */
    size_t memory_limit; /* 0: none */

    int status; /* as waitpid gives it */
    bool was_stopped;
    pp_fault stop; /* why */
} pp_process;

/* Waits for it. At the deadline, or when the run is cancelled, it is interrupted and then killed. Whatever it
 * has started is killed too. */
bool pp_run_process(pp_process *process, pp_control *control, pp_fault *fault);
