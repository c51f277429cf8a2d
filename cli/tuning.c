/* The process's heap and signals. */
#include "cli/program.h"

#include <malloc.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __GLIBC__
/* On a virtual machine, touching the heap a small page at a time can take longer than solving. So its first
 * megabytes are asked for as huge pages, and what lies before the first of those is left unused. */
static void use_huge_pages(void) {
    const uintptr_t page = 2 << 20;
    static void *volatile unused;
    char *first = unused = malloc(page / 8), *top = sbrk(0);
    uintptr_t lead = -((uintptr_t)first + page / 8) % page + page / 8;
    if (!first || top < first + lead + page || top > first + 32 * page) return;
    madvise(first + lead, (size_t)(top - first - lead) / page * page, MADV_HUGEPAGE);
    void *stretched = realloc(first, lead);
    if (stretched) unused = stretched;
}
#endif

/* Solvers free and allocate all the time. Handing pages back to the kernel in between costs a tenth of
 * a run. */
static void keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_TOP_PAD, 32 << 20);
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    use_huge_pages();
#endif
}

void tune_process(void) {
    signal(SIGXFSZ, SIG_IGN); /* so that a file-size limit is an error that we can clean up after */
    keep_freed_memory();
}
