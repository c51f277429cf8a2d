#include "io/columns.h"

#include "core/format.h"

#include <string.h>
#include <strings.h>

enum { MOST_FIELDS = 256, FIELD_BYTES = 64 };

typedef struct {
    char text[MOST_FIELDS][FIELD_BYTES];
    int count; /* without empty fields at the end */
} fields;

typedef struct {
    char delimiter; /* ' ' for any white space; 0 until known */
    int field[PP_MAX_COLUMNS];
    double scale[PP_MAX_COLUMNS];
    int count; /* columns in use */
    int width; /* fields in the header, or in the first row */
    bool named;
} layout;

/* The length of the white space at `text`, which may be a no-break space. */
static size_t space_at(const char *text) {
    return *text == ' ' || *text == '\t' ? 1 : strncmp(text, "\xC2\xA0", 2) == 0 ? 2 : 0;
}

static char guess_delimiter(const char *text, size_t length) {
    for (const char *marker = ";|"; *marker; marker++)
        if (memchr(text, *marker, length)) return *marker;
    bool has_comma = false, spaced_digits = false, inner_tab = false;
    for (size_t k = 1; k + 1 < length; k++) {
        has_comma |= text[k] == ',';
        inner_tab |= text[k] == '\t' && !strchr(" \t,", text[k - 1]) && !strchr(" \t,", text[k + 1]);
        spaced_digits |= text[k] == ' ' && strchr("0123456789", text[k - 1]) &&
                         strchr("0123456789-+", text[k + strspn(text + k, " ")]) &&
                         k + strspn(text + k, " ") < length;
    }
    if (inner_tab && (has_comma || !spaced_digits)) return '\t';
    return has_comma && !spaced_digits ? ',' : ' ';
}

/* Copies one field without its quotes and padding, and returns where it ends. */
static const char *read_field(const char *at, const char *end, char delimiter, char field[FIELD_BYTES]) {
    size_t length = 0, kept = 0;
    for (bool quoted = false; at < end; at++) {
        size_t space = space_at(at);
        if (!quoted && (*at == delimiter || (delimiter == ' ' && space))) break;
        if (*at == '"') {
            quoted = !quoted;
        } else if (space) {
            at += space - 1;
            if (length > 0 && length + 1 < FIELD_BYTES) field[length++] = ' ';
        } else if (length + 1 < FIELD_BYTES) {
            field[length++] = *at;
            kept = length;
        } else {
            field[length - 1] = '?'; /* too long to be trusted as a number */
        }
    }
    field[kept] = '\0';
    return at;
}

static void split(const char *at, size_t length, char delimiter, fields *out) {
    const char *end = at + length;
    out->count = 0;
    for (int k = 0; at < end && k < MOST_FIELDS; k++, at += delimiter != ' ') {
        while (delimiter == ' ' && at < end && space_at(at)) at += space_at(at);
        at = read_field(at, end, delimiter, out->text[k]);
        if (out->text[k][0]) out->count = k + 1;
    }
}

static bool parse_field(const char *field, double *value) {
    char plain[FIELD_BYTES];
    bool unicode_minus = strncmp(field, "\xE2\x88\x92", 3) == 0;
    pp_format(plain, sizeof plain, "%s%s", unicode_minus ? "-" : "", field + (unicode_minus ? 3 : 0));
    char *comma = strchr(plain, ',');
    if (comma) *comma = '.';
    return pp_parse_number(plain, value);
}

/* What a header's "(mm)" or "_deg" multiplies by; 0 if it is no unit that we know. */
static double unit_scale(const char *suffix) {
    static const struct {
        const char *name;
        double scale;
    } units[] = {{"", 1},
                 {"m", 1},
                 {"s", 1},
                 {"sec", 1},
                 {"rad", 1},
                 {"cm", 0.01},
                 {"mm", 1e-3},
                 {"ms", 1e-3},
                 {"deg", PP_PI / 180},
                 {"degrees", PP_PI / 180},
                 {"\xC2\xB0", PP_PI / 180}};
    if (*suffix && !strchr(" _([/", *suffix)) return 0;
    suffix += strspn(suffix, " _([/");
    size_t length = strcspn(suffix, ")]");
    for (size_t k = 0; k < PP_COUNT_OF(units); k++)
        if (strlen(units[k].name) == length && strncasecmp(suffix, units[k].name, length) == 0)
            return units[k].scale;
    return 0;
}

static double match_name(const char *field, const char *names) {
    for (size_t length;; names += length + 1) {
        length = strcspn(names, "|");
        double scale = strncasecmp(field, names, length) == 0 ? unit_scale(field + length) : 0;
        if (scale > 0 || !names[length]) return scale;
    }
}

static bool match_header(const fields *header, const pp_column_spec *spec, char delimiter, layout *table) {
    layout found = {.delimiter = delimiter, .width = header->count, .named = true};
    for (; found.count < spec->count; found.count++) {
        int *field = &found.field[found.count];
        while (*field < header->count &&
               (found.scale[found.count] = match_name(header->text[*field], spec->names[found.count])) == 0)
            ++*field;
        if (*field == header->count) break;
    }
    if (found.count < spec->required) return false;
    if (found.count < spec->count) found.count = spec->required;
    *table = found;
    return true;
}

static void describe_columns(const pp_column_spec *spec, char *text, size_t size) {
    for (int c = 0; c < spec->count; c++)
        pp_append(text, size, "%s%s%.*s", c > 0 ? " " : "", c == spec->required ? "[" : "",
                  (int)strcspn(spec->names[c], "|"), spec->names[c]);
    if (spec->required < spec->count) pp_append(text, size, "]");
}

static bool read_row(const fields *cells, const pp_column_spec *spec, layout *table, pp_row *row,
                     pp_fault *fault) {
    char form[128] = "";
    if (table->width == 0) {
        table->width = cells->count;
        table->count = cells->count >= spec->count ? spec->count : spec->required;
        for (int c = 0; c < table->count; c++) table->field[c] = c, table->scale[c] = 1;
    }
    if (cells->count > table->width &&
        (table->delimiter == ',' || (!table->named && table->count < spec->count)))
        return pp_fail_at(fault, row->place,
                          "this row has %d values, and those above have %d; give each row the same columns%s",
                          cells->count, table->width,
                          table->delimiter == ',' ? ", and quote any decimal commas" : "");
    for (row->count = 0; row->count < table->count; row->count++) {
        int field = table->field[row->count];
        if (field < cells->count && parse_field(cells->text[field], &row->values[row->count])) {
            row->values[row->count] *= table->scale[row->count];
            continue;
        }
        describe_columns(spec, form, sizeof form);
        if (field >= cells->count)
            return pp_fail_at(fault, row->place,
                              "this row ends after %d values; every row needs the same columns: %s",
                              cells->count, form);
        return pp_fail_at(fault, row->place, "column %d is '%s'; expected a number, in rows of %s", field + 1,
                          cells->text[field], form);
    }
    return true;
}

static bool is_numeric(const fields *cells, int count) {
    double value;
    for (int k = 0; k < PP_MIN(count, cells->count); k++)
        if (!parse_field(cells->text[k], &value)) return false;
    return true;
}

bool pp_columns_read(const pp_source *source, const pp_column_spec *spec, pp_rows *rows, pp_fault *fault) {
    layout table = {0};
    pp_line line = {.source = source}, stray = {0}; /* text above the data: a title, if a header follows */
    fields cells;
    size_t first_row = rows->count;
    while (pp_next_line(&line)) {
        bool in_data = rows->count > first_row;
        size_t indent = strspn(line.text, " \t"), marks = strspn(line.text + indent, "#%");
        const char *text = line.text + (marks ? indent + marks : 0);
        size_t length = strcspn(text, "#\n");
        char delimiter =
            (char)(in_data || (table.named && table.delimiter != ' ' && memchr(text, table.delimiter, length))
                       ? table.delimiter
                       : guess_delimiter(text, length));
        if (strspn(text, " \t,;\"") >= length || (marks && in_data)) continue;
        split(text, length, delimiter, &cells);
        if (!in_data) {
            /* A comment counts as the header only if it holds little else, as NumPy's does. */
            if ((!marks || (match_name(cells.text[0], spec->names[0]) > 0 || cells.count <= spec->count)) &&
                match_header(&cells, spec, delimiter, &table))
                continue;
            if (marks) continue;
            if (!table.named && !is_numeric(&cells, spec->required)) {
                stray = line;
                continue;
            }
            if (!table.named && stray.number > 0) break;
            table.delimiter = delimiter;
        }
        pp_row row = {.place = pp_line_place(&line)};
        if (!read_row(&cells, spec, &table, &row, fault) || !PP_PUSH(*rows, row, fault)) return false;
    }
    if (rows->count > first_row) return true;
    char form[128] = "";
    describe_columns(spec, form, sizeof form);
    if (table.named || stray.number == 0)
        return pp_fail_at(fault, (pp_place){source->name, PP_MAX(line.number, 1)},
                          "the file has no rows; expected rows of %s", form);
    return pp_fail_at(fault, pp_line_place(&stray),
                      "'%.*s' is neither a row of numbers nor a header that names the columns %s",
                      (int)PP_MIN(stray.length, 80), stray.text, form);
}
