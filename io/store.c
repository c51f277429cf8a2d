#include "core/module.h"
#include "io/store_parts.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct pp_store {
    hid_t file;
    const char *path;
    pp_arena arena;
};

static void warm_up(void) {
    pp_h5 h5;
    pp_h5_image image = {0};
    pp_fault ignored;
    pp_h5_begin(&h5, NULL, &ignored);
    pp_h5_create_axis(&h5, pp_h5_create_file(&h5, &image), "axis", 1);
    pp_h5_end(&h5);
    free(image.bytes);
}

/* Results are never changed once they have their name, so no lock is needed, and a notebook's must not
 * matter. */
static hid_t access_without_locks(pp_h5 *h5) {
    hid_t access_list = pp_h5_own(h5, H5Pcreate(H5P_FILE_ACCESS), "the file");
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
    H5Pset_file_locking(access_list, false, true);
#endif
    return access_list;
}

static void write_blocks(pp_h5 *h5, hid_t file, const pp_solution *solution, pp_h5_room *room) {
    hid_t groups = pp_h5_open_group(h5, file, "groups");
    for (int g = 0; h5->ok && solution->fields && g < solution->front.factor_count; g++) {
        size_t mark = h5->handles.count;
        pp_write_field_blocks(h5, pp_h5_open_group(h5, groups, pp_group_name((size_t)g).text),
                              &solution->fields[g], room);
        pp_h5_release(h5, mark);
    }
}

static void put_format(pp_h5 *h5, hid_t file) { pp_h5_put_text(h5, file, "format", "paretoplan"); }

/* No process could hold the image of a shared field, so its blocks are added to the file on disk. It says
 * that it is a result only once it has them all. */
static bool add_blocks_on_disk(const pp_solution *solution, const pp_output *output, pp_fault *fault) {
    pp_h5 h5;
    pp_h5_room room = {.descriptor = fileno(output->stream)};
    hsize_t size = 0;
    if (fflush(output->stream) != 0 || ferror(output->stream))
        return true; /* closing the output reports it */
    pp_h5_begin(&h5, NULL, fault);
    hid_t access_list = access_without_locks(&h5);
    H5Pset_libver_bounds(access_list, H5F_LIBVER_V18, H5F_LIBVER_V110);
    room.file = pp_h5_own(&h5, H5Fopen(output->temporary, H5F_ACC_RDWR, access_list), "the file");
    write_blocks(&h5, room.file, solution, &room);
    put_format(&h5, room.file);
    if (h5.ok)
        pp_h5_check(&h5, H5Fflush(room.file, H5F_SCOPE_LOCAL) >= 0 && H5Fget_filesize(room.file, &size) >= 0,
                    "the file");
    bool ok = pp_h5_end(&h5);
    if (ok && ftruncate(room.descriptor, (off_t)size) != 0) room.error = errno;
    return room.error == 0
               ? ok
               : pp_fail(fault, PP_FAULT_SYSTEM, "cannot write '%s': %s", output->name, strerror(room.error));
}

static bool save(const pp_model *model, const pp_solution *solution, const pp_output *output,
                 pp_fault *fault) {
    bool goes_to_disk = false;
    for (int g = 0; solution->fields && output->temporary && g < solution->front.factor_count; g++)
        goes_to_disk |= solution->fields[g].is_shared;
    pp_h5 h5;
    pp_h5_image image = {0};
    pp_h5_begin(&h5, NULL, fault);
    hid_t file = pp_h5_create_file(&h5, &image);
    if (!goes_to_disk) put_format(&h5, file);
    pp_h5_put_integer(&h5, file, "format_version", PP_FORMAT_VERSION);
    pp_h5_put_text(&h5, file, "program_version", PP_PROGRAM_VERSION);
    pp_h5_put_number(&h5, file, "dt", model->dt);
    pp_write_sources(&h5, file, model->scene);
    pp_write_ways(&h5, file, model->scene);
    pp_write_model(&h5, file, model);
    pp_write_tables(&h5, file, model);
    pp_write_solution(&h5, file, model, solution);
    pp_write_schedule(&h5, file, solution);
    pp_write_boxes(&h5, file, solution);
    pp_write_free(&h5, file, solution);
    if (!goes_to_disk) write_blocks(&h5, file, solution, NULL);
    bool ok = pp_h5_end(&h5);
    if (ok) fwrite(image.bytes, 1, image.size, output->stream);
    free(image.bytes);
    return ok && (!goes_to_disk || add_blocks_on_disk(solution, output, fault));
}

static void close_store(pp_store *store) {
    if (!store) return;
    pp_h5 h5;
    pp_fault ignored;
    pp_h5_begin(&h5, store->path, &ignored);
    if (store->file >= 0) H5Fclose(store->file);
    pp_h5_end(&h5);
    pp_arena_free(&store->arena);
    free(store);
}

static bool open_file(pp_h5 *h5, pp_store *store) {
    struct stat status;
    if (stat(h5->path, &status) != 0 || access(h5->path, R_OK) != 0)
        return pp_fail(h5->fault, PP_FAULT_INPUT, "cannot read '%s': %s", h5->path, strerror(errno));
    if (S_ISREG(status.st_mode)) store->file = H5Fopen(h5->path, H5F_ACC_RDONLY, access_without_locks(h5));
    const char *format = store->file < 0 ? "" : pp_h5_get_text(h5, store->file, "format", &store->arena);
    if (!h5->ok && h5->fault->kind == PP_FAULT_MEMORY) return false;
    if (strcmp(format, "paretoplan") != 0)
        return pp_fail(
            h5->fault, PP_FAULT_INPUT,
            "%s is not a whole paretoplan result; make one with 'paretoplan solve SCENE -o RUN.h5'",
            h5->path);
    double version = pp_h5_get_number(h5, store->file, "format_version");
    if (version > PP_FORMAT_VERSION)
        return pp_fail(h5->fault, PP_FAULT_INPUT,
                       "%s has format version %g, and this program reads up to %d; upgrade paretoplan",
                       h5->path, version, PP_FORMAT_VERSION);
    return pp_h5_check(h5, version >= 1, "format_version");
}

static pp_store *open_store(const char *path, pp_stored_scene *scene, pp_fault *fault) {
    pp_store *store;
    if (!PP_ALLOC(store, 1, fault)) return NULL;
    store->file = H5I_INVALID_HID;
    *scene = (pp_stored_scene){0};
    pp_h5 h5;
    pp_h5_begin(&h5, path, fault);
    if ((h5.ok = (store->path = pp_arena_text(&store->arena, path, strlen(path), fault)) &&
                 open_file(&h5, store))) {
        scene->dt = pp_h5_get_number(&h5, store->file, "dt");
        pp_h5_check(&h5, scene->dt > 0 && isfinite(scene->dt), "dt");
        pp_read_sources(&h5, store->file, &store->arena, scene);
    }
    if (pp_h5_end(&h5)) return store;
    close_store(store);
    return NULL;
}

static pp_scene *read_ways(pp_store *store, const pp_scene *written, pp_fault *fault) {
    pp_h5 h5;
    pp_h5_begin(&h5, store->path, fault);
    pp_scene *scene = pp_read_ways(&h5, store->file, written);
    if (pp_h5_end(&h5)) return scene;
    pp_scene_release(scene);
    return NULL;
}

static bool load(pp_store *store, pp_model *model, pp_solution *solution, pp_fault *fault) {
    pp_h5 h5;
    pp_h5_begin(&h5, store->path, fault);
    pp_read_tables(&h5, store->file, model);
    pp_read_solution(&h5, store->file, model, solution);
    pp_read_schedule(&h5, store->file, model, solution);
    pp_read_boxes(&h5, store->file, model, solution);
    pp_read_free(&h5, store->file, model, solution);
    return pp_h5_end(&h5);
}

static hid_t open_group(pp_h5 *h5, const pp_store *store, int group, pp_fault *fault) {
    pp_h5_begin(h5, store->path, fault);
    return pp_h5_open_group(h5, pp_h5_open_group(h5, store->file, "groups"),
                            pp_group_name((size_t)group).text);
}

static bool read_set(pp_store *store, int group, int members, const int32_t *state, pp_arena *arena,
                     pp_field_set *set, pp_fault *fault) {
    pp_h5 h5;
    pp_read_field_set(&h5, open_group(&h5, store, group, fault), members, state, arena, set);
    return pp_h5_end(&h5);
}

static bool read_costs(pp_store *store, int row, int axes, pp_cost_window *window, pp_arena *arena,
                       pp_fault *fault) {
    pp_h5 h5;
    pp_h5_begin(&h5, store->path, fault);
    pp_read_cost_window(&h5, store->file, row, axes, window, arena);
    return pp_h5_end(&h5);
}

static const uint32_t *read_block(pp_store *store, int group, const char *name, int members,
                                  const int32_t *first, const int32_t *count, pp_arena *arena,
                                  pp_fault *fault) {
    pp_h5 h5;
    const uint32_t *block =
        pp_read_field_block(&h5, open_group(&h5, store, group, fault), name, members, first, count, arena);
    return pp_h5_end(&h5) ? block : NULL;
}

static bool copy(pp_store *store, FILE *out, pp_fault *fault) {
    pp_h5 h5;
    void *descriptor = NULL;
    pp_h5_begin(&h5, store->path, fault);
    pp_h5_check(&h5, H5Fget_vfd_handle(store->file, H5P_DEFAULT, &descriptor) >= 0, "the file");
    char block[1 << 15];
    for (off_t at = 0, got = 1; h5.ok && got > 0; at += got) {
        got = pread(*(int *)descriptor, block, sizeof block, at);
        if (pp_h5_check(&h5, got >= 0, "the file")) fwrite(block, 1, (size_t)got, out);
    }
    return pp_h5_end(&h5);
}

PP_MODULE_EXPORT const pp_hdf5_functions pp_hdf5_module = {
    warm_up, save, open_store, read_ways, load, read_set, read_costs, read_block, copy, close_store};
