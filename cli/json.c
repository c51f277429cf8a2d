#include "cli/json.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int depth;
static bool follows_value;

/* Losses are short decimals, and printf is slow. */
static bool short_decimal_text(double value, char *text) {
    if (!(value >= 0 && value < 1e9)) return false;
    int64_t millionths = (int64_t)(value * 1e6 + 0.5);
    if ((double)millionths / 1e6 != value) return false;
    int decimals = 6, length = 0;
    for (; decimals > 0 && millionths % 10 == 0; decimals--) millionths /= 10;
    char reversed[24];
    for (int digit = 0; millionths > 0 || digit <= decimals; digit++, millionths /= 10) {
        if (digit == decimals && decimals > 0) reversed[length++] = '.';
        reversed[length++] = (char)('0' + millionths % 10);
    }
    while (length > 0) *text++ = reversed[--length];
    *text = '\0';
    return true;
}

/* The fewest digits that read back as the same double. */
static char *number_text(double value, char text[32]) {
    if (short_decimal_text(value, text)) return text;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, 32, "%.*g", digits, value);
        if (strtod(text, NULL) == value) break;
    }
    return text;
}

static void put(const char *text) {
    while (*text) putchar_unlocked(*text++);
}

static void begin_value(const char *key) {
    if (follows_value) put(", ");
    if (key) printf("\"%s\": ", key);
    follows_value = true;
}

void json_open(const char *key, char bracket) {
    begin_value(key);
    putchar_unlocked(bracket);
    follows_value = false;
    depth++;
}

void json_close(char bracket) {
    putchar_unlocked(bracket);
    follows_value = --depth > 0;
    if (depth == 0) put("\n");
}

void json_text(const char *key, const char *text) {
    begin_value(key);
    put("\"");
    for (; *text; text++) {
        if (*text == '"' || *text == '\\') put("\\");
        if ((unsigned char)*text < ' ')
            printf("\\u%04x", *text);
        else
            putchar_unlocked(*text);
    }
    put("\"");
}

void json_number(const char *key, double value) {
    char text[32];
    begin_value(key);
    if (value >= 1e15 && value <= 0x1p53)
        printf("%.0f", value); /* a count stays an integer */
    else
        put(isfinite(value) ? number_text(value, text) : "null");
}

void json_null(const char *key) { json_number(key, NAN); }

void json_count(const char *key, const char *digits) {
    if (strtoull(digits, NULL, 10) > 1ULL << 53)
        json_text(key, digits);
    else
        json_number(key, strtod(digits, NULL));
}

void json_integers(const char *key, const int32_t *values, size_t count) {
    json_open(key, '[');
    for (size_t k = 0; k < count; k++) json_number(NULL, values[k]);
    json_close(']');
}

void json_bool(const char *key, bool value) {
    begin_value(key);
    put(value ? "true" : "false");
}

void json_numbers(const char *key, const double *values, size_t count) {
    json_open(key, '[');
    for (size_t k = 0; k < count; k++) json_number(NULL, values[k]);
    json_close(']');
}

void json_matrix(const char *key, const double *values, size_t rows, size_t columns) {
    json_open(key, '[');
    for (size_t row = 0; row < rows; row++) json_numbers(NULL, values + row * columns, columns);
    json_close(']');
}
