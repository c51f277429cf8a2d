/* The vectors found so far, indexed so that "does any cover this one?" looks at few of them. It is a k-d tree
 * in which every node knows the least corner of its vectors. Each vector carries a note of fixed size. */
#pragma once

#include "core/memory.h"
#include "search/vectors.h"

typedef struct {
    int32_t low, high;       /* children; for a leaf, -1 and its bucket */
    int32_t axis, threshold; /* a leaf has its count in `threshold` */
} pp_archive_node;

/* Start it zeroed but for the first two. */
typedef struct {
    int length;       /* padded with zeros */
    size_t note_size; /* bytes */
    size_t count, count_when_tidied;
    PP_LIST(int32_t) vectors; /* in the order of adding */
    PP_LIST(uint8_t) notes;

    PP_LIST(pp_archive_node) nodes;
    PP_LIST(int32_t) corners; /* by node */
    PP_LIST(int32_t) buckets; /* copies of the leaves' vectors, side by side */
} pp_archive;

bool pp_archive_covers(const pp_archive *archive, const int32_t *vector);

/* For each axis, lowers `limits` to the most that the vector could grow to along it, alone, without being
 * covered. False if it is covered as it is. */
bool pp_archive_limit(const pp_archive *archive, const int32_t *vector, int32_t *limits);

/* Adds the vector unless one there covers it. Those that it covers stay until the next tidying. */
bool pp_archive_add(pp_archive *archive, const int32_t *vector, const uint8_t *note, pp_fault *fault);

/* Drops the vectors that others cover, and balances the tree. */
bool pp_archive_tidy(pp_archive *archive, pp_fault *fault);

void pp_archive_clear(pp_archive *archive);
void pp_archive_free(pp_archive *archive);
size_t pp_archive_bytes(const pp_archive *archive);
