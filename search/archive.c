#include "search/archive.h"

#include <string.h>

enum { BUCKET = 16 };

PP_VECTORISED bool covers(int length, const int32_t *a, const int32_t *b) {
    pp_lanes over = *(const pp_lanes *)b - *(const pp_lanes *)a;
    for (int k = PP_VECTOR_LANES; k < length; k += PP_VECTOR_LANES)
        over |= *(const pp_lanes *)(b + k) - *(const pp_lanes *)(a + k);
    return !pp_any_negative(&over);
}

static int32_t *corner_of(const pp_archive *archive, int32_t node) {
    return archive->corners.items + (size_t)node * archive->length;
}
static int32_t *bucket_of(const pp_archive *archive, const pp_archive_node *leaf) {
    return archive->buckets.items + (size_t)leaf->high * BUCKET * archive->length;
}

/* With `strictly`, an equal vector does not count. */
PP_FOR_EACH_PROCESSOR static bool search(const pp_archive *archive, int32_t index, const int32_t *vector,
                                         bool strictly) {
    int length = archive->length;
    while (covers(length, corner_of(archive, index), vector)) {
        const pp_archive_node *node = &archive->nodes.items[index];
        if (node->low >= 0) {
            if (vector[node->axis] > node->threshold && search(archive, node->high, vector, strictly))
                return true;
            index = node->low;
            continue;
        }
        const int32_t *own = bucket_of(archive, node);
        for (int k = 0; k < node->threshold; k++, own += length)
            if (covers(length, own, vector) && !(strictly && covers(length, vector, own))) return true;
        break;
    }
    return false;
}

bool pp_archive_covers(const pp_archive *archive, const int32_t *vector) {
    return archive->count > 0 && search(archive, 0, vector, false);
}

/* The one axis on which a exceeds b; -1 if there is none, and -2 if there are more. */
PP_VECTORISED int lone_excess(int length, const int32_t *a, const int32_t *b) {
    const int32_t each = 1 << 16;
    pp_lanes found = {0}, axes = {0, 1, 2, 3, 4, 5, 6, 7};
    for (int k = 0; k < length; k += PP_VECTOR_LANES)
        found += (*(const pp_lanes *)(a + k) > *(const pp_lanes *)(b + k)) & (axes + (each + k));
    uint64_t parts[sizeof found / sizeof(uint64_t)];
    memcpy(parts, &found, sizeof found);
    uint64_t halves = parts[0] + parts[1] + parts[2] + parts[3];
    int32_t sum = (int32_t)(halves + (halves >> 32));
    return sum >= 2 * each ? -2 : sum == 0 ? -1 : sum - each;
}

PP_FOR_EACH_PROCESSOR static bool limit(const pp_archive *archive, int32_t index, const int32_t *vector,
                                        int32_t *limits) {
    int length = archive->length;
    for (;;) {
        const pp_archive_node *node = &archive->nodes.items[index];
        const int32_t *own = corner_of(archive, index);
        int axis = lone_excess(length, own, vector);
        if (axis == -2 || (axis >= 0 && own[axis] > limits[axis])) return true;
        if (node->low >= 0) {
            if (!limit(archive, node->low, vector, limits)) return false;
            index = node->high;
            continue;
        }
        own = bucket_of(archive, node);
        for (int k = 0; k < node->threshold; k++, own += length) {
            if ((axis = lone_excess(length, own, vector)) == -1) return false;
            if (axis >= 0) limits[axis] = PP_MIN(limits[axis], own[axis] - 1);
        }
        return true;
    }
}

bool pp_archive_limit(const pp_archive *archive, const int32_t *vector, int32_t *limits) {
    return archive->count == 0 || limit(archive, 0, vector, limits);
}

/* Makes an empty leaf, which takes over the bucket if that is not -1. */
static bool add_leaf(pp_archive *archive, int32_t bucket, pp_fault *fault) {
    size_t length = (size_t)archive->length;
    if (!PP_RESERVE(archive->corners, length, fault) || !PP_RESERVE(archive->buckets, BUCKET * length, fault))
        return false;
    pp_archive_node leaf = {-1, bucket >= 0 ? bucket : (int32_t)(archive->buckets.count / (BUCKET * length)),
                            0, 0};
    archive->buckets.count += bucket >= 0 ? 0 : BUCKET * length;
    for (size_t k = 0; k < length; k++) archive->corners.items[archive->corners.count++] = INT32_MAX / 2;
    return PP_PUSH(archive->nodes, leaf, fault);
}

/* Returns the leaf that got it, which has room. */
static int32_t place(pp_archive *archive, int32_t index, const int32_t *vector) {
    for (;;) {
        pp_archive_node *node = &archive->nodes.items[index];
        int32_t *corner = corner_of(archive, index);
        for (int k = 0; k < archive->length; k++) corner[k] = PP_MIN(corner[k], vector[k]);
        if (node->low < 0) {
            memmove(bucket_of(archive, node) + (size_t)node->threshold++ * archive->length, vector,
                    (size_t)archive->length * sizeof *vector);
            return index;
        }
        index = vector[node->axis] > node->threshold ? node->high : node->low;
    }
}

/* Cuts a full leaf at the mean of the axis along which its vectors vary most. */
static bool split(pp_archive *archive, int32_t index, pp_fault *fault) {
    int32_t low = (int32_t)archive->nodes.count;
    if (!add_leaf(archive, archive->nodes.items[index].high, fault) || !add_leaf(archive, -1, fault))
        return false;
    pp_archive_node *node = &archive->nodes.items[index];
    const int32_t *vectors = bucket_of(archive, node);
    int64_t widest = -1;
    for (int axis = 0; axis < archive->length; axis++) {
        int64_t sum = 0, spread = 0;
        for (int k = 0; k < BUCKET; k++) sum += vectors[k * archive->length + axis];
        for (int k = 0; k < BUCKET; k++)
            spread += llabs((int64_t)BUCKET * vectors[k * archive->length + axis] - sum);
        if (spread > widest)
            widest = spread, *node = (pp_archive_node){low, low + 1, axis, (int32_t)(sum / BUCKET)};
    }
    for (int k = 0; k < BUCKET; k++) place(archive, index, vectors + (size_t)k * archive->length);
    return true;
}

static bool index_vector(pp_archive *archive, const int32_t *vector, pp_fault *fault) {
    if (archive->nodes.count == 0 && !add_leaf(archive, -1, fault)) return false;
    int32_t leaf = place(archive, 0, vector);
    return archive->nodes.items[leaf].threshold < BUCKET || split(archive, leaf, fault);
}

bool pp_archive_add(pp_archive *archive, const int32_t *vector, const uint8_t *note, pp_fault *fault) {
    size_t length = (size_t)archive->length;
    if (pp_archive_covers(archive, vector)) return true;
    if (!PP_RESERVE(archive->vectors, length, fault) ||
        !PP_RESERVE(archive->notes, archive->note_size + 1, fault) || !index_vector(archive, vector, fault))
        return false;
    memcpy(archive->vectors.items + archive->vectors.count, vector, length * sizeof *vector);
    memcpy(archive->notes.items + archive->notes.count, note, archive->note_size);
    archive->vectors.count += length;
    archive->notes.count += archive->note_size;
    archive->count++;
    return true;
}

bool pp_archive_tidy(pp_archive *archive, pp_fault *fault) {
    size_t kept = 0, length = (size_t)archive->length;
    for (size_t k = 0; k < archive->count; k++) {
        if (search(archive, 0, archive->vectors.items + k * length, true)) continue;
        memmove(archive->vectors.items + kept * length, archive->vectors.items + k * length,
                length * sizeof(int32_t));
        memmove(archive->notes.items + kept++ * archive->note_size,
                archive->notes.items + k * archive->note_size, archive->note_size);
    }
    pp_archive_clear(archive);
    archive->count = archive->count_when_tidied = kept;
    archive->vectors.count = kept * length;
    archive->notes.count = kept * archive->note_size;
    /* Vectors that were found together are alike. Scattering them by a prime stride makes the cuts even. */
    const size_t stride = 2654435761U;
    for (size_t k = 0; k < kept; k++)
        if (!index_vector(archive, archive->vectors.items + k * stride % kept * length, fault)) return false;
    return true;
}

void pp_archive_clear(pp_archive *archive) {
    archive->count = archive->count_when_tidied = archive->vectors.count = archive->notes.count = 0;
    archive->nodes.count = archive->corners.count = archive->buckets.count = 0;
}

void pp_archive_free(pp_archive *archive) {
    void *owned[] = {archive->vectors.items, archive->notes.items, archive->nodes.items,
                     archive->corners.items, archive->buckets.items};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
    *archive = (pp_archive){.length = archive->length, .note_size = archive->note_size};
}

size_t pp_archive_bytes(const pp_archive *archive) {
    return (archive->vectors.room + archive->corners.room + archive->buckets.room) * sizeof(int32_t) +
           archive->notes.room + archive->nodes.room * sizeof(pp_archive_node);
}
