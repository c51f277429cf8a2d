/* The broad phase: which pairs of robots are worth a closer look. */
#pragma once

#include "collision/box_index.h"

/* Gets a robot, and the later ones that it is paired with, ascending. */
typedef bool pp_neighbour_visitor(void *job, int robot, const pp_item_list *later, pp_fault *fault);

/* Visits every robot in turn. Two are paired if their ranges touch, or if the scene lists a conflict or a
 * rule between them. */
bool pp_visit_neighbours(const pp_scene *scene, const pp_box *ranges, pp_neighbour_visitor *visit, void *job,
                         pp_fault *fault);
