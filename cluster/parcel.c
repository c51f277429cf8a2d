#include "cluster/parcel.h"

void pp_pack(pp_packer *out, const void *bytes, size_t size) {
    out->failed = out->failed || !PP_APPEND(out->bytes, bytes, size, out->fault);
}

void pp_pack_number(pp_packer *out, uint64_t number) { pp_pack(out, &number, sizeof number); }

const void *pp_unpack_in_place(pp_unpacker *in, size_t size) {
    if (!(in->ok = in->ok && size <= in->left)) return NULL;
    in->at += size, in->left -= size;
    return in->at - size;
}

void pp_unpack(pp_unpacker *in, void *out, size_t size) {
    const void *bytes = pp_unpack_in_place(in, size);
    if (bytes)
        memcpy(out, bytes, size);
    else
        memset(out, 0, size);
}

uint64_t pp_unpack_number(pp_unpacker *in) {
    uint64_t number;
    pp_unpack(in, &number, sizeof number);
    return number;
}

static bool is_whole(const pp_unpacker *in, pp_fault *fault) {
    return in->ok || pp_fail(fault, PP_FAULT_SYSTEM, "a part of the sweep was cut short on its way");
}

static void pack_table(pp_packer *out, const pp_table *table) {
    pp_pack_number(out, (uint64_t)table->rows);
    pp_pack_number(out, (uint64_t)table->columns);
    pp_pack(out, table->first_run, ((size_t)table->rows + 1) * sizeof *table->first_run);
    pp_pack(out, table->runs, (size_t)table->first_run[table->rows] * sizeof *table->runs);
}

static bool unpack_table(pp_unpacker *in, pp_arena *arena, pp_table *table, pp_fault *fault) {
    table->rows = (int32_t)pp_unpack_number(in);
    table->columns = (int32_t)pp_unpack_number(in);
    if (!PP_NEW(arena, table->first_run, (size_t)table->rows + 1, fault)) return false;
    pp_unpack(in, table->first_run, ((size_t)table->rows + 1) * sizeof *table->first_run);
    if (!PP_NEW(arena, table->runs, (size_t)table->first_run[table->rows], fault)) return false;
    pp_unpack(in, table->runs, (size_t)table->first_run[table->rows] * sizeof *table->runs);
    return true;
}

void pp_pack_convoy(pp_packer *out, const pp_convoy *convoy) {
    pp_pack_number(out, (uint64_t)convoy->count);
    pp_pack_number(out, (uint64_t)convoy->link_count);
    pp_pack_number(out, convoy->weights != NULL);
    for (int m = 0; m < convoy->count; m++) {
        pp_pack_number(out, (uint64_t)convoy->tracks[m]->position_count);
        pp_pack_number(out, (uint64_t)convoy->tracks[m]->excess_unit);
        pp_pack_number(out, convoy->weights ? convoy->weights[m] : 0);
    }
    for (const pp_coupling *link = convoy->links; link < convoy->links + convoy->link_count; link++) {
        pp_pack(out, link->member, sizeof link->member);
        pack_table(out, link->conflicts);
        for (int side = 0; side < 2; side++) pack_table(out, &link->holds[side]);
    }
}

bool pp_unpack_convoy(pp_unpacker *in, pp_arena *arena, pp_convoy *convoy, pp_fault *fault) {
    pp_track *tracks;
    pp_table *conflicts;
    uint64_t *weights;
    convoy->count = (int)pp_unpack_number(in);
    convoy->link_count = (int)pp_unpack_number(in);
    if (!PP_NEW(arena, tracks, convoy->count, fault) || !PP_NEW(arena, weights, convoy->count, fault) ||
        !PP_NEW(arena, convoy->links, convoy->link_count, fault) ||
        !PP_NEW(arena, conflicts, convoy->link_count, fault))
        return false;
    convoy->weights = pp_unpack_number(in) ? weights : NULL;
    for (int m = 0; m < convoy->count; m++) {
        convoy->tracks[m] = &tracks[m];
        tracks[m].position_count = (int32_t)pp_unpack_number(in);
        tracks[m].goal = tracks[m].position_count - 1;
        tracks[m].excess_unit = (int64_t)pp_unpack_number(in);
        weights[m] = pp_unpack_number(in);
    }
    for (pp_coupling *link = convoy->links; link < convoy->links + convoy->link_count; link++) {
        pp_unpack(in, link->member, sizeof link->member);
        link->conflicts = conflicts;
        if (!unpack_table(in, arena, conflicts++, fault) ||
            !unpack_table(in, arena, &link->holds[0], fault) ||
            !unpack_table(in, arena, &link->holds[1], fault))
            return false;
    }
    return is_whole(in, fault);
}

void pp_pack_block(pp_packer *out, const pp_field_block *block) {
    pp_pack_number(out, block->page_count);
    for (size_t n = 0; n < pp_block_chunks(block); n++) {
        const pp_chunk *chunk = pp_block_chunk(block, n);
        pp_pack_number(out, (uint64_t)chunk->width << 32 | chunk->size);
        pp_pack(out, chunk->bytes, chunk->size);
    }
}

bool pp_unpack_block(pp_unpacker *in, pp_field_block *block, pp_fault *fault) {
    size_t pages = pp_unpack_number(in);
    in->ok &= pages <= in->left;
    if (!is_whole(in, fault) || !PP_ALLOC(block->pages, pages, fault)) return false;
    block->page_count = pages;
    for (size_t n = 0; n < pp_block_chunks(block); n++) {
        pp_chunk *chunk = pp_block_chunk(block, n);
        uint64_t head = pp_unpack_number(in);
        const void *bytes = pp_unpack_in_place(in, (uint32_t)head);
        if (!bytes || (uint32_t)head == 0) continue;
        *chunk = (pp_chunk){pp_alloc((uint32_t)head, 1, fault), (uint32_t)head, (int)(head >> 32)};
        if (!chunk->bytes) return false;
        memcpy(chunk->bytes, bytes, chunk->size);
    }
    return is_whole(in, fault);
}
