/* A job shop in OR-Library's notation. Each job is a robot, and two operations on one machine are a conflict.
 */
#include "io/import.h"

#include "core/format.h"
#include "core/limits.h"

#include <string.h>

typedef struct {
    int64_t job, machine, begin, end;
} operation;

typedef PP_LIST(operation) operation_list;
typedef PP_LIST(int64_t) number_list;

/* Reads the next line that is not blank or a comment. At the end of the file the list is empty. */
static bool read_numbers(pp_line *line, bool skips_prose, number_list *numbers, pp_fault *fault) {
    numbers->count = 0;
    while (numbers->count == 0 && pp_next_line(line)) {
        const char *at = line->text, *end = at + strcspn(at, "#\n");
        while ((at += strspn(at, " \t,;")) < end) {
            int length = (int)strcspn(at, " \t,;#\n");
            char word[40];
            double value;
            pp_format(word, sizeof word, "%.*s", length, at);
            bool whole = pp_parse_number(word, &value) && value >= 0 && value <= PP_MAX_MAGNITUDE &&
                         value == floor(value);
            if (!whole && skips_prose && numbers->count == 0 && !strchr("0123456789", *at)) break;
            if (!whole)
                return pp_fail_at(
                    fault, pp_line_place(line),
                    "'%s' is not a whole number from 0 to 1e9; a job is a row of 'machine duration' pairs",
                    word);
            if (!PP_PUSH(*numbers, (int64_t)value, fault)) return false;
            at += length;
        }
    }
    return true;
}

static bool read_job(pp_line *line, int64_t job, int64_t jobs, int64_t machines, number_list *numbers,
                     operation_list *operations, pp_fault *fault) {
    if (!read_numbers(line, false, numbers, fault)) return false;
    if (numbers->count == 0)
        return pp_fail_at(fault, pp_line_place(line),
                          "the file ends after %lld of its %lld jobs; is it cut short?", (long long)job,
                          (long long)jobs);
    if (numbers->count != 2 * (size_t)machines)
        return pp_fail_at(
            fault, pp_line_place(line),
            "job %lld has %zu numbers; expected %lld: a machine and a duration for each of %lld operations",
            (long long)job, numbers->count, 2 * (long long)machines, (long long)machines);
    for (int64_t k = 0, time = 0; k < machines; time += numbers->items[2 * k++ + 1]) {
        operation next = {job, numbers->items[2 * k], time, time + numbers->items[2 * k + 1]};
        /* Some collections count machines from 1. */
        if (next.machine > machines)
            return pp_fail_at(
                fault, pp_line_place(line),
                "there is no machine %lld among %lld; a job is a row of 'machine duration' pairs",
                (long long)next.machine, (long long)machines);
        if (!PP_PUSH(*operations, next, fault)) return false;
    }
    return true;
}

static bool read_shop(const pp_importer *job, number_list *numbers, operation_list *operations) {
    pp_line line = {.source = job->sources};
    if (!read_numbers(&line, true, numbers, job->fault)) return false;
    if (numbers->count != 2 || numbers->items[0] == 0 || numbers->items[1] == 0 ||
        numbers->items[0] > PP_MAX_ROBOTS)
        return pp_fail_at(job->fault, (pp_place){job->sources->name, PP_MAX(line.number, 1)},
                          "expected the numbers of jobs and machines, as in '6 6', with at most %d jobs",
                          PP_MAX_ROBOTS);
    int64_t jobs = numbers->items[0], machines = numbers->items[1];
    for (int64_t k = 0; k < jobs; k++)
        if (!read_job(&line, k, jobs, machines, numbers, operations, job->fault)) return false;
    if (!read_numbers(&line, true, numbers, job->fault)) return false;
    if (numbers->count > 0)
        return pp_fail_at(job->fault, pp_line_place(&line),
                          "more rows follow the %lld jobs; keep one instance to a file, or correct the count",
                          (long long)jobs);
    int taken;
    if (!pp_import_agent_count(job, job->sources, (int)jobs, &taken)) return false;
    operations->count = (size_t)(taken * machines);
    return true;
}

static int by_machine_then_job(const void *a, const void *b) {
    const operation *x = a, *y = b;
    int64_t order = x->machine != y->machine ? x->machine - y->machine
                    : x->job != y->job       ? x->job - y->job
                                             : x->begin - y->begin;
    return (order > 0) - (order < 0);
}

static void write_shop(operation *operations, size_t count, FILE *out) {
    const operation *end = operations + count;
    fputs("dt: 1\nrobots:\n", out);
    for (const operation *own = operations; own < end; own++)
        if (own + 1 == end || own[1].job != own->job)
            fprintf(out, "  - {name: job%lld, duration: %lld}\n", (long long)own->job, (long long)own->end);
    qsort(operations, count, sizeof *operations, by_machine_then_job);
    fputs("conflicts:\n", out);
    for (const operation *a = operations; a < end; a++)
        for (const operation *b = a + 1; b < end && b->machine == a->machine; b++)
            if (a->job != b->job && a->begin < a->end && b->begin < b->end)
                fprintf(
                    out,
                    "  - {robots: [job%lld, job%lld], zone: [[%lld, %lld], [%lld, %lld]]} # machine %lld\n",
                    (long long)a->job, (long long)b->job, (long long)a->begin, (long long)a->end,
                    (long long)b->begin, (long long)b->end, (long long)a->machine);
}

bool pp_import_jobshop(const pp_importer *job) {
    number_list numbers = {0};
    operation_list operations = {0};
    bool ok = read_shop(job, &numbers, &operations) && operations.items;
    if (ok) write_shop(operations.items, operations.count, job->out);
    free(numbers.items);
    free(operations.items);
    return ok;
}
