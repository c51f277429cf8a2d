#include "cluster/records.h"

static bool hand_over(pp_packer *out, pp_record_sink *sink, void *user) {
    size_t size = out->bytes.count;
    out->bytes.count = 0;
    return !out->failed && sink(user, out->bytes.items, size, out->fault);
}

bool pp_dump_records(pp_sweeper *run, pp_record_sink *sink, void *user, pp_fault *fault) {
    pp_packer out = {.fault = fault};
    bool ok = true;
    for (size_t tile = 0; ok && tile < run->tiles; tile++) {
        if (run->states[tile] == PP_TILE_SWEPT) {
            pp_pack(&out, &(pp_record_head){PP_RECORD_TILE, tile}, sizeof(pp_record_head));
            if (run->field) pp_pack_block(&out, &run->field->blocks[pp_block_of_tile(run, tile)]);
            ok = hand_over(&out, sink, user);
            run->states[tile] = PP_TILE_SAVED;
        }
        for (int axis = 0; ok && axis < run->tiling.axes; axis++) {
            const pp_face *face = run->faces[tile * run->tiling.axes + axis];
            if (!face) continue;
            pp_pack(&out, &(pp_record_head){PP_RECORD_FACE, tile}, sizeof(pp_record_head));
            pp_pack(&out, face, face->bytes);
            ok = hand_over(&out, sink, user);
        }
    }
    free(out.bytes.items);
    return ok;
}

static bool restore_face(pp_sweeper *run, size_t tile, pp_unpacker *in, pp_fault *fault) {
    size_t size = in->left;
    pp_face *face = pp_alloc(PP_MAX(size, sizeof *face), 1, fault);
    if (!face) return false;
    pp_unpack(in, face, size);
    if (face->bytes == size && face->box / (size_t)run->tiling.axes == tile && !run->faces[face->box]) {
        pp_sweeper_deliver(run, face);
        return true;
    }
    free(face);
    return pp_fail(fault, PP_FAULT_INPUT, "the checkpoint has a face that fits no tile; remove it");
}

bool pp_restore_record(pp_sweeper *run, const void *record, size_t size, pp_fault *fault) {
    const pp_record_head head = pp_head_of(record, size);
    pp_unpacker in = {record, size, true};
    pp_unpack_in_place(&in, sizeof head);
    if (head.tile >= run->tiles || run->states[head.tile] != PP_TILE_DUE)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "the checkpoint names a tile twice, or one that is not there; remove it");
    if (head.kind == PP_RECORD_FACE) return restore_face(run, head.tile, &in, fault);
    run->states[head.tile] = PP_TILE_SAVED;

    return !run->field ||
           (pp_unpack_block(&in, &run->field->blocks[pp_block_of_tile(run, head.tile)], fault) &&
            pp_control_charge(run->control, pp_field_copies(run->field) * size, fault));
}
