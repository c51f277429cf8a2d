/* For one row of a front: the latest step at which two robots can stand at each pair of positions, and both
 * still arrive in time if no other robot hinders them. */
#pragma once

#include "dp/holds.h"

/* `allowed` is each member's waits. Returns [first's position][second's position], to be freed; negative
 * where it is always too late. */
int32_t *pp_pair_deadlines(const pp_convoy *convoy, const pp_coupling *link, const uint32_t *allowed,
                           pp_fault *fault);
