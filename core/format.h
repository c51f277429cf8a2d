/* Numbers to and from text, the same in every locale. */
#pragma once

#include "core/fault.h"

#include <stdarg.h>
#include <stddef.h>

/* As snprintf. Text that does not fit is cut between UTF-8 characters. */
void pp_format(char *text, size_t size, const char *format, ...) PP_PRINTF(3, 4);
void pp_vformat(char *text, size_t size, const char *format, va_list arguments) PP_PRINTF(3, 0);
/* The same, after what `text` already holds. */
void pp_append(char *text, size_t size, const char *format, ...) PP_PRINTF(3, 4);

/* Returned by value, so that a call can stand in a printf argument list. */
typedef struct {
    char text[32];
} pp_short_text;

/* The fewest digits that read back as the same double. */
pp_short_text pp_number_text(double value);
/* "1.5 GiB" */
pp_short_text pp_bytes_text(double bytes);

/* Drops the noise that adding decimals leaves, so that 0.1 + 0.2 is reported as 0.3. */
double pp_tidy_sum(double value);

/* True if the whole of `text` is a finite decimal number. */
bool pp_parse_number(const char *text, double *value);
