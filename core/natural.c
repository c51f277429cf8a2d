#include "core/natural.h"

#include <stdio.h>
#include <string.h>

enum { BASE = 1000000000, BASE_DIGITS = 9 };

static void trim(pp_natural *number) {
    while (number->count > 0 && number->limbs[number->count - 1] == 0) number->count--;
}

static void append_carry(pp_natural *number, uint64_t carry) {
    for (; carry > 0; carry /= BASE) number->limbs[number->count++] = (uint32_t)(carry % BASE);
}

void pp_natural_set(pp_natural *number, uint32_t value) {
    number->count = 0;
    append_carry(number, value);
}

void pp_natural_multiply(pp_natural *product, const pp_natural *number, uint32_t factor) {
    uint64_t carry = 0;
    product->count = number->count;
    for (int k = 0; k < number->count; k++, carry /= BASE) {
        carry += (uint64_t)number->limbs[k] * factor;
        product->limbs[k] = (uint32_t)(carry % BASE);
    }
    append_carry(product, carry);
    trim(product);
}

void pp_natural_divide(pp_natural *number, uint32_t divisor) {
    uint64_t rest = 0;
    for (int k = number->count - 1; k >= 0; k--, rest %= divisor) {
        rest = rest * BASE + number->limbs[k];
        number->limbs[k] = (uint32_t)(rest / divisor);
    }
    trim(number);
}

void pp_natural_add(pp_natural *number, const pp_natural *more) {
    while (number->count < more->count) number->limbs[number->count++] = 0;
    uint64_t carry = 0;
    for (int k = 0; k < number->count; k++, carry /= BASE) {
        carry += (uint64_t)number->limbs[k] + (k < more->count ? more->limbs[k] : 0);
        number->limbs[k] = (uint32_t)(carry % BASE);
    }
    append_carry(number, carry);
}

void pp_natural_subtract(pp_natural *number, const pp_natural *less) {
    uint32_t borrow = 0;
    for (int k = 0; k < number->count; k++) {
        uint32_t taken = borrow + (k < less->count ? less->limbs[k] : 0);
        borrow = number->limbs[k] < taken;
        number->limbs[k] += borrow * BASE - taken;
    }
    trim(number);
}

int pp_natural_compare(const pp_natural *a, const pp_natural *b) {
    if (a->count != b->count) return a->count < b->count ? -1 : 1;
    for (int k = a->count - 1; k >= 0; k--)
        if (a->limbs[k] != b->limbs[k]) return a->limbs[k] < b->limbs[k] ? -1 : 1;
    return 0;
}

bool pp_natural_parse(pp_natural *number, const char *text) {
    size_t length = strlen(text);
    if (length == 0 || length > PP_NATURAL_DIGITS || strspn(text, "0123456789") != length) return false;
    number->count = (int)((length + BASE_DIGITS - 1) / BASE_DIGITS);
    memset(number->limbs, 0, (size_t)number->count * sizeof *number->limbs);
    for (size_t k = 0; k < length; k++) {
        uint32_t *limb = &number->limbs[(length - 1 - k) / BASE_DIGITS];
        *limb = *limb * 10 + (uint32_t)(text[k] - '0');
    }
    trim(number);
    return true;
}

void pp_natural_print(const pp_natural *number, char *text) {
    text += snprintf(text, BASE_DIGITS + 2, "%u", number->count > 0 ? number->limbs[number->count - 1] : 0);
    for (int k = number->count - 2; k >= 0; k--)
        text += snprintf(text, BASE_DIGITS + 2, "%09u", number->limbs[k]);
}
