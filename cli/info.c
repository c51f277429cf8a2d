/* What a scene or a result holds. */
#include "cli/commands.h"

#include "cli/json.h"
#include "cli/print.h"
#include "cli/table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const pp_scene *scene;
    const pp_result *result; /* NULL for a scene file */
    pp_scene_info info;
    pp_robot_info *robots;
} subject;

/* A pipe can be read only once, and holds no result. */
static bool is_hdf5(const char *path) {
    static const char signature[] = "\x89HDF";
    char start[sizeof signature] = "";
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    bool matches = file && fread(start, sizeof start - 1, 1, file) == 1 && strcmp(start, signature) == 0;
    if (file) fclose(file);
    return matches;
}

static void print_result_json(const pp_result *result) {
    const pp_summary *summary = pp_result_summary(result);
    json_open("result", '{');
    print_status_json(summary);
    if (isfinite(summary->value)) json_number("value", summary->value);
    json_count("front_size", pp_front_size_text(pp_result_front(result)));
    json_number("groups", pp_front_group_count(pp_result_front(result)));
    json_number("states", summary->states);
    json_bool("field", summary->has_field);
    json_bool("callback", summary->used_callback);
    json_number("seconds", summary->seconds);
    json_text("program_version", summary->program_version);
    json_close('}');
}

static void print_json(const subject *own) {
    const pp_scene_info *info = &own->info;
    json_open(NULL, '{');
    json_text("kind", own->result ? "result" : "scene");
    json_number("dimensions", info->dimensions);
    json_number("dt", info->dt > 0 ? info->dt : NAN);
    json_number("clearance", info->clearance);
    json_number("tolerance", info->tolerance);
    json_number("roadmaps", info->roadmap_count);
    json_number("conflicts", info->conflict_count);
    json_number("sequence_rules", info->rule_count);
    json_number("obstacles", info->has_workspace ? (double)info->obstacle_count : NAN);
    json_open("robots", '[');
    for (int i = 0; i < pp_scene_robot_count(own->scene); i++) {
        json_open(NULL, '{');
        json_text("name", pp_scene_robot_name(own->scene, i));
        json_text("shape", own->robots[i].shape);
        json_number("reach", own->robots[i].reach);
        json_number("joints", own->robots[i].joint_count);
        json_text("task", own->robots[i].task);
        json_number("duration", own->robots[i].duration);
        json_number("positions", own->robots[i].position_count);
        json_close('}');
    }
    json_close(']');
    for (int notes = 0; notes < 2; notes++) {
        const char *(*nth)(const pp_scene *, int) = notes ? pp_scene_note : pp_scene_file;
        json_open(notes ? "notes" : "files", '[');
        for (int k = 0; nth(own->scene, k); k++) json_text(NULL, nth(own->scene, k));
        json_close(']');
    }
    if (own->result) print_result_json(own->result);
    json_close('}');
}

static void print_result(const pp_result *result) {
    const pp_summary *summary = pp_result_summary(result);
    printf("result: %s, ", pp_status_name(summary->status));
    print_front_size(pp_result_front(result));
    if (isfinite(summary->value)) printf(", %s %.10g", summary->objective, summary->value);
    printf("%s%s\n", *summary->reason ? "; " : "", summary->reason);
    printf("method %s, %.3g s, by paretoplan %s; %s%s\n", summary->method, summary->seconds,
           summary->program_version, summary->has_field ? "it holds the field" : "it holds no field",
           summary->used_callback ? "; a program's callback added collisions" : "");
}

static void print_count(int count, const char *noun) {
    if (count > 0) printf(", %d %s%s", count, noun, count == 1 ? "" : "s");
}

static void add_measure(table *grid, double value) {
    if (isnan(value))
        table_cell(grid, "-");
    else
        table_cell(grid, value == floor(value) ? "%.0f" : "%.4g", value);
}

static bool print_text(const subject *own) {
    static const char *const headings[] = {"robot", "shape",        "reach (m)",
                                           "task",  "duration (s)", "positions"};
    const pp_scene_info *info = &own->info;
    int robots = pp_scene_robot_count(own->scene);
    if (own->result) print_result(own->result);
    printf("scene %s: %d-D", pp_scene_file(own->scene, 0), info->dimensions);
    print_count(robots, "robot");
    print_count(info->roadmap_count, "roadmap");
    print_count(info->obstacle_count, "obstacle");
    print_count(info->conflict_count, "listed conflict");
    print_count(info->rule_count, "sequence rule");
    if (info->dt > 0) printf("; dt %g s", info->dt);
    printf("; clearance %g m\n", info->clearance);
    for (int k = 1; pp_scene_file(own->scene, k); k++) printf("reads %s\n", pp_scene_file(own->scene, k));
    for (int k = 0; pp_scene_note(own->scene, k); k++) printf("note: %s\n", pp_scene_note(own->scene, k));
    putchar('\n');
    table grid = {0};
    for (size_t k = 0; k < sizeof headings / sizeof *headings; k++) table_cell(&grid, "%s", headings[k]);
    table_end_heading(&grid);
    for (int i = 0; i < robots && i < MOST_TABLE_ROWS; i++) {
        table_cell(&grid, "%s", pp_scene_robot_name(own->scene, i));
        table_cell(&grid, "%s", own->robots[i].shape);
        add_measure(&grid, own->robots[i].reach);
        table_cell(&grid, "%s", own->robots[i].task);
        add_measure(&grid, own->robots[i].duration);
        add_measure(&grid, own->robots[i].position_count);
    }
    bool ok = table_print(&grid);
    if (robots > MOST_TABLE_ROWS) printf("  ... the first %d; --json lists them all\n", MOST_TABLE_ROWS);
    return ok;
}

static int describe(const arguments *given, subject *own) {
    pp_error error;
    if (pp_scene_describe(own->scene, &own->info, &error) != PP_OK) return report(&error);
    if (own->result) own->info.dt = pp_result_summary(own->result)->dt;
    if (!(own->robots = calloc((size_t)pp_scene_robot_count(own->scene), sizeof *own->robots))) {
        complain("out of memory");
        return EXIT_SYSTEM;
    }
    for (int i = 0; i < pp_scene_robot_count(own->scene); i++) {
        own->robots[i] = (pp_robot_info)PP_ROBOT_INFO_INIT;
        if (pp_scene_describe_robot(own->scene, i, own->info.dt, &own->robots[i], &error) != PP_OK)
            return report(&error);
    }
    if (!given->values[FLAG_JSON]) return print_text(own) ? EXIT_ANSWER : EXIT_SYSTEM;
    print_json(own);
    return EXIT_ANSWER;
}

int run_info(const arguments *given) {
    pp_scene *scene = NULL;
    pp_result *result = NULL;
    pp_error error;
    if ((is_hdf5(given->operands[0]) ? pp_result_load(given->operands[0], &result, &error)
                                     : load_scene(given, &scene, &error)) != PP_OK)
        return report(&error);
    subject own = {result ? pp_result_scene(result) : scene, result, PP_SCENE_INFO_INIT, NULL};
    int code = describe(given, &own);
    free(own.robots);
    pp_result_free(result);
    pp_scene_free(scene);
    return code;
}
