/* Labels spread backwards from the unhindered states, level by level of total excess.
 *
 * A state keeps every label that none of its others covers, and each label that gets in is offered to all the
 * state's predecessors. That ends with the same sets in any order, so threads need only lock a state while
 * they change it. Going by level just makes it rare that a label is expanded and later replaced. */
#include "dp/wave.h"

#include <string.h>

enum { BATCH = 64, SEED_BATCH = 8192 };

/* Entries of a state followed by a label. */
typedef PP_LIST(uint64_t) queue;

typedef struct {
    _Alignas(128) pp_wave *wave;
    queue *ring; /* by level, modulo its size */
    queue now;   /* the level being settled */
    size_t level, ring_mask, expanded, charged;
    uint32_t next_node; /* 0 modulo the chunk size: none left */
    const pp_task *task;
    bool failed;
} settler;

/* Other threads read labels without the lock. One is replaced only by a label that covers it, last word
 * first, and is read first word first, so a half-written one covers nothing that the new one does not. */
PP_SPECIALISED bool covers(const pp_layout *layout, int words, const uint64_t *stored,
                           const uint64_t *label) {
    bool lanes_hold = true, ordered = true, tied = true;
    for (int w = 0; w < words; w++) {
        uint64_t own = __atomic_load_n(&stored[w], __ATOMIC_ACQUIRE), guards = layout->dominance[w];
        lanes_hold &=
            (((label[w] | guards | (w + 1 == words ? layout->motion_mask : 0)) - own) & guards) == guards;
        ordered &= !tied | (own <= label[w]);
        tied &= own == label[w];
    }
    return lanes_hold & ordered;
}

PP_SPECIALISED void overwrite(int words, uint64_t *stored, const uint64_t *label) {
    for (int w = words - 1; w >= 0; w--) __atomic_store_n(&stored[w], label[w], __ATOMIC_RELEASE);
}

PP_SPECIALISED uint32_t *link_of(int words, uint64_t *node) { return (uint32_t *)(node + words); }

/* Is the label covered by one of the state's further ones? With `exactly`, is it one of them? */
PP_SPECIALISED bool is_in_list(const pp_wave *wave, int words, size_t state, const uint64_t *label,
                               bool exactly) {
    if (wave->weights) return false;
    for (uint32_t index = __atomic_load_n(&wave->more[state], __ATOMIC_ACQUIRE); index;) {
        uint64_t *node = pp_wave_node(wave, words, index);
        if (covers(&wave->layout, words, node, label))
            return !exactly || covers(&wave->layout, words, label, node);
        index = __atomic_load_n(link_of(words, node), __ATOMIC_ACQUIRE);
    }
    return false;
}

static bool take_chunk(settler *own) {
    pp_wave *wave = own->wave;
    size_t bytes = ((size_t)wave->layout.words + 1) * sizeof(uint64_t) << PP_NODE_CHUNK_BITS;
    uint32_t chunk = atomic_fetch_add(&wave->chunk_count, 1);
    if (chunk >> (32 - PP_NODE_CHUNK_BITS))
        return pp_fail(own->task->fault, PP_FAULT_MEMORY, "the field has over 2^32 labels; use a larger dt");
    own->next_node = PP_MAX(chunk << PP_NODE_CHUNK_BITS, 1);
    if (!pp_control_charge(own->task->control, bytes, own->task->fault)) return false;
    own->charged += bytes;
    return (wave->chunks[chunk] = pp_alloc(1, bytes, own->task->fault)) != NULL;
}

/* With the state locked: puts in a label that none there covers, and drops those that it covers. Nodes are
 * never used again, because a reader may still be on one. */
PP_SPECIALISED void insert(settler *own, int words, size_t state, const uint64_t *label) {
    pp_wave *wave = own->wave;
    uint64_t *first = wave->first + state * words,
             *slot = *first == ~0ULL || covers(&wave->layout, words, label, first) ? first : NULL;
    for (uint32_t *link = wave->weights ? NULL : &wave->more[state]; link && *link;) {
        uint64_t *node = pp_wave_node(wave, words, *link);
        bool beaten = covers(&wave->layout, words, label, node);
        if (beaten && slot) {
            __atomic_store_n(link, *link_of(words, node), __ATOMIC_RELEASE);
            continue;
        }
        if (beaten) slot = node;
        link = link_of(words, node);
    }
    if (slot) {
        overwrite(words, slot, label);
    } else if (!own->failed &&
               (own->next_node % (1U << PP_NODE_CHUNK_BITS) != 0 || !(own->failed = !take_chunk(own)))) {
        uint64_t *node = pp_wave_node(wave, words, own->next_node);
        overwrite(words, node, label);
        *link_of(words, node) = wave->more[state];
        __atomic_store_n(&wave->more[state], own->next_node++, __ATOMIC_RELEASE);
    }
}

/* The rare path: the state's first label does not cover this one. */
PP_SPECIALISED void offer(settler *own, int words, pp_odometer *meter, const pp_hop *hop, size_t state,
                          const uint64_t *label) {
    pp_wave *wave = own->wave;
    if (is_in_list(wave, words, state, label, false) || pp_odometer_collides(wave, meter, hop)) return;
    for (int w = 0; w < words; w++)
        if (label[w] & wave->layout.overflow[w]) {
            atomic_store(&wave->overflowed, true);
            return;
        }
    while (__atomic_exchange_n(&wave->kind[state], PP_STATE_LOCKED, __ATOMIC_ACQUIRE) == PP_STATE_LOCKED)
        continue;
    bool is_new = !covers(&wave->layout, words, wave->first + state * words, label) &&
                  !is_in_list(wave, words, state, label, false);
    if (is_new) insert(own, words, state, label);
    __atomic_store_n(&wave->kind[state], PP_STATE_OPEN, __ATOMIC_RELEASE);

    uint32_t rise = meter->rise[wave->members - 1] + hop->rise;
    queue *later = rise == 0 ? &own->now : &own->ring[(own->level + rise) & own->ring_mask];
    if (!is_new || (own->failed |= !PP_RESERVE(*later, 1 + (size_t)words, own->task->fault))) return;
    later->items[later->count++] = state;
    for (int w = 0; w < words; w++) later->items[later->count++] = label[w];
}

/* An open state's labels that come from one move to an unhindered state. */
PP_SPECIALISED void seed(settler *own, int words, size_t state) {
    const pp_wave *wave = own->wave;
    int last = wave->members - 1;
    int32_t places[PP_MAX_AXES];
    pp_odometer meter;
    pp_wave_places(wave, state, places);
    if (!pp_odometer_start(&meter, words, wave->members, wave->forward, places, state, wave->layout.zero))
        return;
    do {
        const uint8_t *kinds = wave->kind + meter.state[last];
        for (const pp_hop *hop = meter.begin[last]; hop < meter.end[last]; hop = pp_next_hop(hop, words)) {
            uint64_t label[PP_WAVE_WORDS];
            for (int w = 0; w < words; w++) label[w] = meter.label[last][w] + hop->delta[w];
            bool leads_out = __atomic_load_n(&kinds[hop->offset], __ATOMIC_RELAXED) == PP_STATE_UNHINDERED;
            if (leads_out & !covers(&wave->layout, words, wave->first + state * words, label))
                offer(own, words, &meter, hop, state, label);
        }
    } while (pp_odometer_next(&meter, words, last));
}

PP_SPECIALISED void expand(settler *own, int words, const uint64_t *entry) {
    const pp_wave *wave = own->wave;
    const pp_layout *layout = &wave->layout;
    size_t state = entry[0];
    const uint64_t *first = wave->first + state * words;
    if (covers(layout, words, first, entry + 1) ? !covers(layout, words, entry + 1, first)
                                                : !is_in_list(wave, words, state, entry + 1, true))
        return;

    int last = wave->members - 1;
    int32_t places[PP_MAX_AXES];
    pp_odometer meter;
    pp_wave_places(wave, state, places);
    own->expanded++;
    if (!pp_odometer_start(&meter, words, wave->members, wave->backward, places, state, entry + 1)) return;
    do {
        for (const pp_hop *hop = meter.begin[last]; hop < meter.end[last]; hop = pp_next_hop(hop, words)) {
            size_t before = meter.state[last] + (size_t)hop->offset;
            uint64_t label[PP_WAVE_WORDS];
            for (int w = 0; w < words; w++) label[w] = meter.label[last][w] + hop->delta[w];
            if (!covers(layout, words, wave->first + before * words, label))
                offer(own, words, &meter, hop, before, label);
        }
    } while (pp_odometer_next(&meter, words, last));
}

typedef struct {
    const uint64_t *entries, *end;
} batch;

typedef struct {
    settler *settlers; /* by worker */
    PP_LIST(batch) batches;
} settling;

PP_SPECIALISED bool seed_states(settler *own, int words) {
    const pp_wave *wave = own->wave;
    size_t end = PP_MIN((own->task->index + 1) * SEED_BATCH, wave->states);
    for (size_t state = own->task->index * SEED_BATCH; state < end; state++) {
        const uint8_t *found = wave->kind[state] == PP_STATE_OPEN
                                   ? wave->kind + state
                                   : memchr(wave->kind + state, PP_STATE_OPEN, end - state);
        if (!found) break;
        seed(own, words, state = (size_t)(found - wave->kind));
    }
    return !own->failed;
}

/* Labels of the same level are followed at once, while their neighbours are in the cache. */
PP_SPECIALISED bool settle_entries(settler *own, int words, batch work) {
    for (const uint64_t *entry = work.entries; entry < work.end; entry += 1 + words) {
        expand(own, words, entry);
        for (size_t rounds = 1; own->now.count > 0 && !own->failed; rounds++) {
            own->now.count -= 1 + (size_t)words;
            expand(own, words, own->now.items + own->now.count);
            if (rounds % 4096 == 0 && !pp_task_may_continue(own->task)) return false;
        }
    }
    return !own->failed;
}

static bool seed_batch(void *data, const pp_task *task) {
    settler *own = &((settling *)data)->settlers[task->worker];
    own->task = task;
    return own->wave->layout.words == 1 ? seed_states(own, 1) : seed_states(own, own->wave->layout.words);
}

static bool settle_batch(void *data, const pp_task *task) {
    const settling *job = data;
    settler *own = &job->settlers[task->worker];
    batch work = job->batches.items[task->index];
    own->task = task;
    return own->wave->layout.words == 1 ? settle_entries(own, 1, work)
                                        : settle_entries(own, own->wave->layout.words, work);
}

static bool settle_level(settling *job, size_t level, pp_control *control, pp_fault *fault) {
    const pp_wave *wave = job->settlers->wave;
    size_t batch_words = BATCH * (1 + (size_t)wave->layout.words), slot = level & job->settlers->ring_mask,
           expanded = 0;
    job->batches.count = 0;
    for (settler *own = job->settlers; own < job->settlers + control->threads; own++) {
        const queue *due = &own->ring[slot];
        own->level = level;
        expanded += own->expanded;
        for (size_t at = 0; at < due->count; at += batch_words)
            if (!PP_PUSH(job->batches,
                         ((batch){due->items + at, due->items + PP_MIN(at + batch_words, due->count)}),
                         fault))
                return false;
    }
    /* Most open states get one label or two. */
    control->known_fraction = pp_least(0.99, (double)expanded / (1.5 * (double)wave->open_states + 1));
    bool ok = pp_parallel_for(control, "settling labels", job->batches.count, settle_batch, job, fault);
    control->known_fraction = 0;
    for (settler *own = job->settlers; own < job->settlers + control->threads; own++) {
        free(own->ring[slot].items);
        own->ring[slot] = (queue){0};
    }
    return ok;
}

bool pp_wave_settle(pp_wave *wave, pp_control *control, pp_fault *fault) {
    size_t ring_size = 2, threads = (size_t)control->threads;
    while (ring_size <= wave->most_rise) ring_size *= 2;
    settling job = {.settlers = pp_alloc_pages(threads * sizeof(settler), fault)};
    bool ok = job.settlers != NULL;
    for (size_t k = 0; ok && k < threads; k++) {
        job.settlers[k] = (settler){.wave = wave, .ring_mask = ring_size - 1};
        ok = PP_ALLOC(job.settlers[k].ring, ring_size, fault);
    }
    ok = ok && pp_parallel_for(control, "seeding labels", (wave->states + SEED_BATCH - 1) / SEED_BATCH,
                               seed_batch, &job, fault);
    for (size_t level = 1, idle = 0; ok && idle < ring_size && !wave->overflowed; level++) {
        ok = settle_level(&job, level, control, fault);
        idle = job.batches.count > 0 ? 0 : idle + 1;
    }
    for (settler *own = job.settlers; own && own < job.settlers + threads; own++) {
        for (size_t slot = 0; own->ring && slot < ring_size; slot++) free(own->ring[slot].items);
        free(own->ring);
        free(own->now.items);
        wave->charged += own->charged;
    }
    free(job.batches.items);
    pp_free_pages(job.settlers, threads * sizeof(settler));
    return ok;
}
