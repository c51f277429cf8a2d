#include "core/format.h"

#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static locale_t c_locale;

static void create_c_locale(void) { c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0); }

/* Returns the locale to go back to. */
static locale_t enter_c_locale(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_c_locale);
    return uselocale(c_locale);
}

static void drop_partial_character(char *text, size_t length) {
    while (length > 0 && (text[length - 1] & 0xC0) == 0x80) length--;
    if (length > 0 && (text[length - 1] & 0x80)) length--;
    text[length] = '\0';
}

void pp_vformat(char *text, size_t size, const char *format, va_list arguments) {
    locale_t previous = enter_c_locale();
    int length = vsnprintf(text, size, format, arguments);
    uselocale(previous);
    if (size > 0 && length > 0 && (size_t)length >= size) drop_partial_character(text, size - 1);
}

void pp_format(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    pp_vformat(text, size, format, arguments);
    va_end(arguments);
}

void pp_append(char *text, size_t size, const char *format, ...) {
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    pp_vformat(text + used, size - used, format, arguments);
    va_end(arguments);
}

pp_short_text pp_number_text(double value) {
    pp_short_text number;
    if (value == 0) value = 0; /* no "-0" */
    for (int digits = 15; digits <= 17; digits++) {
        double back;
        pp_format(number.text, sizeof number.text, "%.*g", digits, value);
        if (pp_parse_number(number.text, &back) && back == value) break;
    }
    return number;
}

pp_short_text pp_bytes_text(double bytes) {
    static const char *const units[] = {"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    size_t unit = 0;
    for (; bytes >= 999.5 && unit + 1 < sizeof units / sizeof *units; unit++) bytes /= 1024;
    pp_short_text size;
    pp_format(size.text, sizeof size.text, "%.3g %s", bytes, units[unit]);
    return size;
}

double pp_tidy_sum(double value) {
    if (!(value > 1e-6 && value < 1e12)) return value;
    double scale = pow(10, 12 - floor(log10(value)));
    return round(value * scale) / scale;
}

bool pp_parse_number(const char *text, double *value) {
    if (text[strspn(text, "0123456789+-.eE")] != '\0') return false;
    char *end;
    locale_t previous = enter_c_locale();
    *value = strtod(text, &end);
    uselocale(previous);
    return end != text && *end == '\0' && isfinite(*value);
}
