/* The study file: lists that are crossed, and options for all runs. */
#include "api/study.h"

#include "core/format.h"
#include "core/limits.h"
#include "io/node.h"
#include "io/output.h"
#include "io/text.h"

#include <glob.h>
#include <libdeflate.h>

typedef struct {
    pp_study *study;
    const pp_node *root;
    pp_fault *fault;
} reader;

/* A key's values: a list, one value, or one NULL if it is absent. */
typedef struct {
    const pp_node *node;
    int count;
    bool is_list;
} choices;

static choices choices_of(const reader *in, const char *key) {
    const pp_node *node = pp_node_get(in->root, key);
    const bool is_list = node && node->kind == PP_NODE_LIST && node->count > 0;
    return (choices){node, is_list ? node->count : 1, is_list};
}

static const pp_node *choice(choices all, int index) {
    const pp_node *node = all.is_list ? all.node->items[index] : all.node;
    return node && node->kind == PP_NODE_NULL ? NULL : node;
}

enum { MOST_WORDS = 16 };

#define LIST_WORDS(words, name_of)                                                                           \
    for (int k = 0; k + 1 < MOST_WORDS; k++) (words)[k] = name_of(k)

static bool read_common(const reader *in) {
    const char *solvers[MOST_WORDS] = {0}, *models[MOST_WORDS] = {0}, *ways[MOST_WORDS] = {0};
    LIST_WORDS(solvers, pp_solver_name);
    LIST_WORDS(models, pp_zone_model_name);
    LIST_WORDS(ways, pp_ways_name);
    pp_options *common = &in->study->common;
    const pp_node *root = in->root;
    int solver = 0, model = 0, on = 0;
    bool no_field = false;
    bool ok = pp_node_number(pp_node_get(root, "time_limit"), "time_limit", PP_POSITIVE, &common->time_limit,
                             in->fault) &&
              pp_node_number(pp_node_get(root, "epsilon"), "epsilon", PP_NOT_NEGATIVE, &common->epsilon,
                             in->fault) &&
              pp_node_number(pp_node_get(root, "grid"), "grid", PP_POSITIVE, &common->grid, in->fault) &&
              pp_node_whole(pp_node_get(root, "directions"), "directions", PP_POSITIVE, &common->directions,
                            in->fault) &&
              pp_node_flag(pp_node_get(root, "priorities"), "priorities", &common->priorities, in->fault) &&
              pp_node_flag(pp_node_get(root, "no_field"), "no_field", &no_field, in->fault) &&
              pp_node_choice(pp_node_get(root, "solver"), "solver", solvers, &solver, in->fault) &&
              pp_node_choice(pp_node_get(root, "model"), "model", models, &model, in->fault) &&
              pp_node_choice(pp_node_get(root, "on"), "on", ways, &on, in->fault);
    common->size = sizeof *common;
    common->keep = no_field ? PP_KEEP_PLANS : PP_KEEP_FIELD;
    common->solver = (pp_solver)solver, common->model = (pp_zone_model)model, common->on = (pp_ways)on;
    return ok;
}

/* The scene's stem and the method are for people. The checksums tell runs apart. */
static bool add_run(const reader *in, pp_study_run run) {
    const double settings[] = {run.method, run.objective, run.dt};
    const char *slash = strrchr(run.scene, '/'), *stem = slash ? slash + 1 : run.scene;
    uint32_t sum = libdeflate_crc32(0, settings, sizeof settings);
    if (run.weights) sum = libdeflate_crc32(sum, run.weights, (size_t)run.weight_count * sizeof(double));
    char name[200];
    pp_format(name, 100, "%.*s", (int)strcspn(stem, "."), stem);
    pp_append(name, sizeof name, "-%s-%08x%08x", pp_method_name(run.method),
              libdeflate_crc32(0, run.scene, strlen(run.scene)), sum);
    if (in->study->runs.count == PP_MAX_RUNS)
        return pp_fail_at(in->fault, in->root->place,
                          "the study has more runs than the limit of %d; split it", PP_MAX_RUNS);
    return (run.name = pp_arena_text(&in->study->arena, name, strlen(name), in->fault)) &&
           PP_PUSH(in->study->runs, run, in->fault);
}

static bool read_weights(const reader *in, const pp_node *list, pp_study_run *run) {
    static const char form[] = "a list with a weight for each robot";
    double *weights = NULL;
    if (list && (list->kind != PP_NODE_LIST || list->count == 0))
        return pp_node_reject(list, "an entry of weights", form, in->fault);
    bool ok = !list || (PP_NEW(&in->study->arena, weights, list->count, in->fault) &&
                        pp_node_numbers(list, "an entry of weights", form, list->count, PP_NOT_NEGATIVE,
                                        weights, in->fault));
    run->weights = weights;
    run->weight_count = list ? list->count : 0;
    return ok;
}

/* An objective that takes no weights gets one run, however many there are. */
static bool cross_aims(const reader *in, pp_study_run run) {
    const char *names[MOST_WORDS] = {0};
    LIST_WORDS(names, pp_objective_name);
    const choices objectives = choices_of(in, "objectives"), weights = choices_of(in, "weights");
    for (int o = 0; o < objectives.count; o++)
        for (int w = 0; w < weights.count; w++) {
            int objective = choice(weights, w) ? PP_OBJECTIVE_WEIGHTED : PP_OBJECTIVE_PARETO;
            if (!pp_node_choice(choice(objectives, o), "an objective", names, &objective, in->fault))
                return false;
            const bool is_unweighted = choice(objectives, o) && objective < PP_OBJECTIVE_WEIGHTED;
            run.objective = (pp_objective)objective;
            if (!read_weights(in, is_unweighted ? NULL : choice(weights, w), &run) || !add_run(in, run))
                return false;
            if (is_unweighted) break;
        }
    return true;
}

static bool cross(const reader *in, const char *path, size_t folder_length) {
    const char *names[MOST_WORDS] = {0};
    LIST_WORDS(names, pp_method_name);
    const choices methods = choices_of(in, "methods"), steps = choices_of(in, "dt");
    if (!(path = pp_arena_text(&in->study->arena, path, strlen(path), in->fault))) return false;
    for (int m = 0; m < methods.count; m++)
        for (int s = 0; s < steps.count; s++) {
            pp_study_run run = {.scene = path + folder_length, .scene_path = path};
            int method = PP_METHOD_AUTO;
            if (!pp_node_choice(choice(methods, m), "a method", names, &method, in->fault) ||
                !pp_node_number(choice(steps, s), "dt", PP_POSITIVE, &run.dt, in->fault))
                return false;
            run.method = (pp_method)method;
            if (!cross_aims(in, run)) return false;
        }
    return true;
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Sorted by bytes, so that shards agree on the order whatever their locales. */
static bool add_scenes(const reader *in, const pp_node *pattern) {
    if (pattern->kind != PP_NODE_SCALAR || !*pattern->text || strlen(pattern->text) >= PATH_MAX)
        return pp_node_reject(pattern, "a scene", "a file name or a pattern", in->fault);
    const char *own = in->root->place.file, *slash = strrchr(own, '/');
    const size_t folder_length = slash && *pattern->text != '/' ? (size_t)(slash + 1 - own) : 0;
    char path[3 * PATH_MAX] = "";
    if (!strpbrk(pattern->text, "*?[")) {
        pp_format(path, sizeof path, "%.*s%s", (int)folder_length, own, pattern->text);
        return cross(in, path, folder_length);
    }
    for (size_t k = 0; k < folder_length; k++)
        pp_append(path, sizeof path, strchr("*?[\\", own[k]) ? "\\%c" : "%c", own[k]);
    pp_append(path, sizeof path, "%s", pattern->text);
    glob_t found;
    bool ok = glob(path, GLOB_NOSORT, NULL, &found) == 0 ||
              pp_fail_at(in->fault, pattern->place,
                         "no file matches '%s'; names are relative to the study file", pattern->text);
    if (ok) qsort(found.gl_pathv, found.gl_pathc, sizeof *found.gl_pathv, compare_paths);
    for (size_t k = 0; ok && k < found.gl_pathc; k++)
        ok = pp_is_same_file(found.gl_pathv[k], own) || cross(in, found.gl_pathv[k], folder_length);
    globfree(&found);
    return ok;
}

bool pp_read_study(const char *path, pp_study *study, pp_fault *fault) {
    static const char *const keys[] = {"scenes",     "methods", "dt",    "objectives", "weights",
                                       "time_limit", "epsilon", "grid",  "directions", "priorities",
                                       "no_field",   "solver",  "model", "on",         NULL};
    pp_source source;
    const pp_node *scenes;
    reader in = {study, NULL, fault};
    if (!pp_text_load(path, NULL, &study->arena, &source, fault) ||
        !(in.root = pp_yaml_parse(&source, &study->arena, fault)) ||
        !pp_node_is_map_of(in.root, "the study", keys, fault) ||
        !(scenes = pp_node_need(in.root, "scenes", "the study", fault)) || !read_common(&in))
        return false;
    if (scenes->kind != PP_NODE_LIST || scenes->count == 0) return add_scenes(&in, scenes);
    for (int k = 0; k < scenes->count; k++)
        if (!add_scenes(&in, scenes->items[k])) return false;
    return true;
}
