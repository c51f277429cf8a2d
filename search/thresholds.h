/* The objectives that are one number which every budget follows: the greatest of some weighted excesses. They
 * need no boxes, since each core says how far that number must rise. */
#pragma once

#include "search/council.h"

/* The value of costs is the greatest of slope * (cost - origin). Arrays are by member. */
typedef struct {
    double *slope;
    int64_t *origin, *cap;
    double epsilon;
    int64_t work; /* after which to give up */
} pp_threshold;

/* Lowers the value as far as it goes within the caps. `best` holds the costs of a plan within them, and gets
 * those of a better one. */
bool pp_lower_threshold(pp_council *council, const pp_threshold *aim, int64_t *best, bool *is_proved,
                        pp_fault *fault);
