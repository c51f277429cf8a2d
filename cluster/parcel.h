/* The parts of a sweep as bytes, for another rank or for a checkpoint. They keep the machine's own byte
 * order. */
#pragma once

#include "core/field.h"
#include "dp/holds.h"

/* Starts zeroed but for `fault`. The first failure sticks. Free the items. */
typedef struct {
    PP_LIST(char) bytes;
    bool failed;
    pp_fault *fault;
} pp_packer;

void pp_pack(pp_packer *out, const void *bytes, size_t size);
void pp_pack_number(pp_packer *out, uint64_t number);

/* Reading past the end clears `ok`, and gives zeros or NULL. */
typedef struct {
    const char *at;
    size_t left;
    bool ok;
} pp_unpacker;

const void *pp_unpack_in_place(pp_unpacker *in, size_t size);
void pp_unpack(pp_unpacker *in, void *out, size_t size);
uint64_t pp_unpack_number(pp_unpacker *in);

/* Only what the sweep itself looks at. */
void pp_pack_convoy(pp_packer *out, const pp_convoy *convoy);
bool pp_unpack_convoy(pp_unpacker *in, pp_arena *arena, pp_convoy *convoy, pp_fault *fault);

void pp_pack_block(pp_packer *out, const pp_field_block *block);

/* Fills an empty block, which is to be freed even if this fails. */
bool pp_unpack_block(pp_unpacker *in, pp_field_block *block, pp_fault *fault);
