#include "dp/wave_sets.h"

#include "core/format.h"

#include <string.h>

enum { SHELF_WORDS = 8192, FIRST_FREE = PP_SET_EMPTY + 1, TWIN_BITS = 16 };

/* Flags in a set's first word. A gap has its length in place of a count. During a collection, a live set has
 * its new id in the bits above the count. */
#define GAP (1ULL << 63)
#define LIVE (1ULL << 62)
#define TWIN (1ULL << 61) /* equal to an earlier set, whose new id it has */
enum { COUNT_BITS = 28 };

bool pp_library_init(pp_library *library, size_t states, pp_control *control, pp_fault *fault) {
    const double most_words_per_state = 4096, usable_share = 0.8;
    double free_words =
        usable_share *
        ((double)PP_MIN(control->memory_limit, pp_memory_available()) - (double)control->memory_used) /
        sizeof(uint64_t);
    double wanted = most_words_per_state * (double)states + 4.0 * SHELF_WORDS * control->threads;
    *library =
        (pp_library){.room = (size_t)PP_MAX(PP_MIN(PP_MIN(free_words, wanted), UINT32_MAX), FIRST_FREE),
                     .used = FIRST_FREE};
    if (!(library->words = pp_alloc_pages(library->room * sizeof(uint64_t), fault))) return false;
    library->words[PP_SET_SETTLED] = 1;
    return true;
}

void pp_library_free(pp_library *library, pp_control *control) {
    pp_control_refund(control, library->charged * sizeof(uint64_t));
    pp_free_pages(library->words, library->room * sizeof(uint64_t));
    *library = (pp_library){0};
}

void pp_library_leave(const pp_library *library, pp_shelf_space *space) {
    if (space->room > 0) library->words[space->next] = GAP | space->room;
    *space = (pp_shelf_space){0};
}

static bool make_room(pp_library *library, pp_shelf_space *space, size_t words, const pp_task *task) {
    if (words <= space->room) return true;
    pp_library_leave(library, space);
    size_t size = PP_MAX(words, SHELF_WORDS), first = atomic_fetch_add(&library->used, size);
    if (first + size > library->room || size >> COUNT_BITS)
        return pp_fail(task->fault, PP_FAULT_STOPPED,
                       "stopped at the memory limit: the minimal sets outgrew %s",
                       pp_bytes_text((double)library->room * sizeof(uint64_t)).text);
    if (first + size > library->charged) {
        if (!pp_control_charge(task->control, size * sizeof(uint64_t), task->fault)) return false;
        library->charged += size;
    }
    *space = (pp_shelf_space){(uint32_t)first, (uint32_t)size};
    return true;
}

PP_SPECIALISED size_t write_union(const pp_layout *layout, int words, const uint64_t *set,
                                  const uint64_t *label, uint64_t *out) {
    const uint64_t *own = set + 1, *end = own + *set * words;
    uint64_t *to = out + 1;
    for (; own < end; own += words) {
        int w = 0;
        while (w + 1 < words && own[w] == label[w]) w++;
        if (own[w] > label[w]) break;
        for (w = 0; w < words; w++) *to++ = own[w];
    }
    for (int w = 0; w < words; w++) *to++ = label[w];
    for (; own < end; own += words) {
        for (int w = 0; w < words; w++) to[w] = own[w];
        to += pp_label_covers(layout, words, label, own) ? 0 : words;
    }
    *out = (uint64_t)(to - out - 1) / (uint64_t)words;
    return (size_t)(to - out);
}

bool pp_library_add(pp_library *library, const pp_layout *layout, pp_shelf_space *space, uint32_t id,
                    const uint64_t *label, uint32_t *made, const pp_task *task) {
    const uint64_t *set = pp_set_at(library, id);
    if (!make_room(library, space, 1 + (*set + 1) * layout->words, task)) return false;
    uint64_t *out = pp_set_at(library, space->next);
    size_t length = layout->words == 1 ? write_union(layout, 1, set, label, out)
                                       : write_union(layout, layout->words, set, label, out);
    *made = space->next;
    space->next += (uint32_t)length;
    space->room -= (uint32_t)length;
    return true;
}

bool pp_library_is_cluttered(const pp_library *library, size_t states, int threads) {
    size_t spare = library->kept / 4 + states / 2 + 8 * (size_t)SHELF_WORDS * (size_t)threads;
    return library->used > library->kept + PP_MIN(spare, (library->room - library->kept) / 2);
}

static size_t length_of(uint64_t header, int words) {
    size_t count = header & ((1U << COUNT_BITS) - 1);
    return header & GAP ? count : 1 + count * (size_t)words;
}

static uint32_t new_id(uint64_t header) { return (uint32_t)(header >> COUNT_BITS); }

/* Gives each live set its new id. Equal sets that were made apart get one, where the cache still knows the
 * first. */
static void assign_ids(const pp_library *library, int words, uint32_t *twins) {
    uint64_t *all = library->words;
    for (size_t id = FIRST_FREE, next = FIRST_FREE, used = library->used, length; id < used; id += length) {
        length = length_of(all[id], words);
        if (!(all[id] & LIVE)) continue;
        uint64_t hash = 0;
        for (size_t k = 1; k < length; k++)
            hash = (hash + (all[id + k] ^ all[id + k] >> 32)) * 0x9E3779B97F4A7C15ULL;
        uint32_t *twin = &twins[hash >> (64 - TWIN_BITS)];
        if (*twin && length_of(all[*twin], words) == length &&
            memcmp(all + *twin + 1, all + id + 1, (length - 1) * sizeof *all) == 0) {
            all[id] = all[*twin] | TWIN;
            continue;
        }
        *twin = (uint32_t)id;
        all[id] |= (uint64_t)next << COUNT_BITS;
        next += length;
    }
}

bool pp_library_collect(pp_library *library, int words, uint32_t *ids, size_t states, pp_fault *fault) {
    uint64_t *all = library->words;
    uint32_t *twins;
    if (!PP_ALLOC(twins, 1 << TWIN_BITS, fault)) return false;
    for (size_t state = 0; state < states; state++)
        if (ids[state] >= FIRST_FREE) all[ids[state]] |= LIVE;
    assign_ids(library, words, twins);
    free(twins);
    for (size_t state = 0; state < states; state++)
        if (ids[state] >= FIRST_FREE) ids[state] = new_id(all[ids[state]]);
    size_t next = FIRST_FREE;
    for (size_t id = FIRST_FREE, used = library->used, length; id < used; id += length) {
        length = length_of(all[id], words);
        if ((all[id] & (LIVE | TWIN)) != LIVE) continue;
        all[id] = (length - 1) / (size_t)words;
        for (size_t k = 0; k < length; k++) all[next++] = all[id + k];
    }
    library->kept = next;
    atomic_store(&library->used, next);
    return true;
}
