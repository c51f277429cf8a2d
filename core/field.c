#include "core/field.h"

#include <libdeflate.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "chunks are written in the machine's byte order");

enum { FASTEST_LEVEL = 1, RECENT_BITS = 13, ENTRY_ARRAYS = PP_FIELD_ARRAYS - PP_FIELD_STATE_ARRAYS };

static size_t chunk_values(const pp_field *field, int array) {
    if (array < PP_FIELD_STATE_ARRAYS) return field->block_states;
    return array == PP_FIELD_NEXT ? PP_FIELD_PAGE : (size_t)PP_FIELD_PAGE * field->axes;
}

size_t pp_block_chunks(const pp_field_block *block) {
    return PP_FIELD_STATE_ARRAYS + (block->pages ? block->page_count * ENTRY_ARRAYS : 0);
}

static int array_of_chunk(size_t n) {
    return (int)(n < PP_FIELD_STATE_ARRAYS
                     ? n
                     : PP_FIELD_STATE_ARRAYS + (n - PP_FIELD_STATE_ARRAYS) % ENTRY_ARRAYS);
}

pp_chunk *pp_block_chunk(const pp_field_block *block, size_t n) {
    if (n < PP_FIELD_STATE_ARRAYS) return (pp_chunk *)&block->states[n];
    n -= PP_FIELD_STATE_ARRAYS;
    return &block->pages[n / ENTRY_ARRAYS][n % ENTRY_ARRAYS];
}

void pp_block_free(pp_field_block *block) {
    for (size_t n = 0; n < pp_block_chunks(block); n++) free(pp_block_chunk(block, n)->bytes);
    free(block->pages);
}

bool pp_field_init(pp_field *field, int axes, const int32_t *size, const int32_t *side, pp_fault *fault) {
    *field = (pp_field){.axes = axes, .block_states = 1, .block_count = 1};
    for (int a = 0; a < axes; a++) {
        field->size[a] = size[a];
        field->side[a] = side[a];
        field->blocks_along[a] = (size[a] + side[a] - 1) / side[a];
        field->block_states *= (size_t)side[a];
        field->block_count *= (size_t)field->blocks_along[a];
    }
    return PP_ALLOC(field->blocks, field->block_count, fault);
}

void pp_field_free(pp_field *field) {
    if (field->blocks && field->release) field->release(field);
    for (size_t b = 0; field->blocks && b < field->block_count; b++) pp_block_free(&field->blocks[b]);
    free(field->blocks);
    field->blocks = NULL;
}

static size_t largest_chunk_bytes(const pp_field *field) {
    return PP_MAX(sizeof(uint32_t) * field->block_states,
                  sizeof(uint64_t) * chunk_values(field, PP_FIELD_EXCESS));
}

bool pp_field_draft_init(pp_field_draft *draft, const pp_field *field, pp_fault *fault) {
    *draft = (pp_field_draft){.axes = field->axes, .compressor = libdeflate_alloc_compressor(FASTEST_LEVEL)};
    if (!draft->compressor) return pp_fail(fault, PP_FAULT_MEMORY, "out of memory: no compressor");
    size_t bytes = largest_chunk_bytes(field);
    return PP_ALLOC(draft->recent, 1 << RECENT_BITS, fault) &&
           PP_ALLOC(draft->count, field->block_states, fault) &&
           PP_ALLOC(draft->offset, field->block_states, fault) &&
           PP_ALLOC(draft->collision, field->block_states, fault) &&
           (draft->narrowed = pp_alloc(bytes, 1, fault)) &&
           (draft->squeezed = pp_alloc(libdeflate_zlib_compress_bound(draft->compressor, bytes), 1, fault));
}

void pp_field_draft_free(pp_field_draft *draft) {
    libdeflate_free_compressor(draft->compressor);
    void *owned[] = {draft->recent,     draft->count,        draft->offset,
                     draft->collision,  draft->excess.items, draft->move.items,
                     draft->next.items, draft->narrowed,     draft->squeezed};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
    *draft = (pp_field_draft){0};
}

bool pp_field_reserve(pp_field_draft *draft, size_t entries, pp_fault *fault) {
    size_t cells = entries * (size_t)draft->axes;
    if (draft->next.count + entries >= UINT32_MAX)
        return pp_fail(fault, PP_FAULT_MEMORY,
                       "one block of the field has over 2^32 entries; use a larger dt");
    return PP_RESERVE(draft->excess, cells, fault) && PP_RESERVE(draft->move, cells, fault) &&
           PP_RESERVE(draft->next, entries, fault);
}

#define REPEATS(list, earlier, later, count)                                                                 \
    (memcmp((list).items + (earlier), (list).items + (later), (count) * sizeof *(list).items) == 0)

uint32_t pp_field_share(pp_field_draft *draft, size_t first, uint64_t hash) {
    uint32_t *recent = &draft->recent[hash >> (64 - RECENT_BITS)];
    size_t axes = (size_t)draft->axes, known = *recent, count = draft->next.count - first;
    if (known + count > first || !REPEATS(draft->excess, known * axes, first * axes, count * axes) ||
        !REPEATS(draft->move, known * axes, first * axes, count * axes) ||
        !REPEATS(draft->next, known, first, count))
        return *recent = (uint32_t)first;
    draft->next.count = first;
    draft->excess.count = draft->move.count = first * axes;
    return (uint32_t)known;
}

void pp_field_block_origin(const pp_field *field, size_t block, int32_t *origin) {
    for (int a = field->axes - 1; a >= 0; block /= (size_t)field->blocks_along[a--])
        origin[a] = (int32_t)(block % (size_t)field->blocks_along[a]) * field->side[a];
}

/* What turns values into a chunk. */
typedef struct {
    pp_field_draft *draft;
    size_t copies;
    pp_control *control;
    pp_fault *fault;
} press;

static bool squeeze(const press *with, const void *values, size_t count, int width, pp_chunk *chunk) {
    pp_field_draft *draft = with->draft;
    size_t bytes = count * (size_t)width, room = libdeflate_zlib_compress_bound(draft->compressor, bytes);
    size_t size = libdeflate_zlib_compress(draft->compressor, values, bytes, draft->squeezed, room);

    if (!pp_control_charge(with->control, with->copies * size, with->fault)) return false;
    free(chunk->bytes);
    *chunk = (pp_chunk){pp_alloc(size, 1, with->fault), (uint32_t)size, width};
    if (chunk->bytes) memcpy(chunk->bytes, draft->squeezed, size);
    return chunk->bytes != NULL;
}

/* Stores the values in the narrowest type that holds them, but no narrower than `width`. */
static bool pack(const press *with, const uint32_t *values, size_t count, int width, pp_chunk *chunk) {
    uint32_t bits = 0;
    for (size_t k = 0; k < count; k++) bits |= values[k];
    if (bits == 0) return true;
    if (bits > UINT16_MAX || width == 4) return squeeze(with, values, count, 4, chunk);
    if (bits > UINT8_MAX || width == 2) {
        uint16_t *narrowed = with->draft->narrowed;
        for (size_t k = 0; k < count; k++) narrowed[k] = (uint16_t)values[k];
        return squeeze(with, narrowed, count, 2, chunk);
    }
    uint8_t *narrowed = with->draft->narrowed;
    for (size_t k = 0; k < count; k++) narrowed[k] = (uint8_t)values[k];
    return squeeze(with, narrowed, count, 1, chunk);
}

/* The same for wide values, which it overwrites. */
static bool pack_wide(const press *with, uint64_t *values, size_t count, int width, pp_chunk *chunk) {
    uint64_t bits = 0;
    for (size_t k = 0; k < count; k++) bits |= values[k];
    if (bits > UINT32_MAX || width == 8) return squeeze(with, values, count, 8, chunk);
    for (size_t k = 0; k < count; k++) memmove((uint32_t *)values + k, values + k, sizeof(uint32_t));
    return pack(with, (const uint32_t *)values, count, width, chunk);
}

static bool pad_to_whole_pages(pp_field_draft *draft, int axes, pp_fault *fault) {
    size_t entries = (PP_FIELD_PAGE - draft->next.count % PP_FIELD_PAGE) % PP_FIELD_PAGE,
           cells = entries * axes;
    if (entries == 0) return true;
    if (!pp_field_reserve(draft, entries, fault)) return false;
    memset(draft->excess.items + draft->excess.count, 0, cells * sizeof(uint64_t));
    memset(draft->move.items + draft->move.count, 0, cells * sizeof(uint32_t));
    memset(draft->next.items + draft->next.count, 0, entries * sizeof(uint32_t));
    draft->next.count += entries;
    return true;
}

bool pp_field_store(pp_field *field, size_t block, pp_field_draft *draft, pp_control *control,
                    pp_fault *fault) {
    const press with = {draft, pp_field_copies(field), control, fault};
    pp_field_block *stored = &field->blocks[block];
    size_t states = field->block_states;
    if (!pad_to_whole_pages(draft, field->axes, fault) ||
        !PP_ALLOC(stored->pages, draft->next.count / PP_FIELD_PAGE, fault))
        return false;
    stored->page_count = draft->next.count / PP_FIELD_PAGE;
    draft->excess.count = draft->move.count = draft->next.count = 0;

    for (size_t page = 0, cells = chunk_values(field, PP_FIELD_EXCESS); page < stored->page_count; page++)
        if (!pack_wide(&with, draft->excess.items + page * cells, cells, 1, &stored->pages[page][0]) ||
            !pack(&with, draft->move.items + page * cells, cells, 1, &stored->pages[page][1]) ||
            !pack(&with, draft->next.items + page * PP_FIELD_PAGE, PP_FIELD_PAGE, 1, &stored->pages[page][2]))
            return false;
    if (memchr(draft->collision, 1, states) &&
        !squeeze(&with, draft->collision, states, 1, &stored->states[PP_FIELD_COLLISION]))
        return false;
    bool ok = pack(&with, draft->count, states, 1, &stored->states[PP_FIELD_COUNT]) &&
              pack(&with, draft->offset, states, 2, &stored->states[PP_FIELD_OFFSET]);
    memset(draft->count, 0, states * sizeof(uint32_t));
    memset(draft->offset, 0, states * sizeof(uint32_t));
    memset(draft->collision, 0, states);
    memset(draft->recent, 0, sizeof(uint32_t) << RECENT_BITS);
    return ok;
}

/* Returns the chunk's values, to be freed. */
static uint64_t *unpack(const pp_chunk *chunk, size_t count, pp_fault *fault) {
    uint64_t *values;
    if (!PP_ALLOC(values, count, fault) || !chunk->bytes) return values;
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    bool ok = decompressor && libdeflate_zlib_decompress(decompressor, chunk->bytes, chunk->size, values,
                                                         count * chunk->width, NULL) == LIBDEFLATE_SUCCESS;
    libdeflate_free_decompressor(decompressor);
    if (!ok) {
        free(values);
        pp_fault_set(fault, PP_FAULT_MEMORY, "out of memory: no decompressor");
        return NULL;
    }
    const uint8_t *bytes = (const uint8_t *)values;
    for (size_t k = count, width = (size_t)chunk->width; k-- > 0;) {
        uint64_t value = 0;
        for (size_t byte = width; byte-- > 0;) value = value << 8 | bytes[k * width + byte];
        values[k] = value;
    }
    return values;
}

typedef struct {
    pp_field *field;
    pp_field_draft *drafts; /* by worker, made on first use */
} widening;

static bool widen_block(void *job, const pp_task *task) {
    const widening *work = job;
    pp_field *field = work->field;
    const press with = {&work->drafts[task->worker], pp_field_copies(field), task->control, task->fault};
    pp_field_block *block = &field->blocks[task->index];
    for (size_t n = 0; n < pp_block_chunks(block); n++) {
        int array = array_of_chunk(n);
        pp_chunk *chunk = pp_block_chunk(block, n);
        if (!chunk->bytes || chunk->width == field->width[array]) continue;
        if (!with.draft->compressor && !pp_field_draft_init(with.draft, field, task->fault)) return false;
        uint64_t *values = unpack(chunk, chunk_values(field, array), task->fault);
        pp_control_refund(task->control, with.copies * chunk->size);
        bool ok = values && pack_wide(&with, values, chunk_values(field, array), field->width[array], chunk);
        free(values);
        if (!ok) return false;
    }
    return true;
}

void pp_field_measure(pp_field *field) {
    for (int array = 0; array < PP_FIELD_ARRAYS; array++)
        field->width[array] = PP_MAX(field->width[array], 1);
    for (const pp_field_block *block = field->blocks; block < field->blocks + field->block_count; block++)
        for (size_t n = 0; n < pp_block_chunks(block); n++)
            field->width[array_of_chunk(n)] =
                PP_MAX(field->width[array_of_chunk(n)], pp_block_chunk(block, n)->width);
}

bool pp_field_finish(pp_field *field, pp_control *control, pp_fault *fault) {
    pp_field_measure(field);
    for (pp_field_block *block = field->blocks; block < field->blocks + field->block_count; block++) {
        block->first_entry = field->entry_count;
        field->entry_count += block->page_count * PP_FIELD_PAGE;
    }
    widening work = {.field = field};
    if (!PP_ALLOC(work.drafts, control->threads, fault)) return false;
    bool ok = pp_parallel_for(control, "packing the field", field->block_count, widen_block, &work, fault);
    for (int k = 0; k < control->threads; k++) pp_field_draft_free(&work.drafts[k]);
    free(work.drafts);
    return ok;
}

/* Reads `count` values of an array from the block's `first` on, across pages. */
static bool read_values(const pp_field *field, const pp_field_block *block, int array, size_t first,
                        size_t count, uint64_t *out, pp_fault *fault) {
    size_t each = chunk_values(field, array);
    for (size_t taken; count > 0; first += taken, out += taken, count -= taken) {
        const pp_chunk *chunk = array < PP_FIELD_STATE_ARRAYS
                                    ? &block->states[array]
                                    : &block->pages[first / each][array - PP_FIELD_STATE_ARRAYS];
        uint64_t *values = unpack(chunk, each, fault);
        if (!values) return false;
        taken = PP_MIN(count, each - first % each);
        memcpy(out, values + first % each, taken * sizeof *out);
        free(values);
    }
    return true;
}

static const pp_field_block *block_of(const pp_field *field, const int32_t *state) {
    size_t index = 0;
    for (int a = 0; a < field->axes; a++)
        index = index * (size_t)field->blocks_along[a] + (size_t)(state[a] / field->side[a]);
    return &field->blocks[index];
}

const uint32_t *pp_field_read_block(const pp_field *field, const int32_t *state, pp_field_array array,
                                    pp_arena *arena, pp_fault *fault) {
    uint32_t *narrow;
    uint64_t *values;
    if (!PP_NEW(arena, narrow, field->block_states, fault) ||
        !(values = unpack(&block_of(field, state)->states[array], field->block_states, fault)))
        return NULL;
    for (size_t k = 0; k < field->block_states; k++) narrow[k] = (uint32_t)values[k];
    free(values);
    return narrow;
}

bool pp_field_read(const pp_field *field, const int32_t *state, pp_arena *arena, pp_field_set *set,
                   pp_fault *fault) {
    size_t inside = 0, axes = (size_t)field->axes;
    for (size_t a = 0; a < axes; a++)
        inside = inside * (size_t)field->side[a] + (size_t)(state[a] % field->side[a]);
    const pp_field_block *block = block_of(field, state);
    uint64_t count, offset;
    if (!read_values(field, block, PP_FIELD_COUNT, inside, 1, &count, fault) ||
        !read_values(field, block, PP_FIELD_OFFSET, inside, 1, &offset, fault))
        return false;
    set->count = count;
    return PP_NEW(arena, set->excess, count * axes, fault) && PP_NEW(arena, set->move, count * axes, fault) &&
           PP_NEW(arena, set->next, count, fault) &&
           read_values(field, block, PP_FIELD_EXCESS, offset * axes, count * axes, set->excess, fault) &&
           read_values(field, block, PP_FIELD_MOVE, offset * axes, count * axes, set->move, fault) &&
           read_values(field, block, PP_FIELD_NEXT, offset, count, set->next, fault);
}
