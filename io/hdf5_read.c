#include "io/hdf5_read.h"

#include <string.h>

bool pp_h5_has(hid_t group, const char *name) {
    H5L_info_t link;
    return H5Lget_info(group, name, &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
}

hid_t pp_h5_open_group(pp_h5 *h5, hid_t parent, const char *name) {
    return pp_h5_own(
        h5, h5->ok && pp_h5_has(parent, name) ? H5Gopen2(parent, name, H5P_DEFAULT) : H5I_INVALID_HID, name);
}

size_t pp_h5_child_count(pp_h5 *h5, hid_t group) {
    H5G_info_t info;
    return pp_h5_check(h5, H5Gget_info(group, &info) >= 0, "a group") ? info.nlinks : 0;
}

static bool get_scalar(pp_h5 *h5, hid_t owner, const char *name, hid_t type, void *value) {
    size_t mark = h5->handles.count;
    hid_t attribute = pp_h5_own(h5, H5Aopen(owner, name, H5P_DEFAULT), name);
    hid_t space = pp_h5_own(h5, H5Aget_space(attribute), name);
    bool ok = pp_h5_check(
        h5, H5Sget_simple_extent_npoints(space) == 1 && H5Aread(attribute, type, value) >= 0, name);
    pp_h5_release(h5, mark);
    return ok;
}

const char *pp_h5_get_text(pp_h5 *h5, hid_t owner, const char *name, pp_arena *arena) {
    char *stored = NULL, *text = NULL;
    if (get_scalar(h5, owner, name, pp_h5_text_type(h5), &stored) && stored)
        h5->ok = (text = pp_arena_text(arena, stored, strlen(stored), h5->fault)) != NULL;
    H5free_memory(stored);
    return text ? text : "";
}

double pp_h5_get_number(pp_h5 *h5, hid_t owner, const char *name) {
    double value = 0;
    return get_scalar(h5, owner, name, H5T_NATIVE_DOUBLE, &value) ? value : 0;
}

static bool is_self_contained(hid_t creation) {
    H5D_layout_t layout = H5Pget_layout(creation);
    if (layout < 0 || layout == H5D_VIRTUAL || H5Pget_external_count(creation) != 0) return false;
    for (int k = 0; k < H5Pget_nfilters(creation); k++) {
        H5Z_filter_t filter = H5Pget_filter2(creation, (unsigned)k, NULL, NULL, NULL, 0, NULL, NULL);
        if (filter != H5Z_FILTER_DEFLATE && filter != H5Z_FILTER_SHUFFLE && filter != H5Z_FILTER_FLETCHER32)
            return false;
    }
    return true;
}

static hid_t open_array(pp_h5 *h5, hid_t group, const char *name, int rank, hsize_t *sizes) {
    hid_t array = pp_h5_own(
        h5, h5->ok && pp_h5_has(group, name) ? H5Dopen2(group, name, H5P_DEFAULT) : H5I_INVALID_HID, name);
    if (!pp_h5_check(h5, is_self_contained(pp_h5_own(h5, H5Dget_create_plist(array), name)), name))
        return H5I_INVALID_HID;
    hsize_t stored[H5S_MAX_RANK];
    bool good = H5Sget_simple_extent_dims(pp_h5_own(h5, H5Dget_space(array), name), stored, NULL) == rank;
    for (int a = 0; good && a < rank; a++) {
        if (sizes[a] == PP_H5_ANY_SIZE) sizes[a] = stored[a];
        good = sizes[a] == stored[a];
    }
    return pp_h5_check(h5, good, name) ? array : H5I_INVALID_HID;
}

static void *read_block(pp_h5 *h5, hid_t array, const char *name, hid_t type, int rank, const hsize_t *start,
                        const hsize_t *count, pp_arena *arena) {
    /* Deflate packs at most about a thousand to one, so more than that is a lie about the size. */
    const double most_ratio = 8200, least_allowed = 1 << 26;
    double values = 1;
    for (int a = 0; a < rank; a++) values *= (double)count[a];
    if (!pp_h5_check(h5, values < least_allowed || values < most_ratio * (double)H5Dget_storage_size(array),
                     name))
        return NULL;
    void *block = pp_arena_alloc(arena, (size_t)values, H5Tget_size(type), h5->fault);
    if (!(h5->ok = block != NULL) || values == 0) return block;
    hid_t in_file = pp_h5_own(h5, H5Dget_space(array), name),
          in_memory = pp_h5_own(h5, H5Screate_simple(rank, count, NULL), name);
    bool good = H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, count, NULL) >= 0 &&
                H5Dread(array, type, in_memory, in_file, H5P_DEFAULT, block) >= 0;
    return pp_h5_check(h5, good, name) ? block : NULL;
}

void *pp_h5_get_array(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank, hsize_t *sizes,
                      pp_arena *arena) {
    hid_t array = open_array(h5, group, name, rank, sizes);
    return h5->ok ? read_block(h5, array, name, type, rank, (hsize_t[H5S_MAX_RANK]){0}, sizes, arena) : NULL;
}

void *pp_h5_get_block(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank, const hsize_t *start,
                      const hsize_t *count, pp_arena *arena) {
    hsize_t sizes[H5S_MAX_RANK];
    for (int a = 0; a < rank; a++) sizes[a] = PP_H5_ANY_SIZE;
    hid_t array = open_array(h5, group, name, rank, sizes);
    for (int a = 0; h5->ok && a < rank; a++)
        pp_h5_check(h5, start[a] <= sizes[a] && count[a] <= sizes[a] - start[a], name);
    return h5->ok ? read_block(h5, array, name, type, rank, start, count, arena) : NULL;
}
