/* Writing a file so that it is either whole or untouched: under a temporary name, then renamed. */
#pragma once

#include "core/fault.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *name;
    char *target, *temporary; /* NULL when writing straight to a device or pipe */
} pp_output;

/* A NULL path means standard output. */
bool pp_output_open(pp_output *output, const char *path, pp_fault *fault);

/* Puts the file in place if `complete`, and otherwise removes it and leaves `fault` as it is. */
bool pp_output_close(pp_output *output, bool complete, pp_fault *fault);

/* Finds out early whether the path could be written, without touching it. */
bool pp_output_check(const char *path, pp_fault *fault);

/* Is it the name of a file that was being written when its process was killed? */
bool pp_is_temporary(const char *name);

/* Do both names lead to one regular file? */
bool pp_is_same_file(const char *a, const char *b);

/* In any case of letters. `path` may be NULL. */
bool pp_has_ending(const char *path, const char *ending);
