/* Names as they must be written to stay text in each format. */
#pragma once

#include <stdio.h>

/* A leading apostrophe keeps a spreadsheet from running a name as a formula. */
void pp_write_csv_text(const char *text, FILE *out);

/* In double quotes, for JSON and YAML alike. */
void pp_write_quoted(const char *text, FILE *out);

/* For inside a quoted Graphviz label. */
void pp_write_dot_text(const char *text, FILE *out);
