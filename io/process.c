#include "io/process.h"

#include "core/format.h"
#include "core/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

bool pp_find_program(const char *name, char path[PATH_MAX]) {
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/usr/local/bin:/usr/bin"; *at; at += strspn(at, ":")) {
        int length = (int)strcspn(at, ":");
        char candidate[PATH_MAX], here[PATH_MAX] = "";
        struct stat status;
        /* The child runs elsewhere, so a relative folder is made absolute. */
        if (*at != '/' && getcwd(here, sizeof here)) pp_append(here, sizeof here, "/");
        pp_format(candidate, sizeof candidate, "%s%.*s/%s", here, length, at, name);
        if (length > 0 && stat(candidate, &status) == 0 && S_ISREG(status.st_mode) &&
            access(candidate, X_OK) == 0) {
            pp_format(path, PATH_MAX, "%s", candidate);
            return true;
        }
        at += length;
    }
    return false;
}

bool pp_make_private_folder(char folder[PATH_MAX], pp_fault *fault) {
    const char *parent = getenv("TMPDIR");
    pp_format(folder, PATH_MAX, "%s/paretoplan-XXXXXX", parent && *parent ? parent : "/tmp");
    return mkdtemp(folder) ||
           pp_fail(fault, PP_FAULT_SYSTEM,
                   "cannot make the folder '%s': %s; set TMPDIR to one that can be written", folder,
                   strerror(errno));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    remove(path);
    return 0;
}

void pp_remove_folder(const char *folder) { nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS); }

/* Between fork and exec, only async-signal-safe calls. */
static void become(const pp_process *process, pid_t parent) {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    if (process->memory_limit > 0)
        setrlimit(RLIMIT_DATA, &(struct rlimit){process->memory_limit, process->memory_limit});
    if (getppid() == parent && chdir(process->folder) == 0 &&
        dup2(open("/dev/null", O_RDONLY), STDIN_FILENO) >= 0 &&
        dup2(open("log", O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO) >= 0 &&
        dup2(STDOUT_FILENO, STDERR_FILENO) >= 0)
        execv(process->path, process->words);
    static const char message[] = "cannot be run; is it a program for this machine?\n";
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(127);
}

/* It is left unreaped, so that its id still names its group. */
static bool has_ended(pid_t child) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) == 0 ? info.si_pid != 0
                                                                               : errno != EINTR;
}

bool pp_run_process(pp_process *process, pp_control *control, pp_fault *fault) {
    const double seconds_to_wind_up = 1;
    pid_t parent = getpid(), child = fork();
    if (child < 0)
        return pp_fail(fault, PP_FAULT_SYSTEM, "cannot start %s: %s", process->path, strerror(errno));
    if (child == 0) become(process, parent);
    setpgid(child, child);

    double began = pp_clock(), deadline = control->deadline, kill_at = INFINITY;
    pp_task watch = {.fault = &process->stop, .control = control, .stage = "running the solver"};
    control->deadline += process->grace;
    atomic_store(&control->halted, false);
    for (long nap = 100000; !has_ended(child) && pp_clock() < kill_at;
         nap = PP_MIN(nap + nap / 4, 10000000)) {
        watch.fraction = fmin((pp_clock() - began) / (deadline - began), 1);
        if (!process->was_stopped && (process->was_stopped = !pp_task_may_continue(&watch))) {
            kill(-child, SIGINT);
            kill_at = pp_clock() + seconds_to_wind_up;
        }
        nanosleep(&(struct timespec){0, nap}, NULL);
    }
    control->deadline = deadline;
    kill(-child, SIGKILL);
    while (waitpid(child, &process->status, 0) < 0 && errno == EINTR) continue;
    return true;
}
