#include "core/control.h"

#include "core/format.h"

#include <math.h>
#include <omp.h>
#include <sched.h>
#include <time.h>

double pp_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void pp_control_init(pp_control *control, int threads, double seconds, size_t memory_limit) {
    *control = (pp_control){
        .threads = threads > 0 ? threads : omp_get_max_threads(),
        .deadline = seconds > 0 ? pp_clock() + seconds : INFINITY,
        .memory_limit = memory_limit > 0 ? memory_limit : pp_memory_available(),
    };
}

bool pp_control_charge(pp_control *control, size_t bytes, pp_fault *fault) {
    if (atomic_fetch_add(&control->memory_used, bytes) + bytes <= control->memory_limit) return true;
    pp_control_refund(control, bytes);
    return pp_fail(fault, PP_FAULT_STOPPED, "stopped at the memory limit of %s",
                   pp_bytes_text((double)control->memory_limit).text);
}

void pp_control_refund(pp_control *control, size_t bytes) { atomic_fetch_sub(&control->memory_used, bytes); }

bool pp_control_charge_up_to(pp_control *control, size_t *charged, size_t bytes, pp_fault *fault) {
    if (bytes > *charged && !pp_control_charge(control, bytes - *charged, fault)) return false;
    *charged = PP_MAX(*charged, bytes);
    return true;
}

bool pp_control_has_room(pp_control *control, size_t bytes, pp_fault *fault) {
    if (!pp_control_charge(control, bytes, fault)) return false;
    pp_control_refund(control, bytes);
    return true;
}

bool pp_task_may_continue(const pp_task *task) {
    const pp_control *control = task->control;
    if (atomic_load_explicit(&task->control->halted, memory_order_acquire))
        return pp_fail(task->fault, PP_FAULT_STOPPED, "another task failed");
    if (isfinite(control->deadline) && pp_clock() > control->deadline)
        return pp_fail(task->fault, PP_FAULT_STOPPED, "stopped at the time limit");
    if (task->worker == 0 && control->progress &&
        control->progress(control->user, task->stage, task->fraction))
        return pp_fail(task->fault, PP_FAULT_STOPPED, "interrupted");
    return true;
}

bool pp_control_allows(pp_control *control, const char *stage, size_t bytes, pp_fault *fault) {
    if (!pp_control_has_room(control, bytes, fault)) return false;
    atomic_store(&control->halted, false);
    return pp_task_may_continue(&(pp_task){.fault = fault, .control = control, .stage = stage});
}

static bool admit(void *control, size_t bytes, size_t so_far, pp_fault *fault) {
    const size_t quick_bytes = 8 << 20;
    return (so_far < quick_bytes || pp_control_allows(control, "preparing", 0, fault)) &&
           pp_control_charge(control, bytes, fault);
}

void pp_control_govern(pp_control *control, pp_arena *arena) {
    arena->admit = control ? admit : NULL;
    arena->governor = control;
}

static void pin_to_nth_core(const cpu_set_t *allowed, int first, int nth) {
    int core = first;
    while (!CPU_ISSET(core, allowed) || nth-- > 0) core = (core + 1) % CPU_SETSIZE;
    cpu_set_t own;
    CPU_ZERO(&own);
    CPU_SET(core, &own);
    sched_setaffinity(0, sizeof own, &own);
}

/* Linux may start a thread on its parent's core, where the two then spin at OpenMP's barrier in turns until a
 * timer tick parts them: up to 8 ms, as long as a small sweep. A team with a thread too many sleeps instead
 * of spinning, so one is used to walk each thread to its own core. They are free to move again afterwards. */
static void spread_threads(int threads) {
    static _Thread_local bool done;
    cpu_set_t allowed;
    if (done || threads == 1 || omp_in_parallel() || omp_get_proc_bind() != omp_proc_bind_false ||
        sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) != threads)
        return;
    done = true;
    int home = sched_getcpu();
    if (home < 0) return;
#pragma omp parallel num_threads(threads + 1)
    if (omp_get_thread_num() < threads) pin_to_nth_core(&allowed, home, omp_get_thread_num());
#pragma omp parallel num_threads(threads)
    sched_setaffinity(0, sizeof allowed, &allowed);
}

bool pp_parallel_for(pp_control *control, const char *stage, size_t count,
                     bool (*body)(void *job, const pp_task *task), void *job, pp_fault *fault) {
    atomic_size_t next = 0;
    void (*errand)(void) = control->errand;
    if (count > 1) control->errand = NULL;
    atomic_store(&control->halted, false);
    if (count > 1) spread_threads(control->threads);
#pragma omp parallel num_threads(control->threads) if (count > 1)
    {
        pp_fault own;
        pp_task task = {.worker = omp_get_thread_num(), .fault = &own, .control = control, .stage = stage};
        if (task.worker == 1 && errand) errand();
        while ((task.index = atomic_fetch_add(&next, 1)) < count) {
            task.fraction =
                control->known_fraction > 0
                    ? control->known_fraction
                    : control->share_done + (1 - control->share_done) * (double)task.index / (double)count;
            if (pp_task_may_continue(&task) && body(job, &task)) continue;
            if (!atomic_exchange(&control->halted, true)) *fault = own;
            break;
        }
    }
    return !atomic_load(&control->halted);
}
