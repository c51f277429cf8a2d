/* JSON on standard output, streamed: a front can have millions of numbers. */
#pragma once

#include "paretoplan.h"

/* Inside an object each value has a key; elsewhere the key is NULL. Commas are placed here. */
void json_open(const char *key, char bracket);
void json_close(char bracket);
void json_text(const char *key, const char *text);
void json_number(const char *key, double value); /* null if it is not finite */
void json_null(const char *key);
void json_count(const char *key, const char *digits); /* a number up to 2^53, and text beyond */
void json_integers(const char *key, const int32_t *values, size_t count);
void json_bool(const char *key, bool value);
void json_numbers(const char *key, const double *values, size_t count);
void json_matrix(const char *key, const double *values, size_t rows, size_t columns);
