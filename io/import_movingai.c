/* A MovingAI map and scenario, with four neighbours, as the multi-agent path finding benchmarks use them. */
#include "io/import.h"

#include "core/format.h"
#include "io/grid.h"

#include <string.h>
#include <strings.h>

typedef struct {
    int start[2], goal[2];
} agent;

/* Counted from the end of the row, because a map's name may hold spaces. */
enum { WIDTH, HEIGHT, START_X, START_Y, GOAL_X, GOAL_Y, DISTANCE, FIELDS };

static bool read_fields(const pp_line *line, int fields[FIELDS]) {
    const char *end = line->text + line->length;
    for (int k = FIELDS - 1; k >= 0; k--) {
        while (end > line->text && strchr(" \t", end[-1])) end--;
        const char *begin = end;
        while (begin > line->text && !strchr(" \t", begin[-1])) begin--;
        char word[40];
        double value = 0;
        pp_format(word, sizeof word, "%.*s", (int)(end - begin), begin);
        if (begin == line->text || (k != DISTANCE && !(pp_parse_number(word, &value) && value >= 0 &&
                                                       value <= INT32_MAX && value == (int)value)))
            return false;
        fields[k] = (int)value;
        end = begin;
    }
    return true;
}

static bool read_agent(const pp_importer *job, const pp_line *line, const pp_grid_map *map, agent *found) {
    pp_place place = pp_line_place(line);
    int fields[FIELDS];
    if (!read_fields(line, fields))
        return pp_fail_at(job->fault, place,
                          "the row is '%.*s'; expected bucket, map, width, height, start x and y, goal x and "
                          "y, and distance",
                          (int)PP_MIN(line->length, 100), line->text);
    if (fields[WIDTH] != map->columns || fields[HEIGHT] != map->rows)
        return pp_fail_at(job->fault, place,
                          "the row is for a map of %d by %d, but %s is %d by %d; give the scenario's own map",
                          fields[WIDTH], fields[HEIGHT], job->sources->name, map->columns, map->rows);
    *found = (agent){{fields[START_X], fields[START_Y]}, {fields[GOAL_X], fields[GOAL_Y]}};
    return pp_grid_check_cell(map, found->start, "the start", place, job->fault) &&
           pp_grid_check_cell(map, found->goal, "the goal", place, job->fault);
}

/* Many benchmark maps have the same size, so only the name tells a scenario's own from the others. */
static void check_map_name(const pp_importer *job, const pp_line *line) {
    const char *slash = strrchr(job->sources->name, '/'), *name = slash ? slash + 1 : job->sources->name;
    char message[512];
    if (memmem(line->text, line->length, name, strlen(name))) return;
    pp_format(message, sizeof message, "the row names another map than '%s'; is this the scenario's own map?",
              name);
    pp_import_warn(job, pp_line_place(line), message);
}

bool pp_import_movingai(const pp_importer *job) {
    pp_grid_map map;
    PP_LIST(agent) agents = {0};
    bool ok = pp_grid_read(&job->sources[0], job->arena, &map, job->fault);
    for (pp_line line = {.source = &job->sources[1]};
         ok && (job->agents == 0 || agents.count < (size_t)job->agents) && pp_next_line(&line);) {
        size_t indent = strspn(line.text, " \t");
        agent next;
        if (indent >= line.length ||
            (agents.count == 0 && strncasecmp(line.text + indent, "version", 7) == 0))
            continue;
        ok = read_agent(job, &line, &map, &next) && PP_PUSH(agents, next, job->fault);
        if (ok && agents.count == 1) check_map_name(job, &line);
    }
    int count;
    if ((ok = ok && pp_import_agent_count(job, &job->sources[1], (int)agents.count, &count)))
        pp_write_grid_scene(&map, job->out);
    for (size_t k = 0; ok && k < agents.count; k++) {
        char name[32];
        pp_format(name, sizeof name, "agent%zu", k);
        pp_write_grid_robot(name, agents.items[k].start, agents.items[k].goal, job->out);
    }
    free(agents.items);
    return ok;
}
