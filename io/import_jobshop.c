/* A job shop in OR-Library's notation. Each job is a robot, and two operations on one machine are
 * a conflict. */
#include "io/import.h"

#include "core/format.h"
#include "core/limits.h"

#include <string.h>

typedef struct {
    int64_t job, machine, begin, end;
} operation;

typedef PP_LIST(operation) operation_list;
typedef PP_LIST(int64_t) number_list;

typedef struct {
    const pp_importer *job;
    pp_line line;
    number_list numbers; /* of that line */
    operation_list operations;
    int64_t jobs, machines;
    bool counts_from[2]; /* some collections count machines from 1 */
} shop_reader;

#define GAPS " \t,;\""
#define REFUSE(in, ...) pp_fail_at((in)->job->fault, pp_line_place(&(in)->line), __VA_ARGS__)

/* A spreadsheet's failed cell, such as #N/A, is no comment. */
static bool ends_row(const char *at) {
    size_t length = strcspn(at, GAPS "\n");
    return length == 0 || (*at == '#' && strncmp(at, "#N/A", 4) != 0 && at[length - 1] != '!');
}

/* Reads the line's whole numbers, and the first word that is none into `odd`. */
static bool read_row(shop_reader *in, pp_short_text *odd) {
    in->numbers.count = 0;
    odd->text[0] = '\0';
    for (const char *at = in->line.text; !ends_row(at += strspn(at, GAPS));) {
        int length = 1 + (int)strcspn(at + 1, GAPS "#\n");
        pp_short_text word;
        double value;
        pp_format(word.text, sizeof word.text, "%.*s", length, at);
        bool whole = pp_parse_number(word.text, &value) && value >= 0 && value <= PP_MAX_MAGNITUDE &&
                     value == floor(value);
        if (!whole && !odd->text[0]) *odd = word;
        if (whole && !PP_PUSH(in->numbers, (int64_t)value, in->job->fault)) return false;
        at += length;
    }
    return true;
}

/* Reads the next line of numbers, past titles and comments. Among the jobs, only a line without any number is
 * a title. At the end of the file the list is empty. */
static bool read_numbers(shop_reader *in, bool among_jobs) {
    pp_short_text odd;
    while (pp_next_line(&in->line)) {
        if (!read_row(in, &odd)) return false;
        if (in->numbers.count == 0 || (odd.text[0] && !among_jobs)) continue;
        return !odd.text[0] ||
               REFUSE(in,
                      "'%s' is not a whole number from 0 to 1e9; a job is a row of 'machine duration' pairs",
                      odd.text);
    }
    in->numbers.count = 0;
    return true;
}

static bool check_operation(shop_reader *in, const operation *own) {
    long long machines = in->machines;
    if (own->machine > machines)
        return REFUSE(in, "there is no machine %lld among %lld; a job is a row of 'machine duration' pairs",
                      (long long)own->machine, machines);
    in->counts_from[0] |= own->machine == 0;
    in->counts_from[1] |= own->machine == machines;
    if (in->counts_from[0] && in->counts_from[1])
        return REFUSE(in, "the %lld machines include both 0 and %lld; count them from 0 or from 1", machines,
                      machines);
    return (double)own->end <= PP_MAX_MAGNITUDE ||
           REFUSE(in, "job %lld takes %lld or more, and the limit is 1e9; use a coarser unit of time",
                  (long long)own->job, (long long)own->end);
}

/* Zones that touch are one obstacle. */
static void warn_of_stay(const shop_reader *in, const operation *own) {
    char message[160];
    pp_format(message, sizeof message,
              "job %lld uses machine %lld twice in a row; in the scene no other job can come between",
              (long long)own->job, (long long)own->machine);
    pp_import_warn(in->job, pp_line_place(&in->line), message);
}

static bool read_job(shop_reader *in, int64_t job) {
    if (!read_numbers(in, true)) return false;
    if (in->numbers.count == 0)
        return REFUSE(in, "the file ends after %lld of its %lld jobs; is it cut short?", (long long)job,
                      (long long)in->jobs);
    if (in->numbers.count != 2 * (size_t)in->machines)
        return REFUSE(
            in,
            "job %lld has %zu numbers; expected %lld: a machine and a duration for each of %lld operations",
            (long long)job, in->numbers.count, 2 * (long long)in->machines, (long long)in->machines);
    const int64_t *numbers = in->numbers.items;
    for (int64_t k = 0, time = 0, last_machine = -1; k < in->machines; time += numbers[2 * k++ + 1]) {
        operation next = {job, numbers[2 * k], time, time + numbers[2 * k + 1]};
        if (!check_operation(in, &next) || !PP_PUSH(in->operations, next, in->job->fault)) return false;
        if (next.begin == next.end) continue;
        if (next.machine == last_machine) warn_of_stay(in, &next);
        last_machine = next.machine;
    }
    return true;
}

static bool read_shop(shop_reader *in) {
    const pp_importer *job = in->job;
    const number_list *numbers = &in->numbers;
    if (!read_numbers(in, false)) return false;
    if (numbers->count != 2 || numbers->items[0] == 0 || numbers->items[1] == 0 ||
        numbers->items[0] > PP_MAX_ROBOTS)
        return pp_fail_at(job->fault, (pp_place){job->sources->name, PP_MAX(in->line.number, 1)},
                          "expected the numbers of jobs and machines, as in '6 6', with at most %d jobs",
                          PP_MAX_ROBOTS);
    in->jobs = numbers->items[0];
    in->machines = numbers->items[1];
    for (int64_t k = 0; k < in->jobs; k++)
        if (!read_job(in, k)) return false;
    if (!read_numbers(in, false)) return false;
    if (numbers->count > 0)
        return REFUSE(in, "more rows follow the %lld jobs; keep one instance to a file, or correct the count",
                      (long long)in->jobs);
    int taken;
    if (!pp_import_agent_count(job, job->sources, (int)in->jobs, &taken)) return false;
    in->operations.count = (size_t)(taken * in->machines);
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
    shop_reader in = {.job = job, .line = {.source = job->sources}};
    bool ok = read_shop(&in) && in.operations.items;
    if (ok) write_shop(in.operations.items, in.operations.count, job->out);
    free(in.numbers.items);
    free(in.operations.items);
    return ok;
}
