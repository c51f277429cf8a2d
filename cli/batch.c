/* Each run has a process of its own, so one that the kernel kills for its memory takes no others with it. */
#include "cli/commands.h"

#include "cli/progress.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile sig_atomic_t running, was_stopped;

/* Slurm sends its SIGTERM to the run as well, and a second one of those would end it at once. */
static void pass_on(int number) {
    (void)number;
    if (running > 0) kill(running, was_stopped ? SIGKILL : SIGINT);
    was_stopped = 1;
}

static bool read_shard(const char *text, int *index, int *count) {
    if (!text) return true;
    char *slash, *end = NULL;
    long first = strtol(text, &slash, 10),
         all = slash > text && *slash == '/' ? strtol(slash + 1, &end, 10) : 0;
    *index = (int)first, *count = (int)all;
    return (end && !*end && first >= 0 && first < all && all <= INT32_MAX / 2) ||
           complain("--shard is '%s'; expected I/N with I from 0 to N - 1, such as 0/4", text);
}

static int solve_run(const pp_study *study, int run, const arguments *given, pp_options options) {
    const pp_load_options loading = {sizeof loading, given->values[FLAG_PACKAGE_PATH]};
    const char *status;
    pp_error error;
    /* It hears of Ctrl-C only once, from its parent, and does not outlive that. */
    signal(SIGTTOU, SIG_IGN);
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    watch_progress(&options);
    pp_study_solve(study, run, &loading, &options, &status, &error);
    end_progress();
    printf("%s: %s\n", pp_study_run_name(study, run),
           status                           ? status
           : error.code == PP_ERROR_STOPPED ? "stopped"
                                            : "failed");
    fflush(stdout);
    return status ? EXIT_ANSWER : report(&error);
}

static int oversee_run(const pp_study *study, int run, const arguments *given, pp_options options) {
    char reason[100];
    pp_error error;
    int status = 0;
    fflush(stdout);
    const pid_t child = running = fork();
    if (child == 0) _exit(solve_run(study, run, given, options));
    const bool was_started = child > 0 && waitpid(child, &status, 0) == child;
    running = 0;
    if (was_started && WIFEXITED(status)) return WEXITSTATUS(status);
    if (was_stopped) return EXIT_STOPPED;
    snprintf(reason, sizeof reason, "its process %s: %s", was_started ? "died" : "did not start",
             was_started ? strsignal(WTERMSIG(status)) : strerror(errno));
    printf("%s: failed\n", pp_study_run_name(study, run));
    complain("%s", reason);
    if (pp_study_record_failure(study, run, reason, &error) != PP_OK) report(&error);
    return EXIT_SYSTEM;
}

int run_batch(const arguments *given) {
    const struct sigaction action = {.sa_handler = pass_on, .sa_flags = SA_RESTART};
    pp_options options = PP_OPTIONS_INIT;
    pp_study *study;
    pp_error error;
    const char *table;
    int shard = 0, shards = 1, code = EXIT_ANSWER, failures = 0;
    if (!read_options(given, &options) || !read_shard(given->values[FLAG_SHARD], &shard, &shards))
        return EXIT_INPUT;
    if (pp_study_load(given->operands[0], given->values[FLAG_OUTPUT], &study, &error) != PP_OK)
        return report(&error);
    signal(SIGPIPE, SIG_IGN); /* the runs matter more than their log */
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    for (int run = shard; !was_stopped && pp_study_run_name(study, run); run += shards) {
        const int outcome = oversee_run(study, run, given, options);
        failures += outcome != EXIT_ANSWER && !was_stopped;
        if (outcome != EXIT_ANSWER && code != EXIT_SYSTEM) code = outcome;
    }
    if (was_stopped) code = EXIT_STOPPED;
    if (pp_study_summarize(study, &table, &error) == PP_OK)
        printf("%d failed%s; the table is %s\n", failures, was_stopped ? " before the stop" : "", table);
    else
        code = report(&error);
    pp_study_free(study);
    return code;
}
