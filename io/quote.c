#include "io/quote.h"

#include <stdbool.h>
#include <string.h>

void pp_write_csv_text(const char *text, FILE *out) {
    bool formula = strchr("=+-@\t\r", text[0]), quoted = formula || text[strcspn(text, ",\"\n\r#")];
    fputs(formula ? "\"'" : quoted ? "\"" : "", out);
    for (; *text; text++) {
        if (*text == '"') fputc('"', out);
        fputc(*text, out);
    }
    if (quoted) fputc('"', out);
}

void pp_write_quoted(const char *text, FILE *out) {
    fputc('"', out);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at < ' ' || *at == 0x7F)
            fprintf(out, "\\u%04x", *at);
        else
            fprintf(out, *at == '"' || *at == '\\' ? "\\%c" : "%c", *at);
    }
    fputc('"', out);
}

void pp_write_dot_text(const char *text, FILE *out) {
    for (; *text; text++) {
        if (*text == '"' || *text == '\\') fputc('\\', out);
        fputc((unsigned char)*text < ' ' ? ' ' : *text, out);
        if (*text == '&') fputs("amp;", out);
    }
}
