/* The command line, checked against a table of commands and flags. */
#pragma once

#include "paretoplan.h"

typedef enum {
    FLAG_OUTPUT,
    FLAG_METHOD,
    FLAG_OBJECTIVE,
    FLAG_WEIGHTS,
    FLAG_EPSILON,
    FLAG_PRIORITIES,
    FLAG_SOLVER,
    FLAG_MODEL,
    FLAG_WRITE_LP,
    FLAG_READ_SOLUTION,
    FLAG_ON,
    FLAG_GRID,
    FLAG_DIRECTIONS,
    FLAG_DT,
    FLAG_PACKAGE_PATH,
    FLAG_NO_FIELD,
    FLAG_CHECKPOINT,
    FLAG_CHECKPOINT_EVERY,
    FLAG_RESUME,
    FLAG_SHARD,
    FLAG_THREADS,
    FLAG_TIME_LIMIT,
    FLAG_MEMORY_LIMIT,
    FLAG_STATE,
    FLAG_FORMAT,
    FLAG_VIEW,
    FLAG_STRATEGY,
    FLAG_STEP,
    FLAG_ROBOT,
    FLAG_AGENTS,
    FLAG_JOURNEYS,
    FLAG_RADIUS,
    FLAG_SPEED,
    FLAG_LEVEL,
    FLAG_FLEET,
    FLAG_JSON,
    FLAG_COUNT,
} flag_id;

typedef struct {
    const char *name, *value, *help; /* a switch has no value */
} flag_text;

extern const flag_text flags[FLAG_COUNT];

#define TAKES(flag) (1ULL << (flag))

enum { EXIT_ANSWER, EXIT_SYSTEM, EXIT_INPUT, EXIT_NEGATIVE, EXIT_STOPPED };
enum { MOST_OPERANDS = 4 };

typedef struct {
    const char *operands[MOST_OPERANDS];
    int operand_count;
    const char *values[FLAG_COUNT]; /* NULL if not given; "" for a switch */
} arguments;

typedef struct {
    const char *name, *usage, *summary, *examples;
    int least_operands, most_operands;
    uint64_t flags, required;
    int (*run)(const arguments *given);
} command;

/* Prints "paretoplan: ..." on standard error, and returns false. */
bool complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Zeroed memory for arguments. No work can be lost yet, so without it the program just ends. */
void *allocate(size_t count, size_t size);

/* Prints the library's error, and returns the exit code that goes with it. */
int report(const pp_error *error);

bool parse_arguments(const command *chosen, int count, char **words, arguments *given);
void print_command_help(const command *chosen);

/* Each of these complains about a bad value, and leaves `out` alone if the flag is absent. */
bool positive_flag(const arguments *given, flag_id flag, double *out);
bool count_flag(const arguments *given, flag_id flag, int *out);
bool bytes_flag(const arguments *given, flag_id flag, size_t *out);
/* `name_of` gives the words in order, then NULL. */
bool choice_flag(const arguments *given, flag_id flag, const char *(*name_of)(int), int *out);
/* Numbers of 0 or more between commas; free them. */
bool list_flag(const arguments *given, flag_id flag, double **out, int *count);
/* The same of any sign. */
bool coordinates_flag(const arguments *given, flag_id flag, double **out, int *count);
/* One or more lists of equal length, with colons between them; `count` is that length. */
bool lists_flag(const arguments *given, flag_id flag, double **out, int *count, int *lists);
