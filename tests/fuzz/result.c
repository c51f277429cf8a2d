/* An input is a byte for the file, a byte for what to do with it, and then edits. */
#include "tests/fuzz/fuzz.h"

#include "api/paretoplan.h"
#include "core/format.h"
#include "io/text.h"

#include <glob.h>
#include <hdf5.h>
#include <limits.h>

typedef struct {
    uint16_t item, element;
    uint8_t kind, value;
} edit;

/* A dataset or a group, or one of its attributes. */
typedef struct {
    char object[100], attribute[40];
} item;

typedef struct {
    pp_source file;
    PP_LIST(item) items;
} fixture;

static PP_LIST(fixture) fixtures;
static pp_arena arena;
static pp_fault fault;

static herr_t list_attribute(hid_t object, const char *name, const H5A_info_t *info, void *user) {
    (void)info;
    item found = {0};
    H5Iget_name(object, found.object, sizeof found.object);
    pp_format(found.attribute, sizeof found.attribute, "%s", name);
    return name[0] >= 'a' && !PP_PUSH(((fixture *)user)->items, found, &fault)
               ? -1
               : 0; /* the others are netCDF's */
}

static herr_t list_object(hid_t file, const char *name, const H5L_info_t *info, void *user) {
    (void)info;
    item found = {0};
    pp_format(found.object, sizeof found.object, "%s", name);
    if (H5Aexists_by_name(file, name, "CLASS", H5P_DEFAULT) > 0) return 0; /* only a dimension */
    H5Aiterate_by_name(file, name, H5_INDEX_NAME, H5_ITER_INC, NULL, list_attribute, user, H5P_DEFAULT);
    return PP_PUSH(((fixture *)user)->items, found, &fault) ? 0 : -1;
}

static void load_fixtures(void) {
    glob_t paths;
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    if (glob(PP_FIXTURES "/*/*.h5", 0, NULL, &paths) != 0) return;
    for (size_t k = 0; k < paths.gl_pathc; k++) {
        fixture next = {0};
        hid_t file = H5Fopen(paths.gl_pathv[k], H5F_ACC_RDONLY, H5P_DEFAULT);
        if (H5Aiterate2(file, H5_INDEX_NAME, H5_ITER_INC, NULL, list_attribute, &next) < 0 ||
            H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, list_object, &next) < 0 || H5Fclose(file) < 0 ||
            !pp_bytes_load(paths.gl_pathv[k], NULL, &arena, &next.file, &fault) ||
            !PP_PUSH(fixtures, next, &fault))
            abort();
    }
    globfree(&paths);
}

static double changed(double old, edit change) {
    static const double odd[] = {0,   -1,      NAN,     INFINITY, -INFINITY, 1e300, -1e300, 1e-300,
                                 1e9, INT_MAX, INT_MIN, UINT_MAX, 1e19,      65536, 1e-7,   1e5};
    return change.kind % 8 == 0   ? odd[change.value % PP_COUNT_OF(odd)]
           : change.kind % 8 == 1 ? change.value
                                  : old + (int8_t)change.value / 4.0;
}

static void edit_text(hid_t attribute, hid_t type, edit change) {
    static const char *const words[] = {
        "",           "sweep",   "search", "boxes",    "free-space", "start-times", "time-scaling", "optimal",
        "infeasible", "unknown", "sum",    "weighted", "chebyshev",  "paths",       "roadmap",      "zones"};
    char *text = NULL;
    if (H5Aread(attribute, type, &text) < 0 || !text) return;
    if (*text) text[change.element % strlen(text)] = (char)change.value;
    H5Awrite(attribute, type,
             change.kind % 2 ? (const void *)&text : &words[change.value % PP_COUNT_OF(words)]);
    H5free_memory(text);
}

static void edit_attribute(hid_t object, const char *name, edit change) {
    double values[16];
    hid_t attribute = H5Aopen(object, name, H5P_DEFAULT), type = H5Aget_type(attribute),
          space = H5Aget_space(attribute);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    if (count == 1 && H5Tis_variable_str(type) > 0) edit_text(attribute, type, change);
    if (count > 0 && count <= (hssize_t)PP_COUNT_OF(values) &&
        H5Aread(attribute, H5T_NATIVE_DOUBLE, values) >= 0) {
        values[change.element % count] = changed(values[change.element % count], change);
        H5Awrite(attribute, H5T_NATIVE_DOUBLE, values);
    }
    H5Sclose(space), H5Tclose(type), H5Aclose(attribute);
}

/* It is written anew, as doubles, and perhaps with another size. */
static void edit_dataset(hid_t file, hid_t dataset, const char *name, edit change) {
    hsize_t sizes[H5S_MAX_RANK];
    hid_t space = H5Dget_space(dataset);
    const int rank = H5Sget_simple_extent_dims(space, sizes, NULL);
    const size_t count = rank > 0 ? (size_t)H5Sget_simple_extent_npoints(space) : 0;
    double *values = calloc(2 * count + 1, sizeof *values);
    if (values && count > 0 &&
        H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0) {
        if (change.kind % 8 == 6)
            sizes[change.element % rank] = change.value % (2 * sizes[change.element % rank] + 1);
        else
            values[change.element % count] = changed(values[change.element % count], change);
        H5Ldelete(file, name, H5P_DEFAULT);
        H5Sset_extent_simple(space, rank, sizes, NULL);
        hid_t made = H5Dcreate2(file, name, H5T_NATIVE_DOUBLE, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
        H5Dwrite(made, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values);
        H5Dclose(made);
    }
    free(values);
    H5Sclose(space);
}

static void apply(hid_t file, const item *target, edit change) {
    hid_t object = H5Oopen(file, target->object, H5P_DEFAULT);
    if (change.kind % 8 == 7 && *target->attribute)
        H5Adelete(object, target->attribute);
    else if (change.kind % 8 == 7)
        H5Ldelete(file, target->object, H5P_DEFAULT);
    else if (*target->attribute)
        edit_attribute(object, target->attribute, change);
    else
        edit_dataset(file, object, target->object, change);
    H5Oclose(object);
}

static void look_up(const pp_result *result, int robots) {
    enum { MOST = 8 };
    static const double start[2 * MOST] = {0.5, 1.5, 4.5, 1.5};
    double next[2 * MOST], seconds[MOST];
    pp_front *front;
    if (robots > MOST) return;
    pp_query(result, (int32_t[MOST]){0}, robots, &front, NULL);
    pp_front_free(front);
    pp_steer(result, NULL, start, robots, next, seconds, &(pp_action)PP_ACTION_INIT, NULL);
}

static void use(const pp_result *result, unsigned action) {
    static const char *const formats[] = {"csv", "front", "commands", "precedence", "moveit", "dynamics"},
                             *const views[] = {"front", "scene", "diagram", "gantt", "compare", "field"};
    const pp_options options = {.size = sizeof options, .threads = 1, .time_limit = 0.2};
    const pp_export_options exported = {sizeof exported, formats[action % PP_COUNT_OF(formats)], NULL, 1e4,
                                        NULL};
    const pp_plot_options plotted = {.size = sizeof plotted, .view = views[action % PP_COUNT_OF(views)]};
    look_up(result, pp_scene_robot_count(pp_result_scene(result)));
    pp_verify(result, &options, &(pp_verdict)PP_VERDICT_INIT, NULL);
    pp_export(result, &exported, "/dev/null", NULL);
    if (action >= 192) pp_plot(result, &plotted, "view.svg", NULL);
}

void fuzz_result(const char *bytes, size_t size) {
    enum { MOST_EDITS = 4 };
    if (size < 2) return;
    if (fixtures.count == 0) load_fixtures();
    if (fixtures.count == 0) abort();
    const fixture *chosen = &fixtures.items[(uint8_t)bytes[0] % fixtures.count];
    fuzz_write_file("run.h5", chosen->file.text, chosen->file.size);
    hid_t file = H5Fopen("run.h5", H5F_ACC_RDWR, H5P_DEFAULT);
    for (size_t k = 0; k < PP_MIN((size - 2) / sizeof(edit), MOST_EDITS); k++) {
        edit change;
        memcpy(&change, bytes + 2 + k * sizeof change, sizeof change);
        apply(file, &chosen->items.items[change.item % chosen->items.count], change);
    }
    if (H5Fclose(file) < 0) abort();
    pp_result *result;
    if (pp_result_load("run.h5", &result, NULL) == PP_OK) use(result, (uint8_t)bytes[1]);
    pp_result_free(result);
}
