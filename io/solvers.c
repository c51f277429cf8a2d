#include "io/solvers.h"

#include "core/format.h"
#include "io/process.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>

static const struct {
    const char *program, *how_to_get;
    const char *before_bound; /* in its log */
} solvers[PP_ANY_SOLVER] = {
    {"cbc", "on Debian or Ubuntu, 'apt-get install coinor-cbc'", "Lower bound:"},
    {"glpsol", "on Debian or Ubuntu, 'apt-get install glpk-utils'", " >= "},
    {"highs", "get it from https://highs.dev, or from your system's package 'highs'", "  Dual bound  "},
};

bool pp_find_solver(pp_external_solver *solver, pp_fault *fault) {
    char path[PATH_MAX];
    if (*solver != PP_ANY_SOLVER)
        return pp_find_program(solvers[*solver].program, path) ||
               pp_fail(fault, PP_FAULT_SYSTEM, "the solver '%s' is not on PATH; to install it: %s",
                       solvers[*solver].program, solvers[*solver].how_to_get);
    for (*solver = 0; *solver < PP_ANY_SOLVER; ++*solver)
        if (pp_find_program(solvers[*solver].program, path)) return true;
    return pp_fail(
        fault, PP_FAULT_SYSTEM,
        "this needs a MILP solver, and none of cbc, glpsol and highs is on PATH; to install one: %s",
        solvers[PP_CBC].how_to_get);
}

static void write_glpk_start(const pp_linear_model *model, const double *values, FILE *out) {
    fprintf(out, "s mip %zu %zu f %s\n", model->rows.count, model->columns.count,
            pp_number_text(values[0]).text);
    for (size_t r = 0; r < model->rows.count; r++) {
        double sum = 0;
        for (size_t k = model->rows.items[r].first; k < model->rows.items[r].end; k++)
            sum += model->terms.items[k].factor * values[model->terms.items[k].column];
        fprintf(out, "i %zu %s\n", r + 1, pp_number_text(sum).text);
    }
    for (size_t k = 0; k < model->columns.count; k++)
        fprintf(out, "j %zu %s\n", k + 1, pp_number_text(values[k]).text);
    fputs("e o f\n", out);
}

static void write_start(const pp_linear_model *model, const pp_solver_run *run, FILE *out) {
    const double *values = run->warm_start;
    if (run->solver == PP_GLPK) {
        write_glpk_start(model, values, out);
        return;
    }
    pp_short_text objective = pp_number_text(values[0]);
    if (run->solver == PP_CBC)
        fprintf(out, "Stopped on time - objective value %s\n", objective.text);
    else
        fprintf(out,
                "Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective %s\n# Columns %zu\n",
                objective.text, model->columns.count);
    for (size_t k = 0; k < model->columns.count; k++) {
        if (run->solver == PP_CBC) fprintf(out, "%zu ", k);
        fprintf(out, "%s %s\n", model->columns.items[k].name, pp_number_text(values[k]).text);
    }
}

static bool write_inputs(const char *folder, const pp_linear_model *model, const pp_scene *scene,
                         const pp_solver_run *run, pp_fault *fault) {
    static const char *const names[] = {"model.lp", "start.sol", "options.txt"};
    for (size_t k = 0; k < PP_COUNT_OF(names); k++) {
        char path[PATH_MAX];
        pp_format(path, sizeof path, "%s/%s", folder, names[k]);
        FILE *out = fopen(path, "we");
        if (out && k == 0) pp_write_lp(model, scene, out);
        if (out && k == 1 && run->warm_start) write_start(model, run, out);
        if (out && k == 2) fputs("mip_rel_gap = 0\nmip_abs_gap = 1e-9\n", out);
        /* CBC hangs on a model that was cut short. */
        if (!out || (ferror(out) != 0) + (fclose(out) != 0) > 0)
            return pp_fail(fault, PP_FAULT_SYSTEM, "cannot write '%s': %s", path, strerror(errno));
    }
    return true;
}

/* Splits the command line, which is all our own text, in place. */
static void write_command(const pp_solver_run *run, double seconds, char text[256], char *words[24]) {
    seconds = pp_clamp(seconds, 0.01, 2e6);
    bool warm = run->warm_start != NULL, timed = seconds < 2e6;
    if (run->solver == PP_CBC) {
        pp_format(text, 256, "cbc model.lp -timeMode elapsed -sec %.2f -ratio 0 %s -solve -solu answer.sol",
                  timed ? seconds : 1e8, warm ? "-mipstart start.sol" : "");
    } else if (run->solver == PP_GLPK) {
        /* GLPK's presolvers answer with zeros if the start is optimal already, and call an infeasible model
         * without binaries "undefined". */
        pp_format(text, 256, "glpsol --lp model.lp --mipgap 0 %s -w answer.sol",
                  warm ? "--nointopt --use start.sol" : "--nopresol");
        if (timed) pp_append(text, 256, " --tmlim %.0f", pp_most(floor(seconds), 1));
    } else {
        pp_format(text, 256,
                  "highs --time_limit %.2f --options_file options.txt --solution_file answer.sol %s model.lp",
                  timed ? seconds : 1e8, warm ? "--read_solution_file start.sol" : "");
    }
    char *rest = text;
    for (int k = 0; (words[k] = strtok_r(rest, " ", &rest)); k++) continue;
}

static bool load(const char *folder, const char *name, pp_arena *arena, pp_source *source, pp_fault *fault) {
    char path[PATH_MAX];
    pp_format(path, sizeof path, "%s/%s", folder, name);
    bool ok = pp_text_load(path, NULL, arena, source, fault);
    source->name = name;
    return ok;
}

/* CBC prints three decimals, and may have rounded up. */
static double last_digit(const char *number) {
    const char *point = strchr(number, '.'), *exponent = strpbrk(number, "eE");
    return point ? pow(10,
                       (exponent ? strtod(exponent + 1, NULL) : 0) - (double)strspn(point + 1, "0123456789"))
                 : 0;
}

/* Finds the bound, and the last line that says anything. */
static void read_log(const pp_source *log, pp_solver_run *run, char last_words[160]) {
    const char *marker = solvers[run->solver].before_bound;
    for (pp_line line = {.source = log}; pp_next_line(&line);) {
        if (line.length > strspn(line.text, " \t"))
            pp_format(last_words, 160, "%.*s", (int)PP_MIN(line.length, 160), line.text);
        const char *found = memmem(line.text, line.length, marker, strlen(marker));
        if (!found || (run->solver == PP_GLPK && line.text[0] != '+')) continue;
        char word[40];
        double bound;
        found += strlen(marker) + strspn(found + strlen(marker), " ");
        pp_format(word, sizeof word, "%.*s", (int)strcspn(found, " \n"), found);
        if (pp_parse_number(word, &bound)) run->bound = bound - last_digit(word) / 2;
    }
}

static bool read_outputs(const char *folder, const pp_process *process, const pp_linear_model *model,
                         pp_solver_run *run, pp_fault *fault) {
    pp_arena arena = {0};
    pp_source text = {0};
    pp_fault cause;
    char last_words[160] = "", ending[64] = "wrote no solution";
    if (load(folder, "log", &arena, &text, &cause)) read_log(&text, run, last_words);
    /* The exit code proves nothing, but a crash may have cut the file short. */
    bool crashed = WIFSIGNALED(process->status),
         wrote = !crashed && load(folder, "answer.sol", &arena, &text, &cause);
    bool ok = wrote && pp_read_lp_answer(&text, model, &run->answer, &cause);
    pp_arena_free(&arena);
    if (!ok) run->answer = (pp_lp_answer){.values = run->answer.values};
    /* CBC and HiGHS end with "std::bad_alloc", and GLPK with an error in "env/alloc.c". */
    if (!ok && !run->stopped && run->memory_limit > 0 && strstr(last_words, "alloc"))
        run->stopped = !pp_fail(&run->stop, PP_FAULT_STOPPED, "stopped at the memory limit of %s",
                                pp_bytes_text((double)run->memory_limit).text);
    /* A solver that is cut off may take its unfinished search for a finished one. */
    if (run->stopped) run->answer.claim = PP_CLAIMS_NOTHING;
    if (ok || run->stopped) return true;
    if (!crashed && WEXITSTATUS(process->status) != 0)
        pp_append(ending, sizeof ending, " and gave exit code %d", WEXITSTATUS(process->status));
    if (crashed) pp_format(ending, sizeof ending, "was ended by signal %d", WTERMSIG(process->status));
    if (wrote)
        return pp_fail(fault, PP_FAULT_SYSTEM, "the solver %s wrote a solution that makes no sense: %s",
                       process->path, cause.message);
    return pp_fail(fault, PP_FAULT_SYSTEM, "the solver %s %s; its last words were '%s'. Try another --solver",
                   process->path, ending, last_words);
}

bool pp_run_solver(const pp_linear_model *model, const pp_scene *scene, pp_control *control,
                   pp_solver_run *run, pp_fault *fault) {
    char path[PATH_MAX], folder[PATH_MAX], command[256], *words[24];
    if (!pp_find_solver(&run->solver, fault) || !pp_find_program(solvers[run->solver].program, path) ||
        !pp_make_private_folder(folder, fault))
        return false;
    if (model->columns.items[model->columns.count - 1].kind != 'y') run->warm_start = NULL;
    pp_process process = {
        .path = path, .words = words, .folder = folder, .grace = 1, .memory_limit = run->memory_limit};
    bool ok = write_inputs(folder, model, scene, run, fault);
    write_command(run, control->deadline - pp_clock(), command, words);
    ok = ok && pp_run_process(&process, control, fault);
    run->stopped = process.was_stopped;
    run->stop = process.stop;
    ok = ok && read_outputs(folder, &process, model, run, fault);
    /* CBC says "infeasible" if its time runs out while it preprocesses. */
    if (run->answer.claim == PP_CLAIMS_INFEASIBLE && pp_clock() > control->deadline)
        run->answer.claim = PP_CLAIMS_NOTHING;
    if (ok && !run->stopped && run->answer.claim == PP_CLAIMS_NOTHING && pp_clock() > control->deadline - 1.5)
        run->stopped = !pp_fail(&run->stop, PP_FAULT_STOPPED, "stopped at the time limit");
    pp_remove_folder(folder);
    return ok;
}
