/* Labels spread backwards from the unhindered states, level by level of total excess.
 *
 * A state keeps every label that none of its others covers, and each label that gets in is offered to the
 * state's predecessors. That ends with the same sets in any order, so threads need not wait for each other
 * within a level. Going by level just makes it rare that a label is expanded and later replaced. */
#include "dp/wave.h"

#include <string.h>

enum { BATCH = 32, SEED_BATCH = 16384, MEMO_BITS = 12, STATE_BITS = 40 };

/* An entry is a word and then a label. The word holds the state and, above it, a bit for each of the first
 * members that says whether the label begins with that member's best arc. */
typedef PP_LIST(uint64_t) queue;

typedef struct {
    _Alignas(128) pp_wave *wave;
    queue *ring; /* by level, modulo its size */
    queue now;   /* the level being settled */
    size_t level, ring_mask, expanded;
    uint64_t *useful; /* hops, as the odometer needs them */
    const pp_task *task;
    bool failed;

    /* Neighbouring states mostly have the same set and get the same label. */
    pp_shelf_space space;
    struct {
        uint32_t before, after;
    } memo[1 << MEMO_BITS];

    /* This level's entries. Their owner takes batches from the front, and other threads from the back. */
    _Alignas(128) queue due;
    atomic_size_t taken, stolen;
} settler;

static inline uint32_t id_of(const pp_wave *wave, size_t state) {
    return __atomic_load_n(&wave->ids[state], __ATOMIC_ACQUIRE);
}

PP_SPECIALISED bool state_covers(const pp_wave *wave, int words, size_t state, const uint64_t *label) {
    return pp_set_covers(&wave->layout, words, pp_set_at(&wave->library, id_of(wave, state)), label);
}

/* False if the state covers the label, perhaps since another thread has just changed it. */
PP_SPECIALISED bool insert(settler *own, int words, size_t state, const uint64_t *label) {
    pp_wave *wave = own->wave;
    for (uint32_t id = id_of(wave, state);
         !pp_set_covers(&wave->layout, words, pp_set_at(&wave->library, id), label);) {
        uint64_t hash = id;
        for (int w = 0; w < words; w++) hash = (hash + (label[w] ^ label[w] >> 32)) * 0x9E3779B97F4A7C15ULL;
        size_t slot = hash >> (64 - MEMO_BITS);
        if (own->memo[slot].before != id ||
            pp_set_find(words, pp_set_at(&wave->library, own->memo[slot].after), label) < 0) {
            if ((own->failed |= !pp_library_add(&wave->library, &wave->layout, &own->space, id, label,
                                                &own->memo[slot].after, own->task)))
                return false;
            own->memo[slot].before = id;
        }
        if (__atomic_compare_exchange_n(&wave->ids[state], &id, own->memo[slot].after, false,
                                        __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
            return true;
    }
    return false;
}

/* For a label that the state does not cover. */
PP_SPECIALISED void offer(settler *own, int words, pp_odometer *meter, const pp_hop *hop, bool may_collide,
                          size_t state, const uint64_t *label) {
    pp_wave *wave = own->wave;
    int last = wave->members - 1;
    if (may_collide && pp_odometer_collides(wave, meter, hop)) return;
    for (int w = 0; w < words; w++)
        if (label[w] & wave->layout.overflow[w]) {
            atomic_store(&wave->overflowed, true);
            return;
        }
    uint32_t rise = meter->rise[last] + hop->rise;
    queue *later = rise == 0 ? &own->now : &own->ring[(own->level + rise) & own->ring_mask];
    if (!insert(own, words, state, label) ||
        (own->failed |= !PP_RESERVE(*later, 1 + (size_t)words, own->task->fault)))
        return;
    uint64_t best = hop->is_best;
    for (int m = last - 1; m >= 0; m--) best = best << 1 | meter->hop[m]->is_best;
    later->items[later->count++] = best << STATE_BITS | state;
    for (int w = 0; w < words; w++) later->items[later->count++] = label[w];
}

/* An open state's labels that come from one move to an unhindered state. */
PP_SPECIALISED void seed(settler *own, int words, size_t state) {
    const pp_wave *wave = own->wave;
    int last = wave->members - 1;
    pp_odometer meter;
    pp_odometer_leave(&meter, words, wave, state, wave->layout.zero);
    do {
        const uint8_t *kinds = wave->kind + meter.state[last];
        for (const pp_hop *hop = meter.begin[last]; hop < meter.end[last]; hop = pp_next_hop(hop, words)) {
            if (kinds[hop->offset] != PP_STATE_UNHINDERED) continue;
            uint64_t label[PP_WAVE_WORDS];
            for (int w = 0; w < words; w++) label[w] = meter.label[last][w] + hop->delta[w];
            if (!state_covers(wave, words, state, label)) offer(own, words, &meter, hop, true, state, label);
        }
    } while (pp_odometer_next(&meter, words, last));
}

/* The members, a bit each, that are near another. */
static inline uint32_t crowded_members(const pp_wave *wave, const int32_t *places) {
    uint32_t crowded = 0;
    for (const pp_nearness *near = wave->near; near < wave->near + wave->near_count; near++) {
        uint32_t a = (uint32_t)places[near->member[0]], b = (uint32_t)places[near->member[1]];
        crowded |= -(uint32_t)(near->bits[a * near->row_words + b / 64] >> b % 64 & 1) &
                   (1U << near->member[0] | 1U << near->member[1]);
    }
    return crowded;
}

/* For a robot with nobody near, a hop is useless whatever the others do if it only shuffles back and forth,
 * or if its best arc from the same place leads to a label as good. That leaves a few joint moves out of
 * hundreds. */
PP_SPECIALISED bool is_useless(const pp_wave *wave, int words, const pp_hop *hop, bool went_best,
                               size_t state, const uint64_t *later) {
    if (hop->is_best) return false;
    if (hop->is_shuffle && went_best) return true;
    uint64_t label[PP_WAVE_WORDS];
    for (int w = 0; w < words; w++) label[w] = later[w] + hop->delta[w];
    return state_covers(wave, words, state + (size_t)hop->instead, label);
}

PP_SPECIALISED void expand(settler *own, int words, const uint64_t *entry) {
    const pp_wave *wave = own->wave;
    size_t state = entry[0] & ((1ULL << STATE_BITS) - 1);
    if (pp_set_find(words, pp_set_at(&wave->library, id_of(wave, state)), entry + 1) < 0) return;
    int last = wave->members - 1;
    int32_t places[PP_MAX_AXES];
    pp_odometer meter;
    pp_wave_places(wave, state, places);
    own->expanded++;

    uint32_t crowded = crowded_members(wave, places), went_best = (uint32_t)(entry[0] >> STATE_BITS);
    uint64_t *useful = own->useful;
    for (int m = 0; m <= last; m++) {
        const pp_hops *hops = &wave->backward[m];
        const pp_hop *end = pp_hop_at(hops, words, hops->first[places[m] + 1]);
        meter.begin[m] = (const pp_hop *)useful;
        for (const pp_hop *hop = pp_hop_at(hops, words, hops->first[places[m]]); hop < end;
             hop = pp_next_hop(hop, words)) {
            if (!(crowded >> m & 1) && is_useless(wave, words, hop, went_best >> m & 1, state, entry + 1))
                continue;
            memcpy(useful, hop, (PP_HOP_WORDS + (size_t)words) * sizeof *useful);
            useful += PP_HOP_WORDS + words;
        }
        if ((meter.end[m] = (const pp_hop *)useful) == meter.begin[m]) return;
    }
    pp_odometer_start(&meter, words, wave->members, state, entry + 1);
    do {
        for (const pp_hop *hop = meter.begin[last]; hop < meter.end[last]; hop = pp_next_hop(hop, words)) {
            size_t before = meter.state[last] + (size_t)hop->offset;
            uint64_t label[PP_WAVE_WORDS];
            for (int w = 0; w < words; w++) label[w] = meter.label[last][w] + hop->delta[w];
            if (!state_covers(wave, words, before, label))
                offer(own, words, &meter, hop, crowded != 0, before, label);
        }
    } while (pp_odometer_next(&meter, words, last));
}

PP_SPECIALISED bool seed_states(settler *own, int words) {
    const pp_wave *wave = own->wave;
    size_t end = PP_MIN((own->task->index + 1) * SEED_BATCH, wave->states);
    for (size_t state = own->task->index * SEED_BATCH, seeded = 0; state < end; state++) {
        const uint8_t *found = wave->kind[state] == PP_STATE_OPEN
                                   ? wave->kind + state
                                   : memchr(wave->kind + state, PP_STATE_OPEN, end - state);
        if (!found) break;
        seed(own, words, state = (size_t)(found - wave->kind));
        if (!own->failed && ++seeded % 1024 == 0 && !pp_task_may_continue(own->task)) return false;
    }
    return !own->failed;
}

static bool seed_batch(void *settlers, const pp_task *task) {
    settler *own = (settler *)settlers + task->worker;
    own->task = task;
    return own->wave->layout.words == 1 ? seed_states(own, 1) : seed_states(own, own->wave->layout.words);
}

/* Labels of the same level are followed at once, while their neighbours are in the cache. */
PP_SPECIALISED bool settle_entries(settler *own, int words, settler *owner) {
    size_t size = 1 + (size_t)words, batch = BATCH * size, batches = (owner->due.count + batch - 1) / batch;
    for (size_t next = 0; atomic_fetch_add(&owner->taken, 1) < batches;) {
        size_t first = batch * (own == owner ? next++ : batches - 1 - atomic_fetch_add(&owner->stolen, 1));
        for (size_t at = first; at < PP_MIN(first + batch, owner->due.count) || own->now.count > 0;) {
            bool is_due = own->now.count == 0;
            if (is_due && at + 4 * size < owner->due.count)
                __builtin_prefetch(own->wave->ids +
                                   (owner->due.items[at + 4 * size] & ((1ULL << STATE_BITS) - 1)));
            expand(own, words, is_due ? owner->due.items + at : own->now.items + (own->now.count -= size));
            at += is_due ? size : 0;
            if (own->failed || (own->expanded % 1024 == 1023 && !pp_task_may_continue(own->task)))
                return false;
        }
    }
    return true;
}

/* A thread's own entries lie where it has just been working, so it takes those first. */
static bool settle_share(void *settlers, const pp_task *task) {
    settler *own = (settler *)settlers + task->worker;
    int words = own->wave->layout.words, threads = task->control->threads;
    own->task = task;
    for (int k = 0; k < threads; k++) {
        settler *owner = (settler *)settlers + (task->worker + k) % threads;
        if (!(words == 1 ? settle_entries(own, 1, owner) : settle_entries(own, words, owner))) return false;
    }
    return true;
}

static bool collect_sets(settler *settlers, pp_control *control, pp_fault *fault) {
    pp_wave *wave = settlers->wave;
    if (!pp_library_is_cluttered(&wave->library, wave->states, control->threads)) return true;
    for (settler *own = settlers; own < settlers + control->threads; own++) {
        pp_library_leave(&wave->library, &own->space);
        memset(own->memo, 0, sizeof own->memo);
    }
    return pp_library_collect(&wave->library, wave->layout.words, wave->ids, wave->states, fault);
}

static size_t queued_bytes(const settler *settlers, int threads) {
    size_t words = 0;
    for (const settler *own = settlers; own < settlers + threads; own++)
        for (size_t k = 0; k <= own->ring_mask; k++) words += own->ring[k].room;
    return words * sizeof(uint64_t);
}

static bool settle_level(settler *settlers, size_t level, bool *was_empty, pp_control *control,
                         pp_fault *fault) {
    const pp_wave *wave = settlers->wave;
    size_t entries = 0, expanded = 0;
    for (settler *own = settlers; own < settlers + control->threads; own++)
        entries += own->ring[level & own->ring_mask].count / (1 + (size_t)wave->layout.words);
    if ((*was_empty = entries == 0)) return true;
    if (!pp_control_has_room(control, queued_bytes(settlers, control->threads), fault)) return false;
    for (settler *own = settlers; own < settlers + control->threads; own++) {
        free(own->due.items);
        own->due = own->ring[level & own->ring_mask];
        own->ring[level & own->ring_mask] = (queue){0};
        own->level = level;
        atomic_store(&own->taken, 0);
        atomic_store(&own->stolen, 0);
        expanded += own->expanded;
    }
    /* Most open states get one label or two. */
    control->known_fraction = pp_least(0.99, (double)expanded / (2 * (double)wave->open_states));
    bool ok = pp_parallel_for(control, "settling labels",
                              PP_MIN(1 + entries / (2 * (size_t)BATCH), (size_t)control->threads),
                              settle_share, settlers, fault);
    control->known_fraction = 0;
    return ok && collect_sets(settlers, control, fault);
}

/* Of the hops into one state, with a margin that keeps two threads' copies off one cache line. */
static size_t most_hop_words(const pp_wave *wave) {
    size_t hops = 8;
    for (int m = 0; m < wave->members; m++) {
        const int32_t *first = wave->backward[m].first;
        int32_t most = 0;
        for (int32_t place = 0; place < wave->graphs[m].place_count; place++)
            most = PP_MAX(most, first[place + 1] - first[place]);
        hops += (size_t)most;
    }
    return hops * (PP_HOP_WORDS + (size_t)wave->layout.words);
}

bool pp_wave_settle(pp_wave *wave, pp_control *control, pp_fault *fault) {
    size_t ring_size = 2, threads = (size_t)control->threads, hop_words = most_hop_words(wave);
    while (ring_size <= wave->most_rise) ring_size *= 2;
    settler *settlers = pp_alloc_pages(threads * sizeof(settler), fault);
    bool ok = settlers != NULL, was_empty;
    for (size_t k = 0; ok && k < threads; k++) {
        settlers[k].wave = wave;
        settlers[k].ring_mask = ring_size - 1;
        ok = PP_ALLOC(settlers[k].ring, ring_size, fault) && PP_ALLOC(settlers[k].useful, hop_words, fault);
    }
    ok = ok && pp_parallel_for(control, "seeding labels", (wave->states + SEED_BATCH - 1) / SEED_BATCH,
                               seed_batch, settlers, fault);
    for (size_t level = 1, idle = 0; ok && idle < ring_size && !wave->overflowed; level++) {
        ok = settle_level(settlers, level, &was_empty, control, fault);
        idle = was_empty ? idle + 1 : 0;
    }
    for (settler *own = settlers; own && own < settlers + threads; own++) {
        for (size_t slot = 0; own->ring && slot < ring_size; slot++) free(own->ring[slot].items);
        free(own->ring);
        free(own->now.items);
        free(own->due.items);
        free(own->useful);
    }
    pp_free_pages(settlers, threads * sizeof(settler));
    return ok;
}
