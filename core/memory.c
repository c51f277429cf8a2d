#include "core/memory.h"

#include "core/format.h"

#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { HUGE_PAGE_BYTES = 2 << 20, LARGE_BLOCK_BYTES = 2 * HUGE_PAGE_BYTES };

/* With a block for each request, the sanitizer sees an overrun, and a test can make any request fail. */
#ifdef PP_SANITIZED
enum { ARENA_BLOCK_BYTES = 0, ARENA_ALIGNMENT = 1 };
#else
enum { ARENA_BLOCK_BYTES = 16384, ARENA_ALIGNMENT = _Alignof(max_align_t) };
#endif

struct pp_arena_block {
    struct pp_arena_block *previous;
    size_t used, size;
    size_t shared_so_far; /* bytes of the blocks up to this one that hold several requests */
    _Alignas(max_align_t) unsigned char bytes[];
};

static void *out_of_memory(size_t count, size_t size, pp_fault *fault) {
    pp_fault_set(fault, PP_FAULT_MEMORY, "out of memory: could not allocate %s",
                 pp_bytes_text((double)count * (double)size).text);
    return NULL;
}

static bool too_many(size_t count, size_t size) { return size > 0 && count > PTRDIFF_MAX / 4 / size; }

/* Touching fresh memory a small page at a time takes as long as reading a large file into it. The advice
 * covers whole pages, because realloc cannot move a mapping that was split. */
static void *with_huge_pages(void *block, size_t bytes) {
    if (bytes < LARGE_BLOCK_BYTES) return block;
    const size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - lead, lead + malloc_usable_size(block), MADV_HUGEPAGE);
    return block;
}

void *pp_alloc(size_t count, size_t size, pp_fault *fault) {
    void *block = too_many(count, size) ? NULL : calloc(PP_MAX(count * size, 1), 1);
    return block ? with_huge_pages(block, count * size) : out_of_memory(count, size, fault);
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
    return with_huge_pages(grown, wanted * size);
}

/* An arena that has grown large goes on in blocks that can have huge pages. */
static size_t shared_block_bytes(const pp_arena *arena) {
    const size_t so_far = arena->last ? arena->last->shared_so_far : 0;
    return so_far < LARGE_BLOCK_BYTES ? ARENA_BLOCK_BYTES : PP_MAX(so_far / 4, LARGE_BLOCK_BYTES);
}

void *pp_arena_alloc(pp_arena *arena, size_t count, size_t size, pp_fault *fault) {
    if (too_many(count, size)) return out_of_memory(count, size, fault);
    size_t bytes = (count * size + ARENA_ALIGNMENT - 1) / ARENA_ALIGNMENT * ARENA_ALIGNMENT;
    struct pp_arena_block *block = arena->last;
    if (!block || ARENA_BLOCK_BYTES == 0 || block->size - block->used < bytes) {
        const size_t usual = shared_block_bytes(arena);
        bool own_block = bytes > usual / 4;
        size_t block_size = own_block ? bytes : usual;
        if (arena->admit && !arena->admit(arena->governor, block_size, arena->admitted, fault)) return NULL;
        if (arena->admit) arena->admitted += block_size;
        if (!(block = pp_alloc(1, sizeof *block + block_size, fault))) return NULL;
        block->size = block_size;
        if (!own_block) block->shared_so_far = block_size + (arena->last ? arena->last->shared_so_far : 0);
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
