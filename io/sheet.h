/* Tables of numbers as people save them: with commas, semicolons, tabs or spaces, decimal points or commas,
 * comments and blank rows. What a header means is for the caller to say, by filling in the layout. */
#pragma once

#include "io/text.h"

enum {
    PP_MAX_COLUMNS = 1 + PP_MAX_COORDINATES, /* that are read */
    PP_MAX_FIELDS = 512,
    PP_FIELD_BYTES = 128,
};

#define PP_TIME_NAMES "t|time_from_start|time|timestamp|stamp|seconds"

typedef struct {
    double *values;
    int count;
    pp_place place;
} pp_row;

typedef PP_LIST(pp_row) pp_rows;

/* One line, cut up. */
typedef struct {
    char text[PP_MAX_FIELDS][PP_FIELD_BYTES];
    int count;      /* without empty fields at the end */
    char delimiter; /* ' ' for any white space */
    bool is_comment;
} pp_fields;

typedef struct {
    double scale; /* 0 if its unit is unknown */
    int field;
    bool has_unit;
} pp_sheet_column;

typedef struct {
    enum { PP_NO_HEADER, PP_HEADER, PP_HEADER_IN_COMMENT } header;
    char delimiter;
    int width; /* fields in the header, or in the first row */
    bool takes_wider_rows;
    pp_sheet_column columns[PP_MAX_COLUMNS];
    int count;
} pp_sheet_layout;

/* Start with the line's source and the fault. */
typedef struct {
    char form[320]; /* the columns, for messages: "x y [heading]" */
    pp_line line;
    pp_fields cells;
    pp_sheet_layout layout;
    bool in_rows;
    char decimal_mark; /* 0 until a value has had one */
    pp_fault *fault;
} pp_sheet;

/* Moves to the next line that holds anything. Above the rows, each line may be divided in its own way. */
bool pp_sheet_next(pp_sheet *in);

bool pp_field_is_number(const char *field);

/* The column in a field whose name is followed by `unit`: "", " (mm)", "_deg" or the like. */
pp_sheet_column pp_column_with_unit(int field, const char *unit);

/* Whether a field has one of the names in "a|b|c". "yaw_rate" is another name, but "yaw (gon)" is "yaw" in a
 * unit that we do not know. */
bool pp_field_is_named(const pp_fields *cells, int field, const char *names, pp_sheet_column *column);

/* Fails if a column's unit is unknown. */
bool pp_sheet_check_units(const pp_sheet *in, const pp_line *header);

/* Loggers put the units in a row of their own, under the names. Takes them if this line is such a row. */
bool pp_sheet_match_units(pp_sheet *in);

/* On the first row: false if there is no header, or only a comment that turns out to be prose. */
bool pp_sheet_has_header(const pp_sheet *in);

/* After the lines above the rows. `stray` is one that was not understood, or has the number 0. */
bool pp_sheet_check_preamble(const pp_sheet *in, const pp_line *stray);

/* Appends this line's values, converted by their units. */
bool pp_sheet_read_row(pp_sheet *in, pp_arena *arena, pp_rows *rows);

/* The own time of row `k`, whose first value is a time: it begins at the first row. Times must rise, except
 * that a row may repeat exactly. */
bool pp_row_time(const pp_row *rows, size_t k, double *time, pp_fault *fault);
