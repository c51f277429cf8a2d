/* The threads, time and memory that one run may use, and the one door through which it goes parallel. */
#pragma once

#include "core/memory.h"

#include <stdatomic.h>
#include <stddef.h>

/* Returns non-zero to cancel. */
typedef int pp_progress_hook(void *user, const char *stage, double fraction);

typedef struct {
    int threads;
    double deadline;     /* on pp_clock; INFINITY for none */
    size_t memory_limit; /* bytes */
    pp_progress_hook *progress;
    void *user;

    /* Serial work that will be needed later. A second thread does it at the start of the next loop, while the
     * others get on with the tasks. With one thread it is left undone. */
    void (*errand)(void);

    double share_done;     /* of the stage, before the next loop begins */
    double known_fraction; /* if above 0, reported in place of the share of a loop that is done */

    atomic_size_t memory_used;
    atomic_bool halted; /* a task of the running loop has failed */
} pp_control;

/* Seconds on a monotonic clock. */
double pp_clock(void);

/* A zero picks the default: every core, no time limit, all available memory. */
void pp_control_init(pp_control *control, int threads, double seconds, size_t memory_limit);

/* Counts a solver's large allocations against the limit. A failed charge is not kept. */
bool pp_control_charge(pp_control *control, size_t bytes, pp_fault *fault);
void pp_control_refund(pp_control *control, size_t bytes);

/* For memory that is kept as it grows: charges what `bytes` is above `charged`, and raises that. */
bool pp_control_charge_up_to(pp_control *control, size_t *charged, size_t bytes, pp_fault *fault);

/* Would so many bytes more fit? Nothing is charged. */
bool pp_control_has_room(pp_control *control, size_t bytes, pp_fault *fault);

/* For a serial stage, on the calling thread: is there time to go on, and room for so many bytes more? */
bool pp_control_allows(pp_control *control, const char *stage, size_t bytes, pp_fault *fault);

/* Charges what the arena takes from now on, and once it is large, stops it at the time limit too. With NULL
 * the arena is free again, and `admitted` says what to refund. */
void pp_control_govern(pp_control *control, pp_arena *arena);

/* One call of a parallel loop's body. */
typedef struct {
    size_t index;
    int worker; /* below control->threads; no two running tasks share one */
    pp_fault *fault;

    pp_control *control;
    const char *stage;
    double fraction;
} pp_task;

/* False once the task should give up. A task that runs long, or waits for another, calls this often. */
bool pp_task_may_continue(const pp_task *task);

/* Runs body for each index below count. Tasks begin in index order, so one may wait for an earlier one.
 * The progress hook runs on the calling thread only. */
bool pp_parallel_for(pp_control *control, const char *stage, size_t count,
                     bool (*body)(void *job, const pp_task *task), void *job, pp_fault *fault);
