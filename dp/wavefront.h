/* The sweep on roadmaps, where robots can go round in circles and no one pass will do. */
#pragma once

#include "collision/model.h"
#include "core/field.h"
#include "core/findings.h"

/* Finds the group's front with its plans. With `weights`, one for each member's excess, every state gets one
 * value and the front one row. `field` may be NULL, and must be with weights; free it even if this fails. */
bool pp_wavefront(const pp_model *model, const pp_group *group, const uint64_t *weights, pp_control *control,
                  pp_field *field, pp_findings *found, pp_fault *fault);

/* About the most memory that it would take; INFINITY if no amount would do. */
double pp_wavefront_bytes(int members, double states, bool keep_field);
