#include "core/memory.h"

#include "core/format.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { HUGE_PAGE_BYTES = 2 << 20 };

/* With a block for each request, the sanitizer sees an overrun, and a test can make any request fail. */
#ifdef PP_SANITIZED
enum { ARENA_BLOCK_BYTES = 0, ARENA_ALIGNMENT = 1 };
#else
enum { ARENA_BLOCK_BYTES = 16384, ARENA_ALIGNMENT = _Alignof(max_align_t) };
#endif

struct pp_arena_block {
    struct pp_arena_block *previous;
    size_t used, size;
    _Alignas(max_align_t) unsigned char bytes[];
};

static void *out_of_memory(size_t count, size_t size, pp_fault *fault) {
    pp_fault_set(fault, PP_FAULT_MEMORY, "out of memory: could not allocate %s",
                 pp_bytes_text((double)count * (double)size).text);
    return NULL;
}

static bool too_many(size_t count, size_t size) { return size > 0 && count > PTRDIFF_MAX / 4 / size; }

void *pp_alloc(size_t count, size_t size, pp_fault *fault) {
    void *block = too_many(count, size) ? NULL : calloc(PP_MAX(count * size, 1), 1);
    return block ? block : out_of_memory(count, size, fault);
}

static bool is_worth_huge_pages(size_t bytes) { return bytes >= HUGE_PAGE_BYTES / 5; }

static size_t mapped_bytes(size_t bytes) {
    return is_worth_huge_pages(bytes) ? (bytes + HUGE_PAGE_BYTES - 1) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES
                                      : PP_MAX(bytes, 1);
}

void *pp_alloc_pages(size_t bytes, pp_fault *fault) {
    if (too_many(bytes, 1)) return out_of_memory(bytes, 1, fault);
    size_t size = mapped_bytes(bytes), slack = is_worth_huge_pages(bytes) ? HUGE_PAGE_BYTES : 0;
    char *pages =
        mmap(NULL, size + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (pages == MAP_FAILED) return out_of_memory(bytes, 1, fault);
    if (slack == 0) return pages;
    size_t lead = -(uintptr_t)pages % HUGE_PAGE_BYTES;
    if (lead > 0) munmap(pages, lead);
    munmap(pages + lead + size, slack - lead);
    madvise(pages + lead, size, MADV_HUGEPAGE);
    return pages + lead;
}

void pp_free_pages(void *pages, size_t bytes) {
    if (pages) munmap(pages, mapped_bytes(bytes));
}

void *pp_grow(void *items, size_t *room, size_t needed, size_t size, pp_fault *fault) {
    size_t wanted = PP_MAX(needed, 2 * *room + 8);
    void *grown = too_many(wanted, size) ? NULL : realloc(items, wanted * size);
    if (!grown) {
        out_of_memory(wanted, size, fault);
        return items;
    }
    *room = wanted;
    return grown;
}

void *pp_arena_alloc(pp_arena *arena, size_t count, size_t size, pp_fault *fault) {
    if (too_many(count, size)) return out_of_memory(count, size, fault);
    size_t bytes = (count * size + ARENA_ALIGNMENT - 1) / ARENA_ALIGNMENT * ARENA_ALIGNMENT;
    struct pp_arena_block *block = arena->last;
    if (!block || ARENA_BLOCK_BYTES == 0 || block->size - block->used < bytes) {
        bool own_block = bytes > ARENA_BLOCK_BYTES / 4;
        size_t block_size = own_block ? bytes : ARENA_BLOCK_BYTES;
        if (arena->admit && !arena->admit(arena->governor, block_size, arena->admitted, fault)) return NULL;
        if (arena->admit) arena->admitted += block_size;
        if (!(block = pp_alloc(1, sizeof *block + block_size, fault))) return NULL;
        block->size = block_size;
        /* A large request goes behind the current block, which may still have room. */
        struct pp_arena_block **link = own_block && arena->last ? &arena->last->previous : &arena->last;
        block->previous = *link;
        *link = block;
    }
    block->used += bytes;
    return block->bytes + block->used - bytes;
}

void *pp_arena_copy(pp_arena *arena, const void *items, size_t count, size_t size, pp_fault *fault) {
    void *copy = pp_arena_alloc(arena, count, size, fault);
    if (copy && count > 0) memcpy(copy, items, count * size);
    return copy;
}

char *pp_arena_text(pp_arena *arena, const char *text, size_t length, pp_fault *fault) {
    char *copy = pp_arena_alloc(arena, length + 1, 1, fault);
    if (copy && length > 0) memcpy(copy, text, length);
    return copy;
}

void pp_arena_free(pp_arena *arena) {
    while (arena->last) {
        struct pp_arena_block *block = arena->last;
        arena->last = block->previous;
        free(block);
    }
}

static void read_line(const char *path, char *line, int size) {
    FILE *file = fopen(path, "re");
    if (!file || !fgets(line, size, file)) *line = '\0';
    if (file) fclose(file);
    line[strcspn(line, "\n")] = '\0';
}

/* A job's limit may stand on any group from the process's own up to the root. */
static size_t cgroup_limit(void) {
    char group[1024], path[sizeof group + 32], value[32];
    size_t least = SIZE_MAX;
    read_line("/proc/self/cgroup", group, sizeof group);
    if (strncmp(group, "0::", 3) != 0) pp_format(group, sizeof group, "0::");
    for (char *end = strchr(group, '\0'); end; end = strrchr(group, '/')) {
        *end = '\0';
        pp_format(path, sizeof path, "/sys/fs/cgroup%s/memory.max", group + 3);
        read_line(path, value, sizeof value);
        const size_t limit = strtoull(value, NULL, 10);
        if (limit > 0) least = PP_MIN(least, limit);
    }
    return least;
}

size_t pp_memory_available(void) {
    size_t available = cgroup_limit();
    long pages = sysconf(_SC_PHYS_PAGES), page_size = sysconf(_SC_PAGESIZE);
    if (pages > 0 && page_size > 0) available = PP_MIN(available, (size_t)pages * (size_t)page_size);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < available) available = limit.rlim_cur;
    return available;
}
