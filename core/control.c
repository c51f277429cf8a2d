#include "core/control.h"

#include "core/format.h"
#include "core/memory.h"

#include <math.h>
#include <omp.h>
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

bool pp_parallel_for(pp_control *control, const char *stage, size_t count,
                     bool (*body)(void *job, const pp_task *task), void *job, pp_fault *fault) {
    atomic_size_t next = 0;
    atomic_store(&control->halted, false);
#pragma omp parallel num_threads(control->threads) if (count > 1)
    {
        pp_fault own;
        pp_task task = {.worker = omp_get_thread_num(), .fault = &own, .control = control, .stage = stage};
        while ((task.index = atomic_fetch_add(&next, 1)) < count) {
            task.fraction = (double)task.index / (double)count;
            if (pp_task_may_continue(&task) && body(job, &task)) continue;
            if (!atomic_exchange(&control->halted, true)) *fault = own;
            break;
        }
    }
    return !atomic_load(&control->halted);
}
