#include "io/hdf5_write.h"

#include "core/format.h"

#include <hdf5_hl.h>

/* A large image soon gets a mapping of its own, which grows in place. In the heap it would leave copies
 * behind. */
static void *resize_image(void *bytes, size_t size, H5FD_file_image_op_t operation, void *user) {
    const size_t small = 1 << 20, mapped = 48 << 20;
    (void)bytes, (void)operation;
    pp_h5_image *image = user;
    pp_fault ignored; /* HDF5 reports the NULL */
    if (size > image->room)
        image->bytes =
            pp_grow(image->bytes, &image->room, size > small ? PP_MAX(size, mapped) : size, 1, &ignored);
    if (size > image->room) return NULL;
    image->size = size;
    return image->bytes;
}

static herr_t keep_image(void *bytes, H5FD_file_image_op_t operation, void *user) {
    (void)bytes, (void)operation, (void)user;
    return 0;
}

static void *share_user(void *user) { return user; }

static herr_t keep_user(void *user) {
    (void)user;
    return 0;
}

/* Without time stamps, equal results are equal bytes. */
static hid_t creation_list(pp_h5 *h5, hid_t kind) {
    hid_t list = pp_h5_own(h5, H5Pcreate(kind), "properties");
    pp_h5_check(h5, H5Pset_obj_track_times(list, false) >= 0, "properties");
    return list;
}

hid_t pp_h5_create_file(pp_h5 *h5, pp_h5_image *image) {
    H5FD_file_image_callbacks_t callbacks = {.image_realloc = resize_image,
                                             .image_free = keep_image,
                                             .udata_copy = share_user,
                                             .udata_free = keep_user,
                                             .udata = image};
    hid_t access = pp_h5_own(h5, H5Pcreate(H5P_FILE_ACCESS), "the file");
    pp_h5_check(h5,
                H5Pset_fapl_core(access, 512, false) >= 0 &&
                    H5Pset_file_image_callbacks(access, &callbacks) >= 0 &&
                    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V110) >= 0,
                "the file");
    hid_t creation = creation_list(h5, H5P_FILE_CREATE);
    /* The driver looks on disk for the name, so it gets one that cannot exist. */
    return h5->ok ? pp_h5_own(h5, H5Fcreate("/dev/null/result", H5F_ACC_TRUNC, creation, access), "the file")
                  : H5I_INVALID_HID;
}

hid_t pp_h5_create_group(pp_h5 *h5, hid_t parent, const char *name) {
    return pp_h5_own(
        h5, H5Gcreate2(parent, name, H5P_DEFAULT, creation_list(h5, H5P_GROUP_CREATE), H5P_DEFAULT), name);
}

/* A NULL count makes a scalar. */
static void put_attribute(pp_h5 *h5, hid_t owner, const char *name, hid_t type, const hsize_t *count,
                          const void *values) {
    size_t mark = h5->handles.count;
    hid_t space = pp_h5_own(h5, count ? H5Screate_simple(1, count, NULL) : H5Screate(H5S_SCALAR), name);
    hid_t attribute = pp_h5_own(h5, H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT), name);
    pp_h5_check(h5, H5Awrite(attribute, type, values) >= 0, name);
    pp_h5_release(h5, mark);
}

void pp_h5_put_text(pp_h5 *h5, hid_t owner, const char *name, const char *text) {
    put_attribute(h5, owner, name, pp_h5_text_type(h5), NULL, &text);
}

void pp_h5_put_texts(pp_h5 *h5, hid_t owner, const char *name, const char *const *texts, size_t count) {
    put_attribute(h5, owner, name, pp_h5_text_type(h5), &(hsize_t){count}, texts);
}

void pp_h5_put_number(pp_h5 *h5, hid_t owner, const char *name, double value) {
    put_attribute(h5, owner, name, H5T_NATIVE_DOUBLE, NULL, &value);
}

void pp_h5_put_numbers(pp_h5 *h5, hid_t owner, const char *name, const double *values, size_t count) {
    put_attribute(h5, owner, name, H5T_NATIVE_DOUBLE, &(hsize_t){count}, values);
}

void pp_h5_put_integer(pp_h5 *h5, hid_t owner, const char *name, int64_t value) {
    put_attribute(h5, owner, name, H5T_NATIVE_INT64, NULL, &value);
}

static hid_t create_dataset(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank,
                            const pp_h5_axis *axes, hid_t creation) {
    hsize_t sizes[H5S_MAX_RANK];
    for (int a = 0; a < rank; a++) sizes[a] = axes[a].size;
    hid_t space = pp_h5_own(h5, H5Screate_simple(rank, sizes, NULL), name);
    return pp_h5_own(h5, H5Dcreate2(group, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT), name);
}

pp_h5_axis pp_h5_create_axis(pp_h5 *h5, hid_t group, const char *name, size_t size) {
    pp_h5_axis axis = {.size = size};
    char label[96];
    pp_format(label, sizeof label, "This is a netCDF dimension but not a netCDF variable.%10zu", size);
    axis.scale =
        create_dataset(h5, group, name, H5T_IEEE_F32BE, 1, &axis, creation_list(h5, H5P_DATASET_CREATE));
    if (h5->ok) pp_h5_check(h5, H5DSset_scale(axis.scale, label) >= 0, name);
    return axis;
}

pp_h5_axis pp_h5_put_coordinates(pp_h5 *h5, hid_t group, const char *name, const double *values,
                                 size_t size) {
    pp_h5_axis axis = {.size = size};
    axis.scale =
        create_dataset(h5, group, name, H5T_NATIVE_DOUBLE, 1, &axis, creation_list(h5, H5P_DATASET_CREATE));
    if (h5->ok)
        pp_h5_check(h5,
                    H5Dwrite(axis.scale, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0 &&
                        H5DSset_scale(axis.scale, name) >= 0,
                    name);
    return axis;
}

static hid_t create_array(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank,
                          const pp_h5_axis *axes, const hsize_t *chunk, bool shuffle) {
    hid_t creation = creation_list(h5, H5P_DATASET_CREATE);
    if (chunk)
        pp_h5_check(h5,
                    H5Pset_chunk(creation, rank, chunk) >= 0 && (!shuffle || H5Pset_shuffle(creation) >= 0) &&
                        H5Pset_deflate(creation, 1) >= 0,
                    name);
    hid_t array = create_dataset(h5, group, name, type, rank, axes, creation);
    for (int a = 0; h5->ok && a < rank; a++)
        pp_h5_check(h5, H5DSattach_scale(array, axes[a].scale, (unsigned)a) >= 0, name);
    return array;
}

hid_t pp_h5_create_array(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank,
                         const pp_h5_axis *axes, const hsize_t *chunk) {
    return create_array(h5, group, name, type, rank, axes, chunk, false);
}

hid_t pp_h5_create_shuffled_array(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank,
                                  const pp_h5_axis *axes, const hsize_t *chunk) {
    return create_array(h5, group, name, type, rank, axes, chunk, true);
}

hid_t pp_h5_put_array(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank, const pp_h5_axis *axes,
                      const void *values) {
    const hsize_t plain_values = 2048, chunk_values = 65536;
    hsize_t chunk[H5S_MAX_RANK], row = 1;
    for (int a = 1; a < rank; a++) row *= chunk[a] = axes[a].size;
    hsize_t count = row * axes[0].size;
    chunk[0] = PP_MIN(axes[0].size, chunk_values / PP_MAX(row, 1) + 1);
    hid_t array = create_array(h5, group, name, type, rank, axes, count > plain_values ? chunk : NULL, true);
    if (h5->ok && count > 0)
        pp_h5_check(h5, H5Dwrite(array, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0, name);
    return array;
}
