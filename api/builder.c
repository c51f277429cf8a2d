/* A scene from a program's own arrays. It is written out as a scene file's text and read back, so that it
 * gets the same checks, and a result holds it like any other. */
#include "api/boundary.h"
#include "core/format.h"
#include "io/quote.h"
#include "io/scene_reader.h"

typedef enum { SETTINGS, OBSTACLES, ROADMAPS, ROBOTS, CONFLICTS, SECTION_COUNT } section_id;

typedef struct {
    FILE *out;
    char *text;
    size_t size;
} section;

struct pp_builder {
    section sections[SECTION_COUNT];
    char *name;
    int dimensions;
    bool has_workspace, failed;
    pp_fault fault; /* the first */
};

/* False if there is nothing more to do. */
static bool accept(pp_builder *builder, const void *given, void *full, size_t size) {
    if (!builder || builder->failed) return false;
    builder->failed = !pp_accept(given, full, size, &builder->fault);
    return !builder->failed;
}

static bool require(pp_builder *builder, bool holds, const char *what) {
    if (!holds && !builder->failed)
        builder->failed = !pp_fail(&builder->fault, PP_FAULT_INPUT, "%s: %s", builder->name, what);
    return !builder->failed;
}

static void write_numbers(const double *values, int count, FILE *out) {
    for (int k = 0; k < count; k++) fprintf(out, "%s%s", k > 0 ? ", " : "[", pp_number_text(values[k]).text);
    fputs(count > 0 ? "]" : "[]", out);
}

static void write_rows(const double *values, int rows, int columns, FILE *out) {
    fputc('[', out);
    for (int row = 0; row < rows; row++) {
        fputs(row > 0 ? ", " : "", out);
        write_numbers(values + (size_t)row * columns, columns, out);
    }
    fputc(']', out);
}

/* Zero stands for the default. */
static void write_setting(const char *key, double value, const char *after, FILE *out) {
    if (value != 0) fprintf(out, "%s: %s%s", key, pp_number_text(value).text, after);
}

static void write_text(const char *key, const char *text, FILE *out) {
    if (!text) return;
    fprintf(out, "%s: ", key);
    pp_write_quoted(text, out);
    fputs(", ", out);
}

static void write_settings(pp_builder *builder, const pp_scene_spec *spec) {
    FILE *out = builder->sections[SETTINGS].out;
    write_setting("dimensions", spec->dimensions, "\n", out);
    write_setting("dt", spec->dt, "\n", out);
    write_setting("clearance", spec->clearance, "\n", out);
    write_setting("tolerance", spec->tolerance, "\n", out);
    if (spec->more) fprintf(out, "%s\n", spec->more);
    if (!spec->bounds) return;
    fputs("workspace:\n  bounds: ", out);
    write_rows(spec->bounds, 2, 2, out);
    fputc('\n', out);
    builder->has_workspace = true;
}

pp_builder *pp_builder_new(const pp_scene_spec *given) {
    pp_builder *builder = calloc(1, sizeof *builder);
    pp_scene_spec spec;
    if (!accept(builder, given, &spec, sizeof spec)) return builder;
    bool ok = (builder->name = strdup(spec.name ? spec.name : "scene")) != NULL;
    for (section *own = builder->sections; ok && own < builder->sections + SECTION_COUNT; own++)
        ok = (own->out = open_memstream(&own->text, &own->size)) != NULL;
    if (!ok) {
        pp_builder_free(builder);
        return NULL;
    }
    builder->dimensions = spec.dimensions == 3 ? 3 : 2;
    write_settings(builder, &spec);
    return builder;
}

void pp_builder_free(pp_builder *builder) {
    if (!builder) return;
    for (section *own = builder->sections; own < builder->sections + SECTION_COUNT; own++) {
        if (own->out) fclose(own->out);
        free(own->text);
    }
    free(builder->name);
    free(builder);
}

static void write_shape(pp_builder *builder, const pp_robot_spec *robot, FILE *out) {
    bool is_planar = builder->dimensions == 2;
    if (!require(builder, (robot->radius != 0) + !!robot->box + !!robot->polygon <= 1,
                 "a robot has more than one of radius, box and polygon; give it one"))
        return;
    if (robot->radius != 0) {
        fprintf(out, "shape: {%s: %s}, ", is_planar ? "disc" : "sphere", pp_number_text(robot->radius).text);
    } else if (robot->box || robot->polygon) {
        fputs(robot->box ? "shape: {box: " : "shape: {polygon: ", out);
        if (robot->box)
            write_numbers(robot->box, builder->dimensions, out);
        else
            write_rows(robot->polygon, robot->corner_count, 2, out);
        fputs("}, ", out);
    }
}

static void write_task(const pp_builder *builder, const pp_robot_spec *robot, FILE *out) {
    write_setting("duration", robot->duration, ", ", out);
    write_text("roadmap", robot->roadmap, out);
    if (robot->roadmap) fprintf(out, "start: %d, goal: %d, ", robot->start_node, robot->goal_node);
    if (robot->points) {
        fputs(robot->is_timed ? "trajectory: " : "path: ", out);
        write_rows(robot->points, robot->point_count,
                   robot->columns > 0 ? robot->columns : builder->dimensions + robot->is_timed, out);
        fputs(", ", out);
    }
    for (int end = 0; end < 2; end++) {
        if (!(end ? robot->goal : robot->start)) continue;
        fputs(end ? "goal: " : "start: ", out);
        write_numbers(end ? robot->goal : robot->start, 2, out);
        fputs(", ", out);
    }
    write_setting("goal_radius", robot->goal_radius, ", ", out);
}

void pp_builder_add_robot(pp_builder *builder, const pp_robot_spec *given) {
    pp_robot_spec robot;
    if (!accept(builder, given, &robot, sizeof robot)) return;
    FILE *out = builder->sections[ROBOTS].out;
    fputs("  - {", out);
    write_text("name", robot.name, out);
    write_shape(builder, &robot, out);
    write_task(builder, &robot, out);
    write_setting("speed", robot.speed, ", ", out);
    write_setting("turn_rate", robot.turn_rate, ", ", out);
    fprintf(out, "%s}\n", robot.more ? robot.more : "");
}

void pp_builder_add_roadmap(pp_builder *builder, const pp_roadmap_spec *given) {
    pp_roadmap_spec map;
    if (!accept(builder, given, &map, sizeof map) ||
        !require(builder, map.name && map.nodes && (map.edges || map.edge_count == 0),
                 "a roadmap needs a name, nodes and edges"))
        return;
    FILE *out = builder->sections[ROADMAPS].out;
    int columns = map.columns > 0 ? map.columns : builder->dimensions;
    fputs("  ", out);
    pp_write_quoted(map.name, out);
    fputs(": {nodes: {", out);
    for (int k = 0; k < map.node_count; k++) {
        fprintf(out, "%s%d: ", k > 0 ? ", " : "", k);
        write_numbers(map.nodes + (size_t)k * columns, columns, out);
    }
    fputs("}, edges: [", out);
    for (size_t k = 0; (int)k < map.edge_count; k++)
        fprintf(out, map.one_way && map.one_way[k] ? "%s{from: %d, to: %d, one_way: true}" : "%s[%d, %d]",
                k > 0 ? ", " : "", map.edges[2 * k], map.edges[2 * k + 1]);
    fputs("]}\n", out);
}

void pp_builder_add_obstacle(pp_builder *builder, const double *corners, int corner_count) {
    if (!builder || !require(builder, builder->has_workspace && corners,
                             "an obstacle needs corners, and the scene's bounds"))
        return;
    FILE *out = builder->sections[OBSTACLES].out;
    fputs("    - ", out);
    write_rows(corners, corner_count, 2, out);
    fputc('\n', out);
}

void pp_builder_add_conflict(pp_builder *builder, const char *first, const char *second,
                             const double zone[4]) {
    if (!builder ||
        !require(builder, first && second && zone, "a conflict needs two robots' names and a zone"))
        return;
    FILE *out = builder->sections[CONFLICTS].out;
    fputs("  - {robots: [", out);
    pp_write_quoted(first, out);
    fputs(", ", out);
    pp_write_quoted(second, out);
    fputs("], zone: [", out);
    for (int k = 0; k < 4; k++)
        fprintf(out, k % 2 ? ", %s]%s" : "[%s%s", isinf(zone[k]) ? "null" : pp_number_text(zone[k]).text,
                k == 1 ? ", " : "");
    fputs("]}\n", out);
}

static pp_scene *read_back(const pp_builder *builder, pp_fault *fault) {
    static const char *const headings[SECTION_COUNT] = {"", "  obstacles:\n", "roadmaps:\n", "robots:\n",
                                                        "conflicts:\n"};
    PP_LIST(char) text = {0};
    bool ok = true;
    for (section_id id = 0; ok && id < SECTION_COUNT; id++) {
        const section *own = &builder->sections[id];
        ok = (fflush(own->out) == 0 && !ferror(own->out)) || pp_fail(fault, PP_FAULT_MEMORY, "out of memory");
        if (ok && (own->size > 0 || id == ROBOTS))
            ok = PP_APPEND(text, headings[id], strlen(headings[id]), fault) &&
                 PP_APPEND(text, own->text, own->size, fault);
    }
    pp_scene *scene = ok ? pp_read_scene_text(builder->name, text.items, text.count, fault) : NULL;
    free(text.items);
    return scene;
}

pp_code pp_builder_build(const pp_builder *builder, pp_scene **scene, pp_error *error) {
    pp_fault fault;
    if (scene) *scene = NULL;
    if (builder && builder->failed) return pp_conclude(false, &builder->fault, error);
    bool ok = PP_GIVEN(scene, &fault) && (builder || pp_fail(&fault, PP_FAULT_MEMORY, "out of memory")) &&
              (*scene = read_back(builder, &fault));
    return pp_conclude(ok, &fault, error);
}
