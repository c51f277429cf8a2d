#include "dp/deadlines.h"

enum { NO_DEADLINE = INT32_MAX / 2 };

static int32_t own_deadline(const pp_track *track, uint32_t allowed, int32_t position) {
    return position == track->goal || track->excess_unit == 0 ? NO_DEADLINE : position + (int32_t)allowed;
}

int32_t *pp_pair_deadlines(const pp_convoy *convoy, const pp_coupling *link, const uint32_t *allowed,
                           pp_fault *fault) {
    const pp_track *a = convoy->tracks[link->member[0]], *b = convoy->tracks[link->member[1]];
    size_t width = (size_t)b->position_count;
    int32_t *latest;
    if (!PP_ALLOC(latest, (size_t)a->position_count * width, fault)) return NULL;
    for (int32_t p = a->goal; p >= 0; p--)
        for (int32_t q = b->goal; q >= 0; q--) {
            int32_t *here = &latest[p * width + q], best = p == a->goal && q == b->goal ? NO_DEADLINE : -1;
            for (int move = 1; move < 4; move++) {
                int down = move / 2, right = move % 2;
                if (p + down <= a->goal && q + right <= b->goal && here[down * width + right] - 1 > best &&
                    !pp_table_has(link->conflicts, 2 * p + down, 2 * q + right))
                    best = here[down * width + right] - 1;
            }
            best = PP_MIN(best, own_deadline(a, allowed[link->member[0]], p));
            *here = PP_MIN(best, own_deadline(b, allowed[link->member[1]], q));
        }
    return latest;
}
