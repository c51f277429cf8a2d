/* Grid maps in MovingAI's notation. */
#pragma once

#include "io/text.h"

/* Appends a row of map letters. The first sets the width unless `columns` is set; `cells` must have room. */
bool pp_grid_add_row(pp_grid_map *map, const char *text, size_t length, pp_place place, pp_fault *fault);

/* A .map file: a header with the height and the width, the word "map", and the rows. */
bool pp_grid_read(const pp_source *source, pp_arena *arena, pp_grid_map *map, pp_fault *fault);

/* Fails, naming `what`, unless the cell is free. */
bool pp_grid_check_cell(const pp_grid_map *map, const int cell[2], const char *what, pp_place place,
                        pp_fault *fault);

/* A node for each free cell, and edges to the right and downwards from each. */
bool pp_grid_to_roadmap(const pp_grid_map *map, pp_place place, pp_arena *arena, pp_roadmap *roadmap,
                        pp_fault *fault);
