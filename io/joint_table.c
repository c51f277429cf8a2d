/* Tables of joint values: by name where the header has the joints' names, and otherwise in order. */
#include "io/joint_rows.h"

#include "core/format.h"

#include <string.h>
#include <strings.h>

enum { NONE = -1 };

typedef struct {
    pp_line line;
    bool is_named[PP_MAX_COORDINATES];
    int named_count; /* with the arm's other joints, whose columns are ignored */
    int robot_field; /* as our own export has, or NONE */
    bool lacks_time;
} header;

typedef struct {
    pp_scene_reader *scene;
    pp_joint_rows *found;
    pp_sheet sheet;
    header header;
} reader;

/* ---- One line as a header ---- */

typedef enum { EXACTLY, WITH_KNOWN_UNIT, WITH_ANY_UNIT } likeness;

/* Loosely, "Elbow.position (deg)" is the joint "elbow", but "elbow_velocity" is not. */
static bool names_joint(const char *text, int field, const char *joint, likeness needed,
                        pp_sheet_column *column) {
    size_t length = strlen(joint);
    text += text[0] == '\'' && joint[0] != '\''; /* which keeps a spreadsheet from seeing a formula */
    *column = pp_column_with_unit(field, "");
    if (needed == EXACTLY) return strcmp(text, joint) == 0;
    if (strncasecmp(text, joint, length) != 0) return false;
    const char *rest = text + length;
    if (*rest && strchr(" _./", *rest) && strncasecmp(rest + 1, "pos", 3) == 0)
        rest += strncasecmp(rest + 1, "position", 8) == 0 ? 9 : 4;
    if (!strchr(" _([/", *rest)) return false;
    *column = pp_column_with_unit(field, rest);
    return column->scale > 0 || (needed == WITH_ANY_UNIT && strchr("([", rest[strspn(rest, " ")]));
}

/* The closer likenesses go first, so that no joint takes a column that is plainly another's. */
static void find_joints(const reader *in, header *found, pp_sheet_column *columns, bool *is_taken) {
    const pp_arm *arm = in->found->urdf->arm;
    const pp_fields *cells = &in->sheet.cells;
    for (likeness needed = EXACTLY; needed <= WITH_ANY_UNIT; needed++)
        for (int c = 0; c < arm->coordinate_count; c++)
            for (int k = 0; k < cells->count && !found->is_named[c]; k++)
                if (!is_taken[k] &&
                    names_joint(cells->text[k], k, pp_arm_joint(arm, c)->name, needed, &columns[c]))
                    found->is_named[c] = is_taken[k] = true, found->named_count++;
    for (int k = 0; k < cells->count; k++)
        if (!is_taken[k] && pp_urdf_find_joint(in->found->urdf, cells->text[k]) >= 0) found->named_count++;
}

/* Takes the first free field with one of the names. The column's field is NONE without one. */
static pp_sheet_column take_field(const pp_fields *cells, const char *names, bool *is_taken) {
    pp_sheet_column column;
    for (int k = 0; k < cells->count; k++)
        if (!is_taken[k] && (is_taken[k] = pp_field_is_named(cells, k, names, &column))) return column;
    return (pp_sheet_column){.field = NONE};
}

/* Whatever the name, a unit may end it: "Axis 1 (deg)" or "q1_deg". */
static pp_sheet_column column_of_any_name(const pp_fields *cells, int field) {
    const char *bracket = strpbrk(cells->text[field], "(["), *suffix = strrchr(cells->text[field], '_');
    pp_sheet_column plain = pp_column_with_unit(field, "");
    pp_sheet_column stated = pp_column_with_unit(field, bracket ? bracket : suffix ? suffix : "");
    bool is_unit =
        bracket ? !strchr("0123456789", bracket[1]) : stated.scale > 0 && suffix && strlen(suffix) > 2;
    return is_unit ? stated : plain;
}

/* The layout's count may exceed its room, and is then sure to be refused. */
static void add_column(pp_sheet_layout *layout, pp_sheet_column column) {
    if (layout->count < PP_MAX_COLUMNS) layout->columns[layout->count] = column;
    layout->count++;
}

static void interpret(const reader *in, header *found, pp_sheet_layout *layout) {
    const pp_fields *cells = &in->sheet.cells;
    pp_sheet_column joints[PP_MAX_COORDINATES];
    bool is_taken[PP_MAX_FIELDS] = {0};
    *found = (header){.line = in->sheet.line};
    *layout = (pp_sheet_layout){.header = cells->is_comment ? PP_HEADER_IN_COMMENT : PP_HEADER,
                                .delimiter = cells->delimiter,
                                .width = cells->count};
    find_joints(in, found, joints, is_taken);
    pp_sheet_column time = take_field(cells, PP_TIME_NAMES, is_taken), same;
    /* Yaskawa's last axis is called T. */
    if (found->named_count == 0 && time.field > 0 && pp_field_is_named(cells, time.field, "t", &same))
        is_taken[time.field] = false, time.field = NONE;
    found->robot_field = take_field(cells, "robot", is_taken).field;
    found->lacks_time = time.field == NONE;
    if (in->found->timed && !found->lacks_time) add_column(layout, time);
    for (int c = 0; c < in->found->urdf->arm->coordinate_count; c++)
        if (found->is_named[c]) add_column(layout, joints[c]);
    for (int k = 0; found->named_count == 0 && k < cells->count; k++)
        if (!is_taken[k] && cells->text[k][0]) add_column(layout, column_of_any_name(cells, k));
}

/* ---- The lines above the rows ---- */

static bool has_number(const pp_fields *cells) {
    for (int k = 0; k < cells->count; k++)
        if (pp_field_is_number(cells->text[k])) return true;
    return false;
}

static bool fits_count(const reader *in, const pp_sheet_layout *layout) {
    return layout->count == in->found->timed + in->found->urdf->arm->coordinate_count;
}

/* Titles and comments mention joints too. The header is the line that names the most, or else the last. */
static bool match_header(reader *in) {
    const pp_fields *cells = &in->sheet.cells;
    header found;
    pp_sheet_layout layout;
    pp_sheet_column time;
    if (cells->count == 0) return false;
    interpret(in, &found, &layout);
    if (found.named_count < in->header.named_count || (found.named_count == 0 && has_number(cells)))
        return false;
    if (cells->is_comment) {
        bool is_timed = pp_field_is_named(cells, 0, PP_TIME_NAMES, &time);
        bool is_likely = found.named_count > 0 ? is_timed || 2 * found.named_count > cells->count
                                               : is_timed && fits_count(in, &layout);
        if (!is_likely ||
            (in->sheet.layout.header == PP_HEADER && found.named_count == in->header.named_count))
            return false;
    }
    in->header = found;
    in->sheet.layout = layout;
    return true;
}

static bool may_have_header(const reader *in) {
    return in->header.named_count > 0 || (in->sheet.layout.count > 0 && fits_count(in, &in->sheet.layout));
}

static bool match_units(reader *in) {
    const pp_fields *cells = &in->sheet.cells;
    return may_have_header(in) && in->sheet.layout.count > 0 && !has_number(cells) &&
           in->sheet.layout.columns->field < cells->count && pp_sheet_match_units(&in->sheet);
}

/* Under a header a row may hold names too, or be broken; above one, a title may hold a number. */
static bool is_row(const reader *in) {
    const pp_fields *cells = &in->sheet.cells;
    const pp_sheet_layout *layout = &in->sheet.layout;
    if (layout->header == PP_HEADER && may_have_header(in) && cells->count == layout->width)
        return has_number(cells);
    return cells->count > 0 && pp_field_is_number(cells->text[0]) &&
           pp_field_is_number(cells->text[cells->count > 1]);
}

static bool read_preamble(reader *in) {
    pp_sheet *sheet = &in->sheet;
    pp_line stray = {0};
    while (!sheet->in_rows && pp_sheet_next(sheet)) {
        bool is_text = !sheet->cells.is_comment;
        if (is_text && match_units(in)) continue;
        if (is_text && is_row(in)) {
            sheet->in_rows = true;
        } else if (match_header(in)) {
            if (is_text || in->header.named_count > 0) stray.number = 0;
        } else if (is_text) {
            stray = sheet->line;
        }
    }
    if (stray.number > 0) sheet->layout.header = PP_NO_HEADER;
    return pp_sheet_check_preamble(sheet, &stray);
}

/* ---- Settling the columns ---- */

static bool settle_by_name(reader *in) {
    pp_place place = pp_line_place(&in->header.line);
    if (in->found->timed && in->header.lacks_time)
        return pp_fail_at(in->sheet.fault, place,
                          "the header has no column 'time'; add one, or read the file as a 'path'");
    return pp_keep_named_joints(in->scene, in->found, in->header.is_named, place);
}

static bool settle_in_order(reader *in) {
    pp_sheet *sheet = &in->sheet;
    pp_sheet_layout *layout = &sheet->layout;
    pp_place place = pp_line_place(&sheet->line);
    if (!pp_sheet_has_header(sheet) || layout->width != sheet->cells.count) {
        if (layout->header == PP_HEADER) {
            layout->header = PP_NO_HEADER;
            return pp_sheet_check_preamble(sheet, &in->header.line);
        }
        *layout = (pp_sheet_layout){.width = sheet->cells.count};
        in->header = (header){.robot_field = NONE};
        for (int k = 0; k < layout->width; k++) add_column(layout, pp_column_with_unit(k, ""));
        return fits_count(in, layout) ||
               pp_reject_joint_count(in->scene, in->found, place, "this row", layout->count);
    }
    if (!fits_count(in, layout))
        return pp_reject_joint_count(in->scene, in->found, place,
                                     "the header names none of the joints, and this row", layout->count);
    return pp_add_note(in->scene,
                       "the header of %s names none of the joints, so its columns are taken in order",
                       place.file);
}

/* The rows of several robots would otherwise pass for one path. */
static bool check_robot(const reader *in, char first[PP_FIELD_BYTES]) {
    const pp_fields *cells = &in->sheet.cells;
    int field = in->header.robot_field;
    if (field == NONE || field >= cells->count) return true;
    if (!*first) pp_format(first, PP_FIELD_BYTES, "%s", cells->text[field]);
    return strcmp(first, cells->text[field]) == 0 ||
           pp_fail_at(
               in->sheet.fault, pp_line_place(&in->sheet.line),
               "this row is for robot '%s', and those above are for '%s'; keep one robot to a file, as "
               "'export --robot NAME' does",
               cells->text[field], first);
}

bool pp_read_joint_table(pp_scene_reader *in, const pp_source *file, pp_joint_rows *found) {
    reader table = {.scene = in, .found = found, .sheet = {.line.source = file, .fault = in->fault}};
    pp_sheet *sheet = &table.sheet;
    char robot[PP_FIELD_BYTES] = "";
    if (found->timed) pp_append(sheet->form, sizeof sheet->form, "time, ");
    pp_append_joint_names(found->urdf->arm, sheet->form, sizeof sheet->form);
    if (!read_preamble(&table)) return false;
    bool by_name = table.header.named_count > 0 && pp_sheet_has_header(sheet);
    if (!(by_name ? settle_by_name : settle_in_order)(&table) ||
        !pp_sheet_check_units(sheet, &table.header.line))
        return false;
    for (int c = 0; c < found->urdf->arm->coordinate_count; c++)
        found->has_unit[c] = sheet->layout.columns[found->timed + c].has_unit;
    do {
        if (!check_robot(&table, robot) || !pp_sheet_read_row(sheet, &in->scratch, &found->rows))
            return false;
    } while (pp_sheet_next(sheet));
    return true;
}
