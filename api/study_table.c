/* Each run's record, and the table that is made of them. */
#include "api/study.h"

#include "core/format.h"
#include "core/objective.h"
#include "io/output.h"
#include "io/quote.h"

#include <math.h>
#include <sys/stat.h>

static const char header[] = "run,scene,method,objective,dt,weights,"
                             "status,method_used,dt_used,robots,front_size,value,least_sum,least_makespan,"
                             "states,seconds,stopped,file,reason\n";
static const char no_figures[] = ",,,,,,,,,,,,";

enum { MOST_RECORD_BYTES = 4096 };

void pp_study_path(const pp_study *study, const pp_study_run *run, const char *ending, char path[PATH_MAX]) {
    pp_format(path, PATH_MAX, "%s/%s%s", study->folder, run->name, ending);
}

/* Empty if there is none. */
static void read_record(const pp_study *study, const pp_study_run *run, char record[MOST_RECORD_BYTES]) {
    char path[PATH_MAX];
    pp_study_path(study, run, ".row", path);
    FILE *file = fopen(path, "rbe");
    record[file ? fread(record, 1, MOST_RECORD_BYTES - 1, file) : 0] = '\0';
    if (file) fclose(file);
}

bool pp_record_has_stamp(const pp_study *study, const pp_study_run *run, uint32_t stamp) {
    char record[MOST_RECORD_BYTES], expected[16], path[PATH_MAX];
    struct stat status;
    read_record(study, run, record);
    pp_format(expected, sizeof expected, "%08x\n", stamp);
    pp_study_path(study, run, ".h5", path);
    const size_t length = strlen(expected);
    return strncmp(record, expected, length) == 0 &&
           (strncmp(record + length, "unknown,", 8) == 0 || stat(path, &status) == 0);
}

static void write_figure(double value, FILE *out) {
    fprintf(out, "%s,", isfinite(value) ? pp_number_text(value).text : "");
}

/* Infinite if there is no strategy. */
static bool find_least(const pp_front *front, double *sum, double *makespan, pp_fault *fault) {
    int *rows = NULL;
    *sum = *makespan = INFINITY;
    bool ok =
        front->size == 0 || (PP_ALLOC(rows, front->factor_count, fault) &&
                             pp_aim_pick(&(pp_aim){.kind = PP_AIM_SUM}, front, rows, sum, fault) &&
                             pp_aim_pick(&(pp_aim){.kind = PP_AIM_MAKESPAN}, front, rows, makespan, fault));
    free(rows);
    return ok;
}

static bool end_record(pp_output *record, const char *reason, pp_fault *fault) {
    if (*reason) pp_write_csv_text(reason, record->stream);
    fputc('\n', record->stream);
    return pp_output_close(record, true, fault);
}

bool pp_record_result(const pp_study *study, const pp_study_run *run, uint32_t stamp, const pp_result *result,
                      pp_fault *fault) {
    const pp_summary *summary = pp_result_summary(result);
    const pp_front *front = pp_result_front(result);
    char path[PATH_MAX], file[256];
    pp_output record;
    double least_sum, least_makespan;
    pp_study_path(study, run, ".row", path);
    if (!find_least(front, &least_sum, &least_makespan, fault) || !pp_output_open(&record, path, fault))
        return false;
    FILE *out = record.stream;
    fprintf(out, "%08x\n%s,%s,", stamp, pp_status_name(summary->status), summary->method);
    write_figure(summary->dt, out);
    write_figure(pp_scene_robot_count(pp_result_scene(result)), out);
    write_figure(pp_front_size(front), out);
    write_figure(summary->value, out);
    write_figure(least_sum, out);
    write_figure(least_makespan, out);
    write_figure(summary->states, out);
    write_figure(round(summary->seconds * 1e6) / 1e6, out);
    fputs(summary->stopped ? "True," : "False,", out);
    pp_format(file, sizeof file, "%s.h5", run->name);
    if (summary->status != PP_UNKNOWN) pp_write_csv_text(file, out);
    fputc(',', out);
    return end_record(&record, summary->reason, fault);
}

bool pp_record_failure(const pp_study *study, const pp_study_run *run, const char *reason, pp_fault *fault) {
    char path[PATH_MAX], shortened[sizeof fault->message];
    pp_output record;
    pp_study_path(study, run, ".row", path);
    pp_format(shortened, sizeof shortened, "%s", reason);
    if (!pp_output_open(&record, path, fault)) return false;
    fprintf(record.stream, "no stamp\nfailed%s", no_figures);
    return end_record(&record, shortened, fault);
}

static void write_settings(const pp_study_run *run, FILE *out) {
    pp_write_csv_text(run->name, out);
    fputc(',', out);
    pp_write_csv_text(run->scene, out);
    fprintf(out, ",%s,%s,", pp_method_name(run->method), pp_objective_name(run->objective));
    write_figure(run->dt > 0 ? run->dt : NAN, out);
    for (int i = 0; i < run->weight_count; i++)
        fprintf(out, "%s%s", i > 0 ? " " : "", pp_number_text(run->weights[i]).text);
    fputc(',', out);
}

/* Gives the number of the records' bytes; `out` may be NULL. */
static size_t write_rows(const pp_study *study, FILE *out) {
    size_t bytes = 0;
    for (const pp_study_run *run = study->runs.items; run < study->runs.items + study->runs.count; run++) {
        char record[MOST_RECORD_BYTES];
        read_record(study, run, record);
        bytes += strlen(record);
        if (!out) continue;
        const char *row = strchr(record, '\n');
        write_settings(run, out);
        if (row)
            fputs(row + 1, out);
        else
            fprintf(out, "pending%s\n", no_figures);
    }
    return bytes;
}

/* Shards take no lock, which cluster file systems may not have. One whose table was overtaken
 * writes again. */
bool pp_write_summary(const pp_study *study, pp_fault *fault) {
    for (size_t written = 0, present = 1; written != present; present = write_rows(study, NULL)) {
        pp_output table;
        if (!pp_output_open(&table, study->summary_path, fault)) return false;
        fputs(header, table.stream);
        written = write_rows(study, table.stream);
        if (!pp_output_close(&table, true, fault)) return false;
    }
    return true;
}
