#include "search/index.h"

static bool start_era(pp_index *index, int bits, pp_fault *fault) {
    size_t size = (size_t)1 << bits;
    if (size > index->room || index->era == UINT32_MAX) {
        free(index->slots);
        index->era = 0;
        index->room = PP_ALLOC(index->slots, size, fault) ? size : 0;
    }
    index->bits = bits;
    index->count = 0;
    index->era++;
    return index->slots != NULL;
}

bool pp_index_clear(pp_index *index, pp_fault *fault) { return start_era(index, 11, fault); }

bool pp_index_copy(pp_index *copy, const pp_index *original, pp_fault *fault) {
    if (!start_era(copy, original->bits, fault)) return false;
    for (size_t at = 0; at < (size_t)1 << original->bits; at++) {
        copy->slots[at] = original->slots[at];
        copy->slots[at].era = original->slots[at].era == original->era ? copy->era : 0;
    }
    copy->count = original->count;
    return true;
}

bool pp_index_grow(pp_index *index, pp_fault *fault) {
    pp_index_slot *kept;
    size_t count = 0;
    if (!PP_ALLOC(kept, index->count + 1, fault)) return false;
    for (size_t at = 0; at < (size_t)1 << index->bits; at++) {
        kept[count] = index->slots[at];
        count += kept[count].era == index->era;
    }
    bool ok = start_era(index, index->bits + (index->bits < 19 ? 2 : 1), fault);
    for (size_t k = 0; ok && k < count; k++) *pp_index_at(index, kept[k].key) = kept[k].value;
    free(kept);
    return ok;
}
