#include "io/columns.h"

#include "core/format.h"

#include <string.h>

static bool find_column(const pp_fields *cells, const char *names, pp_sheet_column *column) {
    for (int k = 0; k < cells->count; k++)
        if (pp_field_is_named(cells, k, names, column)) return true;
    return false;
}

/* Takes the line as the header if it names the required columns. In a comment, where NumPy puts it, they must
 * stand side by side, which "# x and y" does not. */
static bool match_header(pp_sheet *in, const pp_column_spec *spec) {
    const pp_fields *cells = &in->cells;
    pp_sheet_layout found = {.header = cells->is_comment ? PP_HEADER_IN_COMMENT : PP_HEADER,
                             .delimiter = cells->delimiter,
                             .width = cells->count};
    while (found.count < spec->count &&
           find_column(cells, spec->names[found.count], &found.columns[found.count]))
        found.count++;
    if (found.count < spec->required) return false;
    const pp_sheet_column *last = &found.columns[spec->required - 1];
    if (cells->is_comment && (in->layout.header == PP_HEADER || abs(last->field - last[-1].field) > 1))
        return false;
    in->layout = found;
    return true;
}

static bool check_header(const pp_sheet *in, const pp_column_spec *spec) {
    int count = in->layout.count;
    return pp_sheet_check_units(in, &in->line) &&
           (count == spec->required || count == spec->count ||
            pp_fail_at(in->fault, pp_line_place(&in->line), "the header has no column '%s'; expected %s",
                       spec->names[count], in->form));
}

static bool begins_with_numbers(const pp_fields *cells, int count) {
    for (int k = 0; k < PP_MIN(count, cells->count); k++)
        if (!pp_field_is_number(cells->text[k])) return false;
    return true;
}

/* Stops at the first row. Other text above it is a title if a header follows, and else perhaps a
 * broken row. */
static bool read_preamble(pp_sheet *in, const pp_column_spec *spec) {
    pp_line stray = {0};
    while (!in->in_rows && pp_sheet_next(in)) {
        if (match_header(in, spec)) {
            if (!check_header(in, spec)) return false;
        } else if (!in->cells.is_comment && !pp_sheet_match_units(in)) {
            in->in_rows =
                in->layout.header != PP_NO_HEADER || begins_with_numbers(&in->cells, spec->required);
            if (!in->in_rows) stray = in->line;
        }
    }
    return pp_sheet_check_preamble(in, &stray);
}

/* The first row settles the layout. */
static void settle_layout(pp_sheet *in, const pp_column_spec *spec) {
    pp_sheet_layout *layout = &in->layout;
    int width = in->cells.count;
    if (!pp_sheet_has_header(in)) {
        *layout =
            (pp_sheet_layout){.width = width, .count = width >= spec->count ? spec->count : spec->required};
        for (int c = 0; c < layout->count; c++) layout->columns[c] = pp_column_with_unit(c, "");
    }
    layout->takes_wider_rows = layout->count == spec->count;
}

static void describe_columns(const pp_column_spec *spec, char *text, size_t size) {
    for (int c = 0; c < spec->count; c++)
        pp_append(text, size, "%s%s%.*s", c > 0 ? " " : "", c == spec->required ? "[" : "",
                  (int)strcspn(spec->names[c], "|"), spec->names[c]);
    if (spec->required < spec->count) pp_append(text, size, "]");
}

bool pp_columns_read(const pp_source *source, const pp_column_spec *spec, pp_arena *arena, pp_rows *rows,
                     pp_fault *fault) {
    pp_sheet in = {.line.source = source, .fault = fault};
    describe_columns(spec, in.form, sizeof in.form);
    if (!read_preamble(&in, spec)) return false;
    settle_layout(&in, spec);
    do {
        if (!pp_sheet_read_row(&in, arena, rows)) return false;
    } while (pp_sheet_next(&in));
    return true;
}
