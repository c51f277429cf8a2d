/* Checked allocation: plain blocks, growing lists and arenas. All of it reports through a pp_fault. */
#pragma once

#include "core/fault.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#define PP_COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define PP_MIN(a, b) ((a) < (b) ? (a) : (b))
#define PP_MAX(a, b) ((a) > (b) ? (a) : (b))

/* Zeroed; release with free. A count of 0 is no failure. */
void *pp_alloc(size_t count, size_t size, pp_fault *fault);
#define PP_ALLOC(pointer, count, fault) (((pointer) = pp_alloc((count), sizeof *(pointer), (fault))) != NULL)

/* Zeroed memory for a solver's working arrays, on huge pages where the system allows: touching a small page
 * for the first time can cost more than the work done in it. */
void *pp_alloc_pages(size_t bytes, pp_fault *fault);
void pp_free_pages(void *pages, size_t bytes);

/* A list starts zeroed and ends with free(list.items). */
#define PP_LIST(type)                                                                                        \
    struct {                                                                                                 \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                                \
        size_t count, room;                                                                                  \
    }

/* Returns the array with room for `needed` items; if that fails, the old array, with `room` unchanged. */
void *pp_grow(void *items, size_t *room, size_t needed, size_t size, pp_fault *fault);

/* Makes room for `extra` more items. */
#define PP_RESERVE(list, extra, fault)                                                                       \
    ((list).count + (extra) <= (list).room ||                                                                \
     ((list).items =                                                                                         \
          pp_grow((list).items, &(list).room, (list).count + (extra), sizeof *(list).items, (fault)),        \
      (list).count + (extra) <= (list).room))
#define PP_PUSH(list, item, fault)                                                                           \
    (PP_RESERVE(list, 1, fault) && ((list).items[(list).count++] = (item), true))
#define PP_APPEND(list, source, extra, fault)                                                                \
    (PP_RESERVE(list, extra, fault) &&                                                                       \
     (pp_copy_items((list).items, &(list).count, (source), (extra), sizeof *(list).items), true))

static inline void pp_copy_items(void *items, size_t *count, const void *source, size_t extra, size_t size) {
    if (extra > 0) memcpy((char *)items + *count * size, source, extra * size);
    *count += extra;
}

/* Blocks that are released together. Starts zeroed; one thread at a time. */
typedef struct {
    struct pp_arena_block *last;
    /* If set, it is asked before each new block, and can refuse; see pp_control_govern. */
    bool (*admit)(void *governor, size_t bytes, size_t so_far, pp_fault *fault);
    void *governor;
    size_t admitted;
} pp_arena;

void *pp_arena_alloc(pp_arena *arena, size_t count, size_t size, pp_fault *fault);
void *pp_arena_copy(pp_arena *arena, const void *items, size_t count, size_t size, pp_fault *fault);
char *pp_arena_text(pp_arena *arena, const char *text, size_t length, pp_fault *fault);
void pp_arena_free(pp_arena *arena);

#define PP_NEW(arena, pointer, count, fault)                                                                 \
    (((pointer) = pp_arena_alloc((arena), (count), sizeof *(pointer), (fault))) != NULL)
#define PP_COPY(arena, pointer, items, count, fault)                                                         \
    (((pointer) = pp_arena_copy((arena), (items), (count), sizeof *(pointer), (fault))) != NULL)

/* The bytes that this process may use: the least of physical memory, its cgroup's limit and its rlimit. */
size_t pp_memory_available(void);
