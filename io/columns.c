#include "io/columns.h"

#include "core/format.h"

#include <string.h>
#include <strings.h>

enum { MOST_FIELDS = 256, FIELD_BYTES = 64 };

/* One line, cut up. */
typedef struct {
    char text[MOST_FIELDS][FIELD_BYTES];
    int count;      /* without empty fields at the end */
    char delimiter; /* ' ' for any white space */
    bool is_comment;
} fields;

typedef struct {
    enum { NO_HEADER, HEADER, HEADER_IN_COMMENT } header;
    char delimiter;
    int width; /* fields in the header, or in the first row */
    int count; /* columns in use */
    int field[PP_MAX_COLUMNS];
    double scale[PP_MAX_COLUMNS];
} layout;

typedef struct {
    const pp_column_spec *spec;
    char form[128]; /* the columns, for messages: "x y [heading]" */
    pp_line line;
    fields cells;
    layout table;
    bool in_rows;
    char decimal_mark; /* 0 until a value has had one */
    pp_fault *fault;
} reader;

#define REJECT_LINE(in, ...) pp_fail_at((in)->fault, pp_line_place(&(in)->line), __VA_ARGS__)

/* ---- Lines into fields ---- */

/* #N/A, #DIV/0! and their translations stand for a lost value, which must not pass for a comment. */
static bool is_spreadsheet_error(const char *text) {
    if (*text != '#') return false;
    size_t length = 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    if (length > 2 && (text[length] == '!' || text[length] == '?'))
        return strchr(",;|\t\n", text[length + 1]);
    return text[1] == 'N' && ((length == 4 && text[2] == '/') || (length == 3 && text[2] == 'V'));
}

static size_t length_before_comment(const char *text) {
    size_t length = strcspn(text, "#\n");
    while (is_spreadsheet_error(text + length)) length += 1 + strcspn(text + length + 1, "#\n");
    return length;
}

/* Skips the marks, and a label such as "columns:". */
static const char *comment_text(const char *text) {
    size_t label = strcspn(text, ":\n");
    return text + (text[label] == ':' ? label + 1 : strspn(text, "#%"));
}

/* A comma may be a decimal one, so it divides only where nothing else does. */
static char guess_delimiter(const char *text, size_t length) {
    if (memchr(text, ';', length)) return ';';
    if (memchr(text, '|', length)) return '|';
    bool has_comma = memchr(text, ',', length), tab_divides = false, space_divides = false;
    for (size_t k = 1; k + 1 < length; k++) {
        char before = text[k - 1], after = text[k + strspn(text + k, " \t")];
        tab_divides |= text[k] == '\t' && !strchr(" \t,", before) && !strchr(" \t,", text[k + 1]);
        space_divides |=
            text[k] == ' ' && strchr("0123456789", before) && after && strchr("0123456789-+", after);
    }
    if (tab_divides && (has_comma || !space_divides)) return '\t';
    return has_comma && !space_divides ? ',' : ' ';
}

static bool is_space(char c) { return c == ' ' || c == '\t'; }

/* White space does not part a name from its unit, as in "x (mm)". */
static bool ends_field(const char *at, char delimiter) {
    if (delimiter != ' ') return *at == delimiter;
    char next = at[strspn(at, " \t")];
    return is_space(*at) && next != '(' && next != '[';
}

/* Copies one field without its quotes and padding, and returns where it ends. */
static const char *read_field(const char *at, const char *end, char delimiter, char field[FIELD_BYTES]) {
    size_t length = 0, kept = 0;
    for (bool quoted = false; at < end && (quoted || !ends_field(at, delimiter)); at++) {
        if (*at == '"') {
            quoted = !quoted;
        } else if (is_space(*at)) {
            if (length > 0 && length + 1 < FIELD_BYTES) field[length++] = ' ';
        } else {
            bool fits = length + 1 < FIELD_BYTES;
            length += fits;
            field[length - 1] = (char)(fits ? *at : '?'); /* what is cut short must not read as a number */
            kept = length;
        }
    }
    field[kept] = '\0';
    return at;
}

static void split(const char *at, size_t length, fields *out) {
    const char *end = at + length;
    out->count = 0;
    for (int k = 0; at < end && k < MOST_FIELDS; k++, at++) {
        while (out->delimiter == ' ' && at < end && is_space(*at)) at++;
        at = read_field(at, end, out->delimiter, out->text[k]);
        if (out->text[k][0]) out->count = k + 1;
    }
}

/* Moves to the next line that holds anything. Above the rows, each line may be divided in its own way. */
static bool next_fields(reader *in) {
    while (pp_next_line(&in->line)) {
        const char *text = in->line.text, *first = text + strspn(text, " \t");
        in->cells.is_comment = (*first == '#' || *first == '%') && !is_spreadsheet_error(first);
        if (in->cells.is_comment) text = comment_text(first);
        size_t length = length_before_comment(text);
        if (strspn(text, " \t,;\"") >= length || (in->cells.is_comment && in->in_rows)) continue;
        char known = in->table.delimiter;
        bool applies = in->in_rows || (known != ' ' && memchr(text, known, length));
        in->cells.delimiter = (char)(applies ? known : guess_delimiter(text, length));
        split(text, length, &in->cells);
        return true;
    }
    return false;
}

static const char *cell_of(const reader *in, int column) {
    int field = in->table.field[column];
    return field < in->cells.count ? in->cells.text[field] : "";
}

static bool parse_field(const char *field, double *value) {
    char plain[FIELD_BYTES];
    pp_format(plain, sizeof plain, "%s", field);
    char *comma = strchr(plain, ',');
    if (comma) *comma = '.';
    return pp_parse_number(plain, value);
}

/* ---- The header ---- */

/* If `text` is one of the words in "a|b|c", alone or before one of `ends`: what follows the word. */
static const char *after_word(const char *text, const char *words, const char *ends) {
    for (size_t length;; words += length + 1) {
        length = strcspn(words, "|");
        if (strncasecmp(text, words, length) == 0 && strchr(ends, text[length])) return text + length;
        if (!words[length]) return NULL;
    }
}

/* What "mm", " (mm)" or "_deg" multiplies by; 0 if it is no unit that we know. */
static double unit_scale(const char *text) {
    static const struct {
        const char *names;
        double scale;
    } units[] = {{"|m|meter|meters|metre|metres|s|sec|secs|seconds|rad|rads|radian|radians", 1},
                 {"cm", 0.01},
                 {"mm|ms", 1e-3},
                 {"us", 1e-6},
                 {"ns", 1e-9},
                 {"deg|degs|degree|degrees|\xC2\xB0", PP_PI / 180}};
    text += strspn(text, " _([/");
    if (strncasecmp(text, "in ", 3) == 0) text += 3;
    for (size_t k = 0; k < PP_COUNT_OF(units); k++)
        if (after_word(text, units[k].names, ")]")) return units[k].scale;
    return 0;
}

/* The first field with one of the names, or -1. "yaw_rate" is another name, but "yaw (gon)" is this one in a
 * unit that we do not know, and gets a scale of 0. */
static int find_column(const fields *cells, const char *names, double *scale) {
    for (int k = 0; k < cells->count; k++) {
        const char *unit = after_word(cells->text[k], names, " _([/");
        if (!unit) continue;
        *scale = unit_scale(unit);
        if (*scale > 0 || strchr("([", unit[strspn(unit, " ")])) return k;
    }
    return -1;
}

/* Takes the line as the header if it names the required columns. In a comment, where NumPy puts it, they must
 * stand side by side, which "# x and y" does not. */
static bool match_header(reader *in) {
    const fields *cells = &in->cells;
    layout found = {.header = cells->is_comment ? HEADER_IN_COMMENT : HEADER,
                    .delimiter = cells->delimiter,
                    .width = cells->count};
    for (; found.count < in->spec->count; found.count++) {
        int c = found.count;
        if ((found.field[c] = find_column(cells, in->spec->names[c], &found.scale[c])) < 0) break;
    }
    int last = in->spec->required - 1;
    if (found.count <= last) return false;
    if (cells->is_comment &&
        (in->table.header == HEADER || abs(found.field[last] - found.field[last - 1]) > 1))
        return false;
    in->table = found;
    return true;
}

static bool check_header(const reader *in) {
    const layout *table = &in->table;
    for (int c = 0; c < table->count; c++)
        if (table->scale[c] == 0)
            return REJECT_LINE(in, "the unit of '%s' is unknown; use m, cm, mm, s, ms, us, ns, rad or deg",
                               cell_of(in, c));
    return table->count == in->spec->required || table->count == in->spec->count ||
           REJECT_LINE(in, "the header has no column '%s'; expected %s", in->spec->names[table->count],
                       in->form);
}

/* Loggers put the units in a row of their own, under the names. */
static bool match_units(reader *in) {
    layout found = in->table;
    for (int c = 0; c < found.count; c++) {
        const char *unit = cell_of(in, c);
        if (*unit && strcmp(unit, "-") != 0 && (found.scale[c] = unit_scale(unit)) == 0) return false;
    }
    in->table = found;
    return found.header != NO_HEADER;
}

static bool begins_with_numbers(const reader *in) {
    double value;
    for (int k = 0; k < PP_MIN(in->spec->required, in->cells.count); k++)
        if (!parse_field(in->cells.text[k], &value)) return false;
    return true;
}

/* Stops at the first row. Other text above it is a title if a header follows, and else perhaps a broken row.
 */
static bool read_preamble(reader *in) {
    pp_line stray = {0};
    while (!in->in_rows && next_fields(in)) {
        if (match_header(in)) {
            if (!check_header(in)) return false;
        } else if (!in->cells.is_comment && !match_units(in)) {
            in->in_rows = in->table.header != NO_HEADER || begins_with_numbers(in);
            if (!in->in_rows) stray = in->line;
        }
    }
    if (in->table.header == NO_HEADER && stray.number > 0)
        return pp_fail_at(in->fault, pp_line_place(&stray),
                          "'%.*s' is neither a row of numbers nor a header that names the columns %s",
                          (int)PP_MIN(stray.length, 80), stray.text, in->form);
    return in->in_rows || pp_fail_at(in->fault, (pp_place){in->line.source->name, PP_MAX(in->line.number, 1)},
                                     "the file has no rows; expected rows of %s", in->form);
}

/* ---- The rows ---- */

/* The first row settles the layout. A comment with more words than it has values was only prose. */
static void settle_layout(reader *in) {
    layout *table = &in->table;
    int width = in->cells.count;
    bool may_end_empty = table->delimiter != ' ' && table->delimiter == in->cells.delimiter;
    if (table->header == NO_HEADER ||
        (table->header == HEADER_IN_COMMENT && table->width > width && !may_end_empty)) {
        *table = (layout){.width = width,
                          .count = width >= in->spec->count ? in->spec->count : in->spec->required};
        for (int c = 0; c < table->count; c++) table->field[c] = c, table->scale[c] = 1;
    }
    table->delimiter = in->cells.delimiter;
}

/* Further values are harmless unless they show that the columns have slipped, or that some are being missed.
 */
static bool check_width(const reader *in) {
    const layout *table = &in->table;
    bool commas = table->delimiter == ',';
    bool matters = commas || table->header == HEADER || table->count < in->spec->count;
    return in->cells.count <= table->width || !matters ||
           REJECT_LINE(in, "this row has %d values, and %s %d; give each row the same columns%s",
                       in->cells.count, table->header == NO_HEADER ? "those above have" : "the header has",
                       table->width, commas ? ", and quote any decimal commas" : "");
}

static bool read_value(reader *in, int column, double *value) {
    int field = in->table.field[column];
    const char *text = cell_of(in, column), *mark = strpbrk(text, ".,");
    if (field >= in->cells.count)
        return REJECT_LINE(in, "this row ends after %d values; every row needs the same columns: %s",
                           in->cells.count, in->form);
    if (!parse_field(text, value))
        return REJECT_LINE(in, "column %d is '%s'; expected a plain number, in rows of %s", field + 1, text,
                           in->form);
    if (mark && !in->decimal_mark) in->decimal_mark = *mark;
    if (mark && *mark != in->decimal_mark)
        return REJECT_LINE(
            in,
            "column %d is '%s', but the values before it have a decimal %s; use one decimal mark, "
            "and none for thousands",
            field + 1, text, *mark == '.' ? "comma" : "point");
    *value *= in->table.scale[column];
    return true;
}

static void describe_columns(const pp_column_spec *spec, char *text, size_t size) {
    for (int c = 0; c < spec->count; c++)
        pp_append(text, size, "%s%s%.*s", c > 0 ? " " : "", c == spec->required ? "[" : "",
                  (int)strcspn(spec->names[c], "|"), spec->names[c]);
    if (spec->required < spec->count) pp_append(text, size, "]");
}

bool pp_columns_read(const pp_source *source, const pp_column_spec *spec, pp_arena *arena, pp_rows *rows,
                     pp_fault *fault) {
    reader in = {.spec = spec, .line.source = source, .fault = fault};
    describe_columns(spec, in.form, sizeof in.form);
    if (!read_preamble(&in)) return false;
    settle_layout(&in);
    do {
        pp_row row = {.count = in.table.count, .place = pp_line_place(&in.line)};
        if (!check_width(&in) || !PP_NEW(arena, row.values, row.count, fault)) return false;
        for (int c = 0; c < row.count; c++)
            if (!read_value(&in, c, &row.values[c])) return false;
        if (!PP_PUSH(*rows, row, fault)) return false;
    } while (next_fields(&in));
    return true;
}

bool pp_row_time(const pp_row *rows, size_t k, double *time, pp_fault *fault) {
    const pp_row *row = &rows[k];
    *time = row->values[0] - rows->values[0];
    if (k == 0) return true;
    bool repeated = row->count == row[-1].count;
    for (int c = 0; repeated && c < row->count; c++) repeated = row->values[c] == row[-1].values[c];
    if (!repeated && *time <= row[-1].values[0] - rows->values[0])
        return pp_fail_at(fault, row->place, "time %.15g does not come after %.15g; times must rise",
                          row->values[0], row[-1].values[0]);
    return *time <= PP_MAX_MAGNITUDE ||
           pp_fail_at(fault, row->place, "time %g is over 1e9 s after the first; use seconds",
                      row->values[0]);
}
