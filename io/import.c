#include "io/import.h"

#include "core/format.h"
#include "core/limits.h"

#include <string.h>

static const struct {
    const char *kind, *files;
    int least, most;
    bool is_graph;
    bool (*run)(const pp_importer *job);
} importers[] = {
    {"movingai", "MAP SCEN", 2, 2, false, pp_import_movingai},
    {"lmrp", "FILE", 1, 1, false, pp_import_lmrp},
    {"jobshop", "FILE", 1, 1, false, pp_import_jobshop},
    {"rmf", "MAP [FLEET]", 1, 2, true, pp_import_rmf},
    {"graphml", "GRAPH [TASK] [CONFIG]", 1, PP_MOST_IMPORTED_FILES, true, pp_import_graphml},
    {"lif", "FILE", 1, 1, true, pp_import_lif},
};

bool pp_import_files(const char *kind, const char *const *paths, int path_count, pp_importer *job) {
    char known[256] = "";
    for (size_t k = 0; k < PP_COUNT_OF(importers); k++) {
        pp_append(known, sizeof known, "%s'%s %s'",
                  k == 0                           ? ""
                  : k + 1 < PP_COUNT_OF(importers) ? ", "
                                                   : " or ",
                  importers[k].kind, importers[k].files);
        if (strcmp(kind, importers[k].kind) != 0) continue;
        if (!importers[k].is_graph &&
            (job->journeys || job->level || job->fleet || job->radius != 0 || job->speed != 0))
            return pp_fail(job->fault, PP_FAULT_INPUT,
                           "%s takes no option but --agents; the others are for rmf, graphml and lif", kind);
        if (!(job->radius >= 0 && job->speed >= 0 && job->radius + job->speed <= PP_MAX_MAGNITUDE))
            return pp_fail(job->fault, PP_FAULT_INPUT,
                           "the radius is %g and the speed %g; expected numbers from 0 to 1e9", job->radius,
                           job->speed);
        if (path_count < importers[k].least || path_count > importers[k].most)
            return pp_fail(job->fault, PP_FAULT_INPUT, "%s takes %s, but got %d file(s)", kind,
                           importers[k].files, path_count);
        pp_source *sources;
        if (!PP_NEW(job->arena, sources, path_count, job->fault)) return false;
        for (int file = 0; file < path_count; file++)
            if (!pp_text_load(paths[file], NULL, job->arena, &sources[file], job->fault)) return false;
        job->sources = sources;
        job->source_count = path_count;
        return importers[k].run(job);
    }
    return pp_fail(job->fault, PP_FAULT_INPUT, "there is no importer '%s'; expected %s", kind, known);
}

void pp_import_warn(const pp_importer *job, pp_place place, const char *message) {
    pp_fault placed;
    pp_fault_set_at(&placed, place, "%s", message);
    if (job->warn) job->warn(job->user, placed.message);
}

bool pp_import_agent_count(const pp_importer *job, const pp_source *source, int available, int *count) {
    const pp_place whole = {source->name, 0};
    *count = job->agents > 0 ? job->agents : available;
    if (available == 0) return pp_fail_at(job->fault, whole, "the file lists no agents");
    if (*count > available)
        return pp_fail_at(job->fault, whole,
                          "%d agents were asked for, but the file has %d; use --agents %d or fewer", *count,
                          available, available);
    return *count <= PP_MAX_ROBOTS ||
           pp_fail_at(job->fault, whole, "there are %d agents, and the limit is %d; use --agents", *count,
                      PP_MAX_ROBOTS);
}

void pp_write_grid_scene(const pp_grid_map *map, FILE *out) {
    fputs("# Discs of radius 0.25 at dt 1 conflict exactly when they share a cell or swap.\ndt: "
          "1\nroadmaps:\n  map:\n    grid:\n",
          out);
    for (int row = 0; row < map->rows; row++)
        fprintf(out, "      - \"%.*s\"\n", map->columns, map->cells + (size_t)row * map->columns);
    fputs("robots:\n", out);
}

void pp_write_grid_robot(const char *name, const int start[2], const int goal[2], FILE *out) {
    fputs("  - {name: ", out);
    pp_write_quoted(name, out);
    fprintf(out, ", shape: {disc: 0.25}, roadmap: map, start: [%d, %d], goal: [%d, %d]}\n", start[0],
            start[1], goal[0], goal[1]);
}
