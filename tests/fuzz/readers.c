#include "tests/fuzz/fuzz.h"

#include "api/study.h"
#include "cluster/checkpoint.h"
#include "io/scene_reader.h"

#include <stdio.h>
#include <stdlib.h>

#define SOURCE(name, text) ((pp_source){(name), (text), strlen(text), false, (name)})

static const char arm[] = "<robot name='r'><link name='a'/><link name='b'/><link name='c'/>"
                          "<joint name='j1' type='continuous'><parent link='a'/><child link='b'/></joint>"
                          "<joint name='j2' type='prismatic'><parent link='b'/><child link='c'/>"
                          "<limit lower='-2' upper='2' velocity='1' effort='9'/></joint></robot>";
static const char tetrahedron[] = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n";
static const char jobs[] =
    "{dt: 1, robots: [{duration: 4}, {duration: 3}, {duration: 2}], conflicts: ["
    "{robots: [r0, r1], zone: [[1, 3], [0, 2]]}, {robots: [r1, r2], zone: [[1, 3], [0, 1]]}]}";

typedef struct reader {
    const char *name;
    void (*run)(const struct reader *own, const char *bytes, size_t size);
    const char *scene, *file; /* a scene that names the input as that file */
} reader;

void fuzz_write_file(const char *name, const void *bytes, size_t size) {
    FILE *file = fopen(name, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) abort();
}

static void check_refusal(bool ok, const char *message) {
    if (!ok && !*message) abort();
}

/* What is read must also be safe to solve. */
static void use(pp_scene *scene, const pp_fault *fault) {
    const double most_positions = 300;
    pp_scene_info info = PP_SCENE_INFO_INIT;
    pp_robot_info robot = PP_ROBOT_INFO_INIT;
    check_refusal(scene, fault->message);
    bool is_small = scene && pp_scene_describe(scene, &info, NULL) == PP_OK && scene->robot_count < 6;
    for (int i = 0; is_small && i < scene->robot_count; i++)
        is_small = pp_scene_describe_robot(scene, i, info.dt, &robot, NULL) == PP_OK &&
                   !(robot.position_count > most_positions);
    pp_result *result = NULL;
    if (is_small) {
        static const pp_method methods[] = {PP_METHOD_AUTO, PP_METHOD_SEARCH, PP_METHOD_BOXES,
                                            PP_METHOD_START_TIMES};
        const pp_options options = {.size = sizeof options,
                                    .method = methods[scene->sources->size % PP_COUNT_OF(methods)],
                                    .threads = 1,
                                    .time_limit = 0.01,
                                    .memory_limit = 32 << 20};
        pp_solve(scene, &options, &result, NULL);
    }
    pp_result_free(result);
    pp_scene_free(scene);
}

/* As from a result's copies, so that no input can name a real file. */
static void read_in_scene(const reader *own, const char *bytes, size_t size) {
    const pp_source input = {own->file, bytes, size, false, own->file};
    const pp_source sources[] = {own->scene ? SOURCE("scene", own->scene) : input, input,
                                 SOURCE("arm.urdf", arm), SOURCE("part.obj", tetrahedron)};
    pp_fault fault = {0};
    use(pp_read_scene_sources(sources, PP_COUNT_OF(sources), &fault), &fault);
}

/* A form feed parts the files. Gives their number. */
static int write_parts(const char *bytes, size_t size, const char *const *names, int most) {
    int count = 0;
    for (const char *end = bytes + size, *next; count < most && bytes <= end; bytes = next + 1) {
        next = count + 1 < most ? memchr(bytes, '\f', (size_t)(end - bytes)) : NULL;
        if (!next) next = end;
        fuzz_write_file(names[count++], bytes, (size_t)(next - bytes));
    }
    return count;
}

static void import(const reader *own, const char *bytes, size_t size) {
    static const char *const names[] = {"first", "second", "third"};
    pp_error error;
    pp_import(own->name, names, write_parts(bytes, size, names, PP_COUNT_OF(names)), NULL, "/dev/null",
              &error);
    check_refusal(error.code == PP_OK, error.message);
}

static void read_solution(const reader *own, const char *bytes, size_t size) {
    const pp_options options = {.size = sizeof options,
                                .method = PP_METHOD_START_TIMES,
                                .keep = PP_KEEP_LOSSES,
                                .threads = 1,
                                .read_solution = own->file};
    pp_scene *scene;
    pp_result *result;
    pp_error error;
    fuzz_write_file(own->file, bytes, size);
    if (pp_scene_parse(NULL, own->scene, strlen(own->scene), &scene, NULL) != PP_OK) abort();
    check_refusal(pp_solve(scene, &options, &result, &error) == PP_OK, error.message);
    pp_result_free(result);
    pp_scene_free(scene);
}

static void read_study(const reader *own, const char *bytes, size_t size) {
    pp_study study = {0};
    pp_fault fault = {0};
    /* Its patterns must stay in the scratch folder, and escapes or other encodings could hide a slash. */
    if (memchr(bytes, '/', size) || memchr(bytes, '\\', size)) return;
    fuzz_write_file(own->file, bytes, size);
    check_refusal(pp_read_study(own->file, &study, &fault), fault.message);
    free(study.runs.items);
    pp_arena_free(&study.arena);
}

static bool touch_record(void *sum, const void *record, size_t size, pp_fault *fault) {
    (void)fault;
    *(int *)sum ^= ((const char *)record)[size - 1];
    return true;
}

static void read_checkpoint(const reader *own, const char *bytes, size_t size) {
    static const char *const names[] = {"0.tiles", "0.faces"};
    pp_journal journal = {.checkpoints = &(pp_checkpoints){.folder = own->file}};
    pp_fault fault = {0};
    if (write_parts(bytes, size, names, 2) == 2)
        check_refusal(pp_journal_replay(&journal, touch_record, &(int){0}, &fault), fault.message);
}

static void read_result(const reader *own, const char *bytes, size_t size) {
    (void)own;
    fuzz_result(bytes, size);
}

#define WITH_MESH(file) "{dimensions: 3, robots: [{shape: {mesh: " file "}, path: [[0, 0, 0]]}]}", file

static const reader readers[] = {
    {"scene", read_in_scene, NULL, "scene"},
    {"path", read_in_scene,
     "robots: [{shape: {disc: 1}, path: {file: f}}, {shape: {disc: 1}, trajectory: {file: f}}]", "f"},
    {"joints", read_in_scene, "robots: [{urdf: arm.urdf, trajectory: {file: f.csv}}]", "f.csv"},
    {"moveit", read_in_scene, "robots: [{urdf: arm.urdf, trajectory: {file: f.yaml}}]", "f.yaml"},
    {"urdf", read_in_scene,
     "robots: [{urdf: f, joints: [j1], path: [[0], [0.1]], time_scale: dynamics, timing: optimal}]", "f"},
    {"stl", read_in_scene, WITH_MESH("f.stl")},
    {"obj", read_in_scene, WITH_MESH("f.obj")},
    {"dae", read_in_scene, WITH_MESH("f.dae")},
    {"movingai", import, NULL, NULL},
    {"lmrp", import, NULL, NULL},
    {"jobshop", import, NULL, NULL},
    {"rmf", import, NULL, NULL},
    {"graphml", import, NULL, NULL},
    {"lif", import, NULL, NULL},
    {"solution", read_solution, jobs, "answer"},
    {"study", read_study, NULL, "study"},
    {"checkpoint", read_checkpoint, NULL, "."},
    {"result", read_result, NULL, NULL},
};

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *wanted = getenv("PARETOPLAN_READER");
    for (const reader *own = readers; wanted && own < readers + PP_COUNT_OF(readers); own++)
        if (strcmp(own->name, wanted) == 0) return own->run(own, (const char *)bytes, size), 0;
    fputs("PARETOPLAN_READER names no reader\n", stderr);
    abort();
}
