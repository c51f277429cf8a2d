#include "cli/arguments.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const flag_text flags[FLAG_COUNT] = {
    [FLAG_OUTPUT] = {"--output", "PATH", "where to write"},
    [FLAG_METHOD] = {"--method", "M",
                     "auto (default), sweep, search, boxes, start-times, time-scaling or free-space"},
    [FLAG_OBJECTIVE] = {"--objective", "O",
                        "pareto (default), sum, makespan, weighted, chebyshev or lexicographic"},
    [FLAG_WEIGHTS] = {"--weights", "W1,W2,...",
                      "one for each robot; for free-space also several such lists, with colons between"},
    [FLAG_EPSILON] = {"--epsilon", "E", "let the search settle for a factor 1 + E of every minimal strategy"},
    [FLAG_PRIORITIES] = {"--priorities", NULL, "robots wait only for those of equal or higher priority"},
    [FLAG_SOLVER] = {"--solver", "S", "for start-times and time-scaling: builtin, cbc, glpk or highs"},
    [FLAG_MODEL] = {"--model", "M", "for those two: follow (default), or zones, which robots never share"},
    [FLAG_WRITE_LP] = {"--write-lp", "FILE", "for those two: write the model in CPLEX's LP format, and stop"},
    [FLAG_READ_SOLUTION] = {"--read-solution", "FILE", "for those two: take a solver's answer to that model"},
    [FLAG_ON] = {"--on", "WAYS", "what free robots get: paths, or roadmap (default for sweep and search)"},
    [FLAG_GRID] = {"--grid", "M", "for free-space: metres between nodes"},
    [FLAG_DIRECTIONS] = {"--directions", "N",
                         "for free-space: how many a robot may move in; default 16, or 8 for three robots"},
    [FLAG_DT] = {"--dt", "S", "seconds per step, in place of the scene's"},
    [FLAG_PACKAGE_PATH] = {"--package-path", "DIRS",
                           "where package:// addresses are looked for; colons between folders"},
    [FLAG_NO_FIELD] = {"--no-field", NULL, "store the front and plans, but not every state's minimal set"},
    [FLAG_CHECKPOINT] = {"--checkpoint", "DIR",
                         "where a long sweep keeps its state; default: beside the output"},
    [FLAG_CHECKPOINT_EVERY] = {"--checkpoint-every", "S", "seconds between checkpoints; default 60"},
    [FLAG_RESUME] = {"--resume", NULL, "go on from the checkpoint, if there is one"},
    [FLAG_SHARD] = {"--shard", "I/N", "only every Nth run, from the Ith; I counts from 0"},
    [FLAG_THREADS] = {"--threads", "N", "default: every core; the answer is the same for any number"},
    [FLAG_TIME_LIMIT] = {"--time-limit", "S", "stop after this many seconds"},
    [FLAG_MEMORY_LIMIT] = {"--memory-limit", "SIZE", "such as 512M or 2G; default: all that there is"},
    [FLAG_STATE] = {"--state", "I1,I2,...",
                    "each robot's position, counted from 0; for free-space, its x and y"},
    [FLAG_FORMAT] =
        {"--format", "F",
         "csv (default; trajectories), moveit, dynamics, commands, precedence, dot, front or moocore"},
    [FLAG_VIEW] = {"--view", "V", "front (default), scene, diagram, gantt, compare, field or animation"},
    [FLAG_STRATEGY] = {"--strategy", "K", "counted from 0 in the front's order; default: the least sum"},
    [FLAG_STEP] = {"--step", "S", "seconds between rows of a trajectory (default: dt), or between frames"},
    [FLAG_ROBOT] = {"--robot", "NAME", "for csv, moveit and dynamics: only this robot"},
    [FLAG_AGENTS] = {"--agents", "K", "take only the first K robots, or make up K for a map that has none"},
    [FLAG_JOURNEYS] = {"--journeys", "A:B,C:D", "for rmf, graphml and lif: a robot for each start and goal"},
    [FLAG_RADIUS] = {"--radius", "M", "for those three: of every robot's disc"},
    [FLAG_SPEED] = {"--speed", "V", "for those three: of every robot"},
    [FLAG_LEVEL] = {"--level", "NAME", "the RMF level or LIF layout; default: the first"},
    [FLAG_FLEET] = {"--fleet", "NAME", "the RMF graph index or LIF vehicle type; default: the first"},
    [FLAG_JSON] = {"--json", NULL, "print JSON, for scripts"},
};

bool complain(const char *format, ...) {
    va_list values;
    va_start(values, format);
    fputs("paretoplan: ", stderr);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
    va_end(values);
    return false;
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (memory) return memory;
    complain("out of memory");
    _Exit(EXIT_SYSTEM);
}

int report(const pp_error *error) {
    complain("%s", error->message);
    if (error->code == PP_ERROR_INPUT || error->code == PP_ERROR_TOO_LARGE) return EXIT_INPUT;
    return error->code == PP_ERROR_STOPPED ? EXIT_STOPPED : EXIT_SYSTEM;
}

static int find_flag(const char *word, size_t length) {
    if (strcmp(word, "-o") == 0) return FLAG_OUTPUT;
    for (int flag = 0; flag < FLAG_COUNT; flag++)
        if (strlen(flags[flag].name) == length && strncmp(word, flags[flag].name, length) == 0) return flag;
    return -1;
}

/* Takes the flag at words[*at], and its value. */
static bool parse_flag(const command *chosen, int count, char **words, int *at, arguments *given) {
    const char *word = words[*at];
    size_t length = strcspn(word, "=");
    int flag = find_flag(word, length);
    if (flag < 0 || !(chosen->flags & TAKES(flag)))
        return complain("%s has no option '%.*s'; see 'paretoplan %s --help'", chosen->name, (int)length,
                        word, chosen->name);
    if (!flags[flag].value && word[length]) return complain("%s takes no value", flags[flag].name);
    if (flags[flag].value && !word[length] && *at + 1 == count)
        return complain("%s needs a value: %s %s", word, word, flags[flag].value);
    given->values[flag] = !flags[flag].value ? "" : word[length] ? word + length + 1 : words[++*at];
    return true;
}

bool parse_arguments(const command *chosen, int count, char **words, arguments *given) {
    *given = (arguments){0};
    bool flags_ended = false;
    for (int at = 0; at < count; at++) {
        if (!flags_ended && strcmp(words[at], "--") == 0) {
            flags_ended = true;
        } else if (!flags_ended && words[at][0] == '-' && words[at][1]) {
            if (!parse_flag(chosen, count, words, &at, given)) return false;
        } else if (given->operand_count < chosen->most_operands) {
            given->operands[given->operand_count++] = words[at];
        } else {
            return complain("unexpected argument '%s'; usage: paretoplan %s %s", words[at], chosen->name,
                            chosen->usage);
        }
    }
    if (given->operand_count < chosen->least_operands)
        return complain("a file is missing; usage: paretoplan %s %s", chosen->name, chosen->usage);
    for (int flag = 0; flag < FLAG_COUNT; flag++)
        if ((chosen->required & TAKES(flag)) && !given->values[flag])
            return complain("%s needs %s %s", chosen->name, flag == FLAG_OUTPUT ? "-o" : flags[flag].name,
                            flags[flag].value);
    return true;
}

void print_command_help(const command *chosen) {
    printf("usage: paretoplan %s %s\n\n%s.\n\nOptions:\n", chosen->name, chosen->usage, chosen->summary);
    for (int flag = 0; flag < FLAG_COUNT; flag++) {
        if (!(chosen->flags & TAKES(flag))) continue;
        int width = printf("  %s%s %s", flag == FLAG_OUTPUT ? "-o, " : "", flags[flag].name,
                           flags[flag].value ? flags[flag].value : "");
        printf("%*s%s\n", 25 - width, "", flags[flag].help);
    }
    printf("\nExamples:\n%s", chosen->examples);
}

static bool reject(const arguments *given, flag_id flag, const char *expected) {
    return complain("%s is '%s'; expected %s", flags[flag].name, given->values[flag], expected);
}

bool positive_flag(const arguments *given, flag_id flag, double *out) {
    if (!given->values[flag]) return true;
    char *end;
    *out = strtod(given->values[flag], &end);
    bool allowed = *out > 0 || (*out == 0 && flag == FLAG_EPSILON && end > given->values[flag]);
    return (!*end && allowed && isfinite(*out)) || reject(given, flag, "a number above 0");
}

bool count_flag(const arguments *given, flag_id flag, int *out) {
    if (!given->values[flag]) return true;
    char *end;
    long count = strtol(given->values[flag], &end, 10);
    *out = (int)count;
    return (!*end && count > 0 && count <= INT32_MAX) || reject(given, flag, "a whole number above 0");
}

bool bytes_flag(const arguments *given, flag_id flag, size_t *out) {
    static const char prefixes[] = "KMGT";
    if (!given->values[flag]) return true;
    char *end;
    double bytes = strtod(given->values[flag], &end);
    end += strspn(end, " ");
    const char *prefix = *end ? strchr(prefixes, toupper((unsigned char)*end)) : NULL;
    if (prefix) bytes = ldexp(bytes, 10 * (int)(prefix - prefixes + 1)), end++;
    bool unit_known = !*end || strcasecmp(end, "B") == 0 || (prefix && strcasecmp(end, "iB") == 0);
    if (!unit_known || !(bytes >= 1 && bytes < 0x1p63))
        return reject(given, flag, "a size such as 512M or 2G");
    *out = (size_t)bytes;
    return true;
}

bool choice_flag(const arguments *given, flag_id flag, const char *(*name_of)(int), int *out) {
    if (!given->values[flag]) return true;
    char expected[256] = "";
    for (*out = 0; name_of(*out); ++*out) {
        if (strcmp(given->values[flag], name_of(*out)) == 0) return true;
        size_t used = strlen(expected);
        snprintf(expected + used, sizeof expected - used, "%s%s",
                 *out == 0           ? ""
                 : name_of(*out + 1) ? ", "
                                     : " or ",
                 name_of(*out));
    }
    return reject(given, flag, expected);
}

/* Without `lists`, a colon is an error. */
static bool read_numbers(const arguments *given, flag_id flag, double least, double **out, int *count,
                         int *lists) {
    const char *at = given->values[flag];
    if (!at) return true;
    *out = allocate(strlen(at) / 2 + 1, sizeof **out);
    int total = 0, ended = 0;
    for (char *end;; at = end + 1) {
        double value = strtod(at, &end);
        if (end == at || !(value >= least) || !isfinite(value) ||
            (*end && *end != ',' && (*end != ':' || !lists)))
            return reject(given, flag,
                          least == 0 ? "numbers of 0 or more with commas between"
                                     : "numbers with commas between");
        (*out)[total++] = value;
        if (*end == ',') continue;
        if (ended++ == 0) *count = total;
        if (total != ended * *count) return reject(given, flag, "lists of equal length between the colons");
        if (lists) *lists = ended;
        if (!*end) return true;
    }
}

bool list_flag(const arguments *given, flag_id flag, double **out, int *count) {
    return read_numbers(given, flag, 0, out, count, NULL);
}

bool coordinates_flag(const arguments *given, flag_id flag, double **out, int *count) {
    return read_numbers(given, flag, -INFINITY, out, count, NULL);
}

bool lists_flag(const arguments *given, flag_id flag, double **out, int *count, int *lists) {
    return read_numbers(given, flag, 0, out, count, lists);
}
