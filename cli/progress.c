#include "cli/progress.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 28 };

static volatile sig_atomic_t interrupted;

static struct {
    bool on_terminal, drawn;
    const char *stage;
    double stage_began, next_draw, fraction;
} bar;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void draw(double elapsed) {
    char cells[BAR_WIDTH + 1] = "", left[40] = "";
    for (int k = 0; k < BAR_WIDTH; k++) cells[k] = (char)(k < bar.fraction * BAR_WIDTH ? '#' : '.');
    if (bar.fraction > 0 && elapsed > 0.1) {
        long seconds = lround(fmin(ceil(elapsed * (1 - bar.fraction) / bar.fraction), 1e9));
        snprintf(left, sizeof left, "  %ld:%02ld:%02ld left", seconds / 3600, seconds / 60 % 60,
                 seconds % 60);
    }
    fprintf(stderr, "\r%-18s [%s] %3.0f%%%s\033[K", bar.stage, cells, floor(100 * bar.fraction), left);
    bar.drawn = true;
}

static int on_progress(void *user, const char *stage, double fraction) {
    (void)user;
    if (!bar.on_terminal) return interrupted;
    double time = now();
    if (stage != bar.stage || fraction < bar.fraction) bar.stage_began = time;
    bar.stage = stage;
    bar.fraction = fraction;
    if (time >= bar.next_draw) {
        draw(time - bar.stage_began);
        bar.next_draw = time + 0.1;
    }
    return interrupted;
}

static void on_signal(int number) {
    (void)number;
    interrupted = 1;
}

pp_progress *watch_signals(void) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    return on_progress;
}

void watch_progress(pp_options *options) {
    bar.on_terminal = isatty(STDERR_FILENO);
    bar.next_draw = now() + 0.2; /* a quick run shows no bar */
    options->progress = watch_signals();
}

void end_progress(void) {
    if (bar.drawn) fputs("\r\033[K", stderr);
    bar.drawn = false;
}
