#include "io/lp_file.h"

#include "core/format.h"
#include "io/xml.h"

#include <string.h>

enum { MOST_WORDS = 8, WORD_BYTES = 48 };

typedef struct {
    const pp_linear_model *model;
    pp_lp_answer *answer;
    pp_line line;
    char words[MOST_WORDS][WORD_BYTES];
    int word_count;
    size_t values_read;
    bool *has_value; /* by column */
    pp_fault *fault;
} reader;

/* Goes to the next line that has any words. */
static bool advance(reader *in) {
    in->word_count = 0;
    while (in->word_count == 0 && pp_next_line(&in->line)) {
        const char *at = in->line.text, *end = at + in->line.length;
        for (int length; (at += strspn(at, " \t")) < end && in->word_count < MOST_WORDS; at += length)
            pp_format(in->words[in->word_count++], WORD_BYTES, "%.*s", length = (int)strcspn(at, " \t\n"),
                      at);
    }
    return in->word_count > 0;
}

static bool says(const reader *in, const char *text) {
    return memmem(in->line.text, in->line.length, text, strlen(text)) != NULL;
}
static bool word_is(const reader *in, int k, const char *text) {
    return k < in->word_count && strcmp(in->words[k], text) == 0;
}

static int find_column(const pp_linear_model *model, const char *name) {
    char *end;
    long number = name[0] ? strtol(name + 1, &end, 10) : -1, count = (long)model->columns.count,
         last = model->problem->robots - 1, column = 0;
    if (name[0] == 'y')
        column = PP_MAX(model->start_column[last], model->scale_column[last]) + 1 + PP_MIN(number, count);
    if ((name[0] == 't' || name[0] == 's') && number >= 0 && number <= last)
        column = (name[0] == 't' ? model->start_column : model->scale_column)[number];
    return column >= 0 && column < count && strcmp(model->columns.items[column].name, name) == 0 ? (int)column
                                                                                                 : -1;
}

static bool set_value(reader *in, const char *name, const char *text) {
    int column = find_column(in->model, name);
    if (column < 0)
        return pp_fail_at(in->fault, pp_line_place(&in->line),
                          "the model has no variable '%s'; solve the file that --write-lp writes for this "
                          "scene and these options",
                          name);
    if (in->has_value[column])
        return pp_fail_at(in->fault, pp_line_place(&in->line),
                          "%s has a value already; the file must hold just one solution", name);
    in->has_value[column] = true;
    in->values_read++;
    return pp_parse_number(text, &in->answer->values[column]) ||
           pp_fail_at(in->fault, pp_line_place(&in->line), "the value of %s is '%s'; expected a number", name,
                      text);
}

/* The value is the word after the name. */
static bool read_pair(reader *in, int name_at) {
    if (in->word_count >= name_at + 2) return set_value(in, in->words[name_at], in->words[name_at + 1]);
    char quoted[80]; /* left to pp_format to cut, which keeps characters whole */
    pp_format(quoted, sizeof quoted, "%.*s", (int)PP_MIN(in->line.length, sizeof quoted), in->line.text);
    return pp_fail_at(in->fault, pp_line_place(&in->line),
                      "the line is '%s'; expected a variable's name and its value", quoted);
}

static bool names_row(const reader *in, int k) {
    const char *name = in->words[k];
    char *end;
    return k < in->word_count && name[0] == 'r' && strtoul(name + 1, &end, 10) < in->model->rows.count &&
           end > name + 1 && !*end;
}

static bool read_cbc(reader *in) {
    in->answer->claim = says(in, "nfeasible")    ? PP_CLAIMS_INFEASIBLE
                        : says(in, "Optimal - ") ? PP_CLAIMS_OPTIMAL
                                                 : PP_CLAIMS_NOTHING;
    if (says(in, "nfeasible") || says(in, "no integer solution") || says(in, "Unbounded")) return true;
    while (advance(in)) {
        int name_at = 1 + word_is(in, 0, "**");
        if (!names_row(in, name_at) && !read_pair(in, name_at)) return false;
    }
    return in->answer->has_values = true;
}

/* GLPK's -w has no names: the columns are numbered in order of first appearance. Without binaries
 * it differs. */
static bool read_glpk_raw(reader *in) {
    while (!word_is(in, 0, "s") && advance(in)) continue;
    bool is_mip = word_is(in, 1, "mip"),
         solved = is_mip ? word_is(in, 4, "o") : word_is(in, 4, "f") && word_is(in, 5, "f");
    size_t columns = in->model->columns.count;
    if (in->word_count < 6 || strtoul(in->words[3], NULL, 10) != columns)
        return pp_fail_at(
            in->fault, pp_line_place(&in->line),
            "expected GLPK's status line for a model of %zu columns; solve the file that --write-lp writes",
            columns);
    in->answer->claim = solved                ? PP_CLAIMS_OPTIMAL
                        : word_is(in, 4, "n") ? PP_CLAIMS_INFEASIBLE
                                              : PP_CLAIMS_NOTHING;
    if (!solved && !(is_mip && word_is(in, 4, "f"))) return true;
    while (advance(in)) {
        size_t column =
            word_is(in, 0, "j") && in->word_count >= 3 + !is_mip ? strtoul(in->words[1], NULL, 10) : 0;
        if (column >= 1 && column <= columns &&
            !set_value(in, in->model->columns.items[column - 1].name, in->words[2 + !is_mip]))
            return false;
    }
    return (in->answer->has_values = in->values_read == columns) ||
           pp_fail_at(in->fault, pp_line_place(&in->line),
                      "the file gives %zu of the %zu values; is it cut short?", in->values_read, columns);
}

static bool read_glpk_report(reader *in) {
    while (!word_is(in, 0, "Status:") && advance(in)) continue;
    bool found = says(in, "OPTIMAL");
    in->answer->claim = says(in, "EMPTY") || says(in, "INFEASIBLE") ? PP_CLAIMS_INFEASIBLE
                        : found && !says(in, "NON-OPTIMAL")         ? PP_CLAIMS_OPTIMAL
                                                                    : PP_CLAIMS_NOTHING;
    while (!says(in, "Column name") && advance(in)) continue;
    for (advance(in); found && advance(in) && strtoul(in->words[0], NULL, 10) > 0;) {
        bool is_marked = in->word_count > 3 && strchr("*BN", in->words[2][0]);
        if (!(is_marked ? set_value(in, in->words[1], in->words[3]) : read_pair(in, 1))) return false;
    }
    in->answer->has_values = found;
    return true;
}

static bool read_highs(reader *in) {
    advance(in);
    in->answer->claim = word_is(in, 0, "Optimal") ? PP_CLAIMS_OPTIMAL
                        : word_is(in, 0, "Infeasible") || says(in, "infeasible or unbounded")
                            ? PP_CLAIMS_INFEASIBLE
                            : PP_CLAIMS_NOTHING;
    while (!word_is(in, 1, "Columns") && advance(in)) in->answer->has_values |= word_is(in, 0, "Feasible");
    while (in->answer->has_values && advance(in) && !word_is(in, 0, "#"))
        if (!read_pair(in, 0)) return false;
    return true;
}

/* Gurobi writes only comments beside the values, and SCIP a status and the objective. */
static bool read_list(reader *in) {
    do {
        if (says(in, "solution status:"))
            in->answer->claim = says(in, "optimal")      ? PP_CLAIMS_OPTIMAL
                                : says(in, "infeasible") ? PP_CLAIMS_INFEASIBLE
                                                         : PP_CLAIMS_NOTHING;
        else if (says(in, "no solution available"))
            return true;
        else if (in->words[0][0] != '#' && !says(in, "objective value:") && !word_is(in, 0, "=obj=") &&
                 !read_pair(in, 0))
            return false;
    } while (advance(in));
    in->answer->has_values = true;
    return true;
}

static const char *attribute(const char **pairs, const char *name) {
    while (*pairs && strcmp(*pairs, name) != 0) pairs += 2;
    return *pairs ? pairs[1] : "";
}

static bool read_cplex_element(void *user, const char *name, const char **pairs, pp_place place) {
    reader *in = user;
    in->line.number = place.line;
    if (strcmp(name, "header") == 0) {
        long status = strtol(attribute(pairs, "solutionStatusValue"), NULL, 10);
        in->answer->claim = status == 1 || status == 101 ? PP_CLAIMS_OPTIMAL
                            : status == 103              ? PP_CLAIMS_INFEASIBLE
                                                         : PP_CLAIMS_NOTHING;
    }
    return strcmp(name, "variable") != 0 ||
           set_value(in, attribute(pairs, "name"), attribute(pairs, "value"));
}

static bool read_cplex(reader *in) {
    bool ok =
        pp_xml_scan(in->line.source, &(pp_xml_visitor){.open = read_cplex_element, .user = in}, in->fault);
    in->answer->has_values = in->values_read > 0;
    return ok;
}

bool pp_read_lp_answer(const pp_source *source, const pp_linear_model *model, pp_lp_answer *answer,
                       pp_fault *fault) {
    reader in = {.model = model, .answer = answer, .line = {.source = source}, .fault = fault};
    if (!advance(&in))
        return pp_fail_at(fault, (pp_place){source->name, 1},
                          "the file is empty; expected a solver's solution");
    bool (*read)(reader *) = in.words[0][0] == '<'                          ? read_cplex
                             : says(&in, " - objective value")              ? read_cbc
                             : word_is(&in, 0, "c") || word_is(&in, 0, "s") ? read_glpk_raw
                             : word_is(&in, 0, "Problem:")                  ? read_glpk_report
                             : says(&in, "Model status")                    ? read_highs
                                                                            : read_list;
    bool ok = PP_ALLOC(in.has_value, model->columns.count, fault) && read(&in);
    free(in.has_value);
    if (!ok) return false;
    return !answer->has_values || in.values_read > 0 ||
           pp_fail_at(fault, pp_line_place(&in.line),
                      "the file gives no variable a value; expected lines of 'name value'");
}
