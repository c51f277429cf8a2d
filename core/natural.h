/* Natural numbers large enough to count a factored front. Only what counting and indexing need. */
#pragma once

#include "core/limits.h"

#include <stdbool.h>
#include <stdint.h>

/* A group of two or more robots has fewer than 2^31 strategies, which is under 5 digits a robot. */
enum { PP_NATURAL_DIGITS = 5 * PP_MAX_ROBOTS, PP_NATURAL_LIMBS = PP_NATURAL_DIGITS / 9 + 2 };

typedef struct {
    int count;                        /* 0 for zero */
    uint32_t limbs[PP_NATURAL_LIMBS]; /* base 10^9, least first */
} pp_natural;

void pp_natural_set(pp_natural *number, uint32_t value);
/* product may be number itself. */
void pp_natural_multiply(pp_natural *product, const pp_natural *number, uint32_t factor);
void pp_natural_divide(pp_natural *number, uint32_t divisor);
void pp_natural_add(pp_natural *number, const pp_natural *more);
/* `less` must not exceed `number`. */
void pp_natural_subtract(pp_natural *number, const pp_natural *less);
int pp_natural_compare(const pp_natural *a, const pp_natural *b);

/* False unless `text` is all digits, and at most PP_NATURAL_DIGITS of them. */
bool pp_natural_parse(pp_natural *number, const char *text);
/* `text` needs 9 * count + 2 bytes. */
void pp_natural_print(const pp_natural *number, char *text);
