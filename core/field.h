/* The minimal set of every state of one group, compressed block by block as the result file stores it.
 *
 * A state's set is `count` consecutive entries. They begin `offset` entries after its block's first entry,
 * so a block can be finished without knowing about any other. States of a block share equal sets. */
#pragma once

#include "core/control.h"
#include "core/limits.h"
#include "core/memory.h"

#include <stdint.h>

typedef enum {
    /* One value a state. */
    PP_FIELD_COUNT,
    PP_FIELD_COLLISION,
    PP_FIELD_OFFSET,
    /* One value an entry and member. */
    PP_FIELD_EXCESS, /* loss above the robot's unhindered loss, in its track's excess units */
    PP_FIELD_MOVE,   /* which of the moves from its position the robot takes; see pp_track_successor */
    /* One value an entry. */
    PP_FIELD_NEXT, /* the entry of the next state's set that continues this one */
    PP_FIELD_ARRAYS,
} pp_field_array;

/* Entries are compressed in pages of this many, and each block begins a page. */
enum { PP_FIELD_PAGE = 2048, PP_FIELD_STATE_ARRAYS = PP_FIELD_EXCESS };

/* Unsigned little-endian integers of `width` bytes in a zlib stream; no bytes if all are 0. */
typedef struct {
    void *bytes;
    uint32_t size;
    int width;
} pp_chunk;

typedef struct {
    pp_chunk states[PP_FIELD_STATE_ARRAYS];
    pp_chunk (*pages)[PP_FIELD_ARRAYS - PP_FIELD_STATE_ARRAYS];
    size_t page_count;
    uint64_t first_entry; /* set by pp_field_finish */
} pp_field_block;

/* A block's chunks in one sequence: the state arrays, then page after page. */
size_t pp_block_chunks(const pp_field_block *block);
pp_chunk *pp_block_chunk(const pp_field_block *block, size_t n);
void pp_block_free(pp_field_block *block);

typedef bool pp_block_taker(void *user, size_t index, const pp_field_block *block);

typedef struct pp_field {
    int axes;
    int32_t size[PP_MAX_AXES], side[PP_MAX_AXES], blocks_along[PP_MAX_AXES];
    size_t block_states, block_count;
    pp_field_block *blocks; /* row-major */

    /* Set by pp_field_finish. */
    int width[PP_FIELD_ARRAYS];
    uint64_t entry_count;

    /* Of a field that several processes share, each has some blocks, and the others have no pages. The first
     * process can have those brought to it one by one. */
    bool is_shared;
    uint64_t number;
    bool (*fetch)(const struct pp_field *field, pp_block_taker *take, void *user, pp_fault *fault);
    void (*release)(const struct pp_field *field);
} pp_field;

/* Saving copies every chunk into the file's image, unless the field is shared. */
static inline size_t pp_field_copies(const pp_field *field) { return field->is_shared ? 1 : 2; }

/* One block before compression. Each thread fills its own. */
typedef struct {
    uint32_t *count, *offset; /* row-major over `side`, also where the block sticks out of the field */
    uint8_t *collision;
    PP_LIST(uint64_t) excess;
    PP_LIST(uint32_t) move, next;

    int axes;
    uint32_t *recent; /* offsets of sets, by hash */
    void *narrowed, *squeezed;
    struct libdeflate_compressor *compressor;
} pp_field_draft;

bool pp_field_init(pp_field *field, int axes, const int32_t *size, const int32_t *side, pp_fault *fault);
void pp_field_free(pp_field *field);

bool pp_field_draft_init(pp_field_draft *draft, const pp_field *field, pp_fault *fault);
void pp_field_draft_free(pp_field_draft *draft);

bool pp_field_reserve(pp_field_draft *draft, size_t entries, pp_fault *fault);

/* Takes back the entries from `first` on if the same ones were added lately. Returns where they are. */
uint32_t pp_field_share(pp_field_draft *draft, size_t first, uint64_t hash);

void pp_field_block_origin(const pp_field *field, size_t block, int32_t *origin);

/* Compresses the draft into a block, and clears it. Threads may store different blocks at once. */
bool pp_field_store(pp_field *field, size_t block, pp_field_draft *draft, pp_control *control,
                    pp_fault *fault);

/* Raises the field's widths to those of its chunks. */
void pp_field_measure(pp_field *field);

/* After the last block: numbers the entries and gives all chunks of an array one width. */
bool pp_field_finish(pp_field *field, pp_control *control, pp_fault *fault);

/* One state's minimal set. */
typedef struct {
    size_t count;
    uint64_t *excess, *move, *next;
} pp_field_set;

bool pp_field_read(const pp_field *field, const int32_t *state, pp_arena *arena, pp_field_set *set,
                   pp_fault *fault);

/* One of the state arrays for the whole block that holds a state, row-major over `side`. */
const uint32_t *pp_field_read_block(const pp_field *field, const int32_t *state, pp_field_array array,
                                    pp_arena *arena, pp_fault *fault);
