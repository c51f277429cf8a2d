/* How a failure travels up: a function returns false, or NULL, and has described why in a pp_fault. */
#pragma once

#include <stdbool.h>

#define PP_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

typedef enum {
    PP_FAULT_NONE,
    PP_FAULT_SYSTEM,    /* the disk or a library failed us */
    PP_FAULT_INPUT,     /* a file or an argument is wrong */
    PP_FAULT_MEMORY,    /* an allocation failed */
    PP_FAULT_TOO_LARGE, /* refused before starting */
    PP_FAULT_STOPPED,   /* a limit was reached, or the caller cancelled */
} pp_fault_kind;

typedef struct {
    pp_fault_kind kind;
    char message[1024];
} pp_fault;

/* Where in the user's files something was said. Line 0 means the file as a whole. */
typedef struct {
    const char *file;
    int line;
} pp_place;

void pp_fault_set(pp_fault *fault, pp_fault_kind kind, const char *format, ...) PP_PRINTF(3, 4);
void pp_fault_set_at(pp_fault *fault, pp_place place, const char *format, ...) PP_PRINTF(3, 4);

/* Both are false, for `return pp_fail(...)`. They are macros so that analysers can see that. */
#define pp_fail(...) (pp_fault_set(__VA_ARGS__), false)
#define pp_fail_at(...) (pp_fault_set_at(__VA_ARGS__), false)
