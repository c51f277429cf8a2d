#include "io/grid.h"

#include "core/format.h"
#include "core/limits.h"

#include <string.h>
#include <strings.h>

bool pp_grid_add_row(pp_grid_map *map, const char *text, size_t length, pp_place place, pp_fault *fault) {
    if (map->columns == 0) map->columns = (int)length;
    if (length != (size_t)map->columns || length == 0)
        return pp_fail_at(fault, place,
                          "row %d of the map has %zu cells, but the map is %d wide; give every row that many",
                          map->rows, length, map->columns);
    char *cells = map->cells + (size_t)map->rows++ * length;
    for (size_t k = 0; k < length; k++) {
        if (!strchr(".GS@OTW#", text[k]))
            return pp_fail_at(fault, place,
                              "column %zu of the map is '%c'; expected . G or S for a free cell, and @ O T W "
                              "or # for a wall",
                              k, text[k] & 0x80 ? '?' : text[k]);
        cells[k] = (char)(strchr(".GS", text[k]) ? '.' : '@');
    }
    return true;
}

/* The line without the blanks around it. */
static const char *trimmed(const pp_line *line, size_t *length) {
    const char *text = line->text + strspn(line->text, " \t");
    for (*length = line->length - (size_t)(text - line->text);
         *length > 0 && strchr(" \t", text[*length - 1]);)
        --*length;
    return text;
}

static bool read_header(pp_line *line, int *width, int *height, pp_fault *fault) {
    while (pp_next_line(line)) {
        size_t length;
        const char *text = trimmed(line, &length);
        char copy[64];
        pp_format(copy, sizeof copy, "%.*s", (int)PP_MIN(length, sizeof copy - 1), text);
        int *size = strncasecmp(copy, "height", 6) == 0  ? height
                    : strncasecmp(copy, "width", 5) == 0 ? width
                                                         : NULL;
        const char *after = copy + strcspn(copy, " \t");
        double value;
        if (strcasecmp(copy, "map") == 0 && *width > 0 && *height > 0) return true;
        if (size && pp_parse_number(after + strspn(after, " \t"), &value) && value >= 1 &&
            value <= INT32_MAX && value == (int)value)
            *size = (int)value;
        else if (length > 0 && strncasecmp(copy, "type", 4) != 0)
            return pp_fail_at(
                fault, pp_line_place(line),
                "the line is '%s'; a MovingAI map begins with 'type octile', 'height H', 'width W' and 'map'",
                copy);
    }
    return pp_fail_at(fault, (pp_place){line->source->name, PP_MAX(line->number, 1)},
                      "the file ends before the line 'map'; expected a MovingAI map");
}

bool pp_grid_read(const pp_source *source, pp_arena *arena, pp_grid_map *map, pp_fault *fault) {
    pp_line line = {.source = source};
    int height = 0;
    *map = (pp_grid_map){0};
    if (!read_header(&line, &map->columns, &height, fault) || !PP_NEW(arena, map->cells, source->size, fault))
        return false;
    while (pp_next_line(&line)) {
        size_t length;
        const char *text = trimmed(&line, &length);
        if (length == 0) continue;
        if (map->rows == height)
            return pp_fail_at(fault, pp_line_place(&line),
                              "the map has more than the %d rows of its header; correct the height", height);
        if (!pp_grid_add_row(map, text, length, pp_line_place(&line), fault)) return false;
    }
    return map->rows == height ||
           pp_fail_at(fault, pp_line_place(&line),
                      "the map ends after %d of its %d rows; is the file cut short?", map->rows, height);
}

bool pp_grid_check_cell(const pp_grid_map *map, const int cell[2], const char *what, pp_place place,
                        pp_fault *fault) {
    if (cell[0] >= map->columns || cell[1] >= map->rows)
        return pp_fail_at(fault, place,
                          "%s [%d, %d] is outside the map, which has %d columns and %d rows; give [column, "
                          "row], counted from 0",
                          what, cell[0], cell[1], map->columns, map->rows);
    return map->cells[(size_t)cell[1] * map->columns + cell[0]] == '.' ||
           pp_fail_at(fault, place,
                      "%s [%d, %d] is on a wall; give a free cell as [column, row], counted from 0", what,
                      cell[0], cell[1]);
}

bool pp_grid_to_roadmap(const pp_grid_map *map, pp_place place, pp_arena *arena, pp_roadmap *roadmap,
                        pp_fault *fault) {
    size_t cells = (size_t)map->columns * map->rows;
    int *node_at;
    if (!PP_ALLOC(node_at, cells, fault)) return false;
    for (size_t k = 0; k < cells; k++) node_at[k] = map->cells[k] == '.' ? roadmap->node_count++ : -1;
    bool ok = (roadmap->node_count <= PP_MAX_POSITIONS ||
               pp_fail_at(fault, place, "the map has %d free cells, and the limit is %d; crop it",
                          roadmap->node_count, PP_MAX_POSITIONS)) &&
              PP_NEW(arena, roadmap->poses, roadmap->node_count, fault) &&
              PP_NEW(arena, roadmap->edges, 2 * (size_t)roadmap->node_count, fault);
    for (size_t k = 0; ok && k < cells; k++) {
        if (node_at[k] < 0) continue;
        int column = (int)(k % (size_t)map->columns), row = (int)(k / (size_t)map->columns);
        const int neighbours[] = {column + 1 < map->columns ? node_at[k + 1] : -1,
                                  row + 1 < map->rows ? node_at[k + map->columns] : -1};
        roadmap->poses[node_at[k]] = (pp_pose){.at = {column, row, 0}, .rotation = PP_NO_ROTATION};
        for (int side = 0; side < 2; side++)
            if (neighbours[side] >= 0)
                roadmap->edges[roadmap->edge_count++] = (pp_edge){
                    .from = node_at[k], .to = neighbours[side], .cost = PP_RATE_SCALE, .length = -1};
    }
    roadmap->grid = *map;
    free(node_at);
    return ok;
}
