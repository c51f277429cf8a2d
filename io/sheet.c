#include "io/sheet.h"

#include "core/format.h"

#include <string.h>
#include <strings.h>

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
    size_t length = 0;
    for (bool is_quoted = false; text[length] && text[length] != '\n'; length++) {
        is_quoted ^= text[length] == '"';
        if (text[length] == '#' && !is_quoted && !is_spreadsheet_error(text + length)) break;
    }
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
static const char *read_field(const char *at, const char *end, char delimiter, char field[PP_FIELD_BYTES]) {
    size_t length = 0, kept = 0;
    for (bool quoted = false; at < end && (quoted || !ends_field(at, delimiter)); at++) {
        bool is_doubled = quoted && at + 1 < end && at[0] == '"' && at[1] == '"';
        at += is_doubled;
        if (*at == '"' && !is_doubled) {
            quoted = !quoted;
        } else if (is_space(*at)) {
            if (length > 0 && length + 1 < PP_FIELD_BYTES) field[length++] = ' ';
        } else {
            bool fits = length + 1 < PP_FIELD_BYTES;
            length += fits;
            field[length - 1] = (char)(fits ? *at : '?'); /* what is cut short must not read as a number */
            kept = length;
        }
    }
    field[kept] = '\0';
    return at;
}

static void split(const char *at, size_t length, pp_fields *out) {
    const char *end = at + length;
    out->count = 0;
    for (int k = 0; at < end && k < PP_MAX_FIELDS; k++, at++) {
        while (out->delimiter == ' ' && at < end && is_space(*at)) at++;
        at = read_field(at, end, out->delimiter, out->text[k]);
        if (out->text[k][0]) out->count = k + 1;
    }
}

bool pp_sheet_next(pp_sheet *in) {
    while (pp_next_line(&in->line)) {
        const char *text = in->line.text, *first = text + strspn(text, " \t");
        in->cells.is_comment = (*first == '#' || *first == '%') && !is_spreadsheet_error(first);
        if (in->cells.is_comment) text = comment_text(first);
        size_t length = length_before_comment(text);
        if (strspn(text, " \t,;\"") >= length || (in->cells.is_comment && in->in_rows)) continue;
        char known = in->layout.delimiter;
        bool applies = in->in_rows || (known != ' ' && memchr(text, known, length));
        in->cells.delimiter = (char)(applies ? known : guess_delimiter(text, length));
        split(text, length, &in->cells);
        return true;
    }
    return false;
}

static const char *cell_of(const pp_sheet *in, int column) {
    int field = in->layout.columns[column].field;
    return field < in->cells.count ? in->cells.text[field] : "";
}

static bool parse_field(const char *field, double *value) {
    char plain[PP_FIELD_BYTES];
    pp_format(plain, sizeof plain, "%s", field);
    char *comma = strchr(plain, ',');
    if (comma) *comma = '.';
    return pp_parse_number(plain, value);
}

bool pp_field_is_number(const char *field) {
    double value;
    return parse_field(field, &value);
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

pp_sheet_column pp_column_with_unit(int field, const char *unit) {
    return (pp_sheet_column){unit_scale(unit), field, unit[strspn(unit, " _([/])")] != '\0'};
}

bool pp_field_is_named(const pp_fields *cells, int field, const char *names, pp_sheet_column *column) {
    const char *unit = after_word(cells->text[field], names, " _([/");
    if (!unit) return false;
    *column = pp_column_with_unit(field, unit);
    return column->scale > 0 || strchr("([", unit[strspn(unit, " ")]);
}

bool pp_sheet_check_units(const pp_sheet *in, const pp_line *header) {
    for (int c = 0; c < in->layout.count; c++) {
        if (in->layout.columns[c].scale > 0) continue;
        pp_fields names = {.delimiter = in->layout.delimiter};
        const char *text = in->layout.header == PP_HEADER_IN_COMMENT
                               ? comment_text(header->text + strspn(header->text, " \t"))
                               : header->text;
        split(text, length_before_comment(text), &names);
        return pp_fail_at(in->fault, pp_line_place(header),
                          "the unit of '%s' is unknown; use m, cm, mm, s, ms, us, ns, rad or deg",
                          names.text[in->layout.columns[c].field]);
    }
    return true;
}

bool pp_sheet_match_units(pp_sheet *in) {
    pp_sheet_layout found = in->layout;
    for (int c = 0; c < found.count; c++) {
        const char *unit = cell_of(in, c);
        if (*unit && strcmp(unit, "-") != 0)
            found.columns[c] = pp_column_with_unit(found.columns[c].field, unit);
        if (found.columns[c].scale == 0) return false;
    }
    in->layout = found;
    return found.header != PP_NO_HEADER;
}

/* A comment with more words than the row has values was only prose. */
bool pp_sheet_has_header(const pp_sheet *in) {
    const pp_sheet_layout *layout = &in->layout;
    bool may_end_empty = layout->delimiter != ' ' && layout->delimiter == in->cells.delimiter;
    return layout->header == PP_HEADER ||
           (layout->header == PP_HEADER_IN_COMMENT && (layout->width <= in->cells.count || may_end_empty));
}

bool pp_sheet_check_preamble(const pp_sheet *in, const pp_line *stray) {
    if (in->layout.header == PP_NO_HEADER && stray->number > 0)
        return pp_fail_at(in->fault, pp_line_place(stray),
                          "'%.*s' is neither a row of numbers nor a header that names the columns %s",
                          (int)PP_MIN(stray->length, 80), stray->text, in->form);
    return in->in_rows || pp_fail_at(in->fault, (pp_place){in->line.source->name, PP_MAX(in->line.number, 1)},
                                     "the file has no rows; expected rows of %s", in->form);
}

/* ---- The rows ---- */

/* Further values are harmless unless they show that the columns have slipped, or that some are
 * being missed. */
static bool check_width(const pp_sheet *in) {
    const pp_sheet_layout *layout = &in->layout;
    bool commas = layout->delimiter == ',';
    bool matters = commas || layout->header == PP_HEADER || !layout->takes_wider_rows;
    return in->cells.count <= layout->width || !matters ||
           REJECT_LINE(in, "this row has %d values, and %s %d; give each row the same columns%s",
                       in->cells.count,
                       layout->header == PP_NO_HEADER ? "those above have" : "the header has", layout->width,
                       commas ? ", and quote any decimal commas" : "");
}

static bool read_value(pp_sheet *in, int column, double *value) {
    int field = in->layout.columns[column].field;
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
    *value *= in->layout.columns[column].scale;
    return true;
}

bool pp_sheet_read_row(pp_sheet *in, pp_arena *arena, pp_rows *rows) {
    pp_row row = {.count = in->layout.count, .place = pp_line_place(&in->line)};
    in->layout.delimiter = in->cells.delimiter;
    if (!check_width(in) || !PP_NEW(arena, row.values, row.count, in->fault)) return false;
    for (int c = 0; c < row.count; c++)
        if (!read_value(in, c, &row.values[c])) return false;
    return PP_PUSH(*rows, row, in->fault);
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
