#include "io/store_parts.h"

#include <fcntl.h>

static const char *const array_names[PP_FIELD_ARRAYS] = {"count",  "collision", "offset",
                                                         "excess", "move",      "next"};

static hid_t unsigned_type(int width) {
    return width == 1   ? H5T_STD_U8LE
           : width == 2 ? H5T_STD_U16LE
           : width == 4 ? H5T_STD_U32LE
                        : H5T_STD_U64LE;
}

/* The solver's threads have compressed the chunks already. One that is left out reads as zeros. */
static void write_chunk(pp_h5 *h5, hid_t array, const hsize_t *origin, const pp_chunk *chunk) {
    if (h5->ok && chunk->bytes)
        pp_h5_check(h5, H5Dwrite_chunk(array, H5P_DEFAULT, 0, origin, chunk->size, chunk->bytes) >= 0,
                    "field");
}

typedef struct {
    pp_h5 *h5;
    const pp_field *field;
    hid_t arrays[PP_FIELD_ARRAYS];
    pp_h5_room *room; /* NULL in memory */
} block_writer;

/* HDF5 does not recover from a full disk, so the room for what it may write next is taken first. */
static bool make_room(const block_writer *writer, const pp_field_block *block) {
    const hsize_t bytes_for_index = 4096, stride = 4 << 20;
    pp_h5_room *room = writer->room;
    hsize_t needed = 0;
    if (!room || !pp_h5_check(writer->h5, H5Fget_filesize(room->file, &needed) >= 0, "field"))
        return writer->h5->ok;
    for (size_t n = 0; n < pp_block_chunks(block); n++)
        needed += pp_block_chunk(block, n)->size + bytes_for_index;
    if (needed + stride / 4 <= room->reserved) return true;
    if ((room->error = posix_fallocate(room->descriptor, (off_t)room->reserved,
                                       (off_t)(needed + stride - room->reserved))) != 0)
        return writer->h5->ok = false;
    room->reserved = needed + stride;
    return true;
}

static bool write_block(void *user, size_t index, const pp_field_block *block) {
    const block_writer *writer = user;
    const pp_field *field = writer->field;
    hsize_t origin[PP_MAX_AXES];
    int32_t corner[PP_MAX_AXES];
    if (!make_room(writer, block)) return false;
    pp_field_block_origin(field, index, corner);
    for (int a = 0; a < field->axes; a++) origin[a] = (hsize_t)corner[a];
    for (int k = 0; k < PP_FIELD_STATE_ARRAYS; k++)
        write_chunk(writer->h5, writer->arrays[k], origin, &block->states[k]);
    for (size_t page = 0; page < block->page_count; page++)
        for (int k = PP_FIELD_STATE_ARRAYS; k < PP_FIELD_ARRAYS; k++)
            write_chunk(writer->h5, writer->arrays[k],
                        (hsize_t[]){field->blocks[index].first_entry + page * PP_FIELD_PAGE, 0},
                        &block->pages[page][k - PP_FIELD_STATE_ARRAYS]);
    return writer->h5->ok;
}

void pp_write_field_blocks(pp_h5 *h5, hid_t group, const pp_field *field, pp_h5_room *room) {
    block_writer writer = {h5, field, {0}, room};
    group = pp_h5_open_group(h5, group, "field");
    for (int k = 0; h5->ok && k < PP_FIELD_ARRAYS; k++)
        writer.arrays[k] = pp_h5_own(h5, H5Dopen2(group, array_names[k], H5P_DEFAULT), array_names[k]);
    for (size_t b = 0; h5->ok && b < field->block_count; b++)
        if (field->blocks[b].pages) write_block(&writer, b, &field->blocks[b]);
    if (h5->ok && field->fetch && !field->fetch(field, write_block, &writer, h5->fault)) h5->ok = false;
}

static pp_h5_axis robot_axis(pp_h5 *h5, hid_t group, const char *kind, int robot, int32_t size) {
    char name[32];
    pp_format(name, sizeof name, "%s_%d", kind, robot);
    return pp_h5_create_axis(h5, group, name, (size_t)size);
}

void pp_write_field(pp_h5 *h5, hid_t group, const pp_factor *factor, const pp_field *field) {
    group = pp_h5_create_group(h5, group, "field");
    pp_h5_axis by_state[PP_MAX_AXES], by_block[PP_MAX_AXES];
    hsize_t sides[PP_MAX_AXES];
    for (int a = 0; a < field->axes; a++) {
        by_state[a] = robot_axis(h5, group, "position", factor->robots[a], field->size[a]);
        by_block[a] = robot_axis(h5, group, "block", factor->robots[a], field->blocks_along[a]);
        sides[a] = (hsize_t)field->side[a];
    }
    const pp_h5_axis by_entry[] = {
        pp_h5_create_axis(h5, group, "entry", PP_MAX(field->entry_count, PP_FIELD_PAGE)),
        pp_h5_create_axis(h5, group, "robot", (size_t)field->axes)};
    const hsize_t page[] = {PP_FIELD_PAGE, (hsize_t)field->axes};
    for (int k = 0; k < PP_FIELD_ARRAYS; k++) {
        hid_t type = unsigned_type(field->width[k]);
        if (k < PP_FIELD_STATE_ARRAYS)
            pp_h5_create_array(h5, group, array_names[k], type, field->axes, by_state, sides);
        else
            pp_h5_create_array(h5, group, array_names[k], type, k == PP_FIELD_NEXT ? 1 : 2, by_entry, page);
    }
    uint64_t *first;
    if (!h5->ok || !(h5->ok = PP_ALLOC(first, field->block_count, h5->fault))) return;
    for (size_t b = 0; b < field->block_count; b++) first[b] = field->blocks[b].first_entry;
    pp_h5_put_array(h5, group, "first_entry", H5T_NATIVE_UINT64, field->axes, by_block, first);
    pp_h5_put_array(h5, group, "block_shape", H5T_NATIVE_INT32, 1, &by_entry[1], field->side);
    free(first);
}

static hid_t open_field(pp_h5 *h5, hid_t group, int members) {
    if (h5->ok && !pp_h5_has(group, "field"))
        h5->ok = pp_fail(
            h5->fault, PP_FAULT_INPUT,
            "%s holds no field; solve with --method sweep, without --no-field, and not for a sum", h5->path);
    pp_h5_check(h5, members <= PP_MAX_AXES, "field");
    return pp_h5_open_group(h5, group, "field");
}

const uint32_t *pp_read_field_block(pp_h5 *h5, hid_t group, const char *name, int members,
                                    const int32_t *first, const int32_t *count, pp_arena *arena) {
    hsize_t start[PP_MAX_AXES], sizes[PP_MAX_AXES];
    group = open_field(h5, group, members);
    for (int a = 0; h5->ok && a < members; a++) start[a] = (hsize_t)first[a], sizes[a] = (hsize_t)count[a];
    return h5->ok ? pp_h5_get_block(h5, group, name, H5T_NATIVE_UINT32, members, start, sizes, arena) : NULL;
}

void pp_read_field_set(pp_h5 *h5, hid_t group, int members, const int32_t *state, pp_arena *arena,
                       pp_field_set *set) {
    group = open_field(h5, group, members);
    const uint32_t *sides =
        pp_h5_get_array(h5, group, "block_shape", H5T_NATIVE_UINT32, 1, &(hsize_t){members}, arena);
    hsize_t at[PP_MAX_AXES], block[PP_MAX_AXES], one[PP_MAX_AXES];
    for (int a = 0; h5->ok && a < members; a++) {
        pp_h5_check(h5, sides[a] > 0, "block_shape");
        at[a] = (hsize_t)state[a];
        block[a] = at[a] / PP_MAX(sides[a], 1);
        one[a] = 1;
    }
    const uint32_t *count =
        pp_h5_get_block(h5, group, array_names[PP_FIELD_COUNT], H5T_NATIVE_UINT32, members, at, one, arena);
    const uint32_t *offset =
        pp_h5_get_block(h5, group, array_names[PP_FIELD_OFFSET], H5T_NATIVE_UINT32, members, at, one, arena);
    const uint64_t *first =
        pp_h5_get_block(h5, group, "first_entry", H5T_NATIVE_UINT64, members, block, one, arena);
    if (!h5->ok) return;
    *set = (pp_field_set){.count = *count};
    const hsize_t start[] = {*count > 0 ? *first + *offset : 0, 0}, sizes[] = {*count, (hsize_t)members};
    set->excess =
        pp_h5_get_block(h5, group, array_names[PP_FIELD_EXCESS], H5T_NATIVE_UINT64, 2, start, sizes, arena);
    set->move =
        pp_h5_get_block(h5, group, array_names[PP_FIELD_MOVE], H5T_NATIVE_UINT64, 2, start, sizes, arena);
    set->next =
        pp_h5_get_block(h5, group, array_names[PP_FIELD_NEXT], H5T_NATIVE_UINT64, 1, start, sizes, arena);
}
