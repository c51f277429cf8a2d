/* The part of each pair's diagram that one tile sees, unpacked from runs for direct look-up. */
#pragma once

#include "dp/holds.h"
#include "dp/tiling.h"

/* What is known at two positions. "Low" is the robot on the lower axis. A robot at its goal stays there
 * when told to go. Each name is a bit's number, to which the other robot's "go" (0 or 1) is added. */
enum {
    PP_BLOCKED_LOW_WAITS = 0, /* + the high robot's go */
    PP_BLOCKED_LOW_GOES = 2,
    PP_LOW_HELD = 4,
    PP_HIGH_HELD = 6, /* + the low robot's go */
    PP_FLAGS = 8,
};

typedef struct {
    const pp_coupling *link;
    int low, high; /* axes */
    /* If `high` is the row axis: a word of row states for each flag, as [low position][word][flag].
     * Otherwise a byte of flags, as [low position][high position]. */
    uint64_t *planes;
    uint8_t *cells;
} pp_mask;

typedef struct {
    pp_mask *masks;                  /* by rising `high` */
    int first_with[PP_MAX_AXES + 1]; /* by axis: the first mask with that `high` */
    int words;                       /* in a row */
} pp_masks;

bool pp_masks_init(pp_masks *masks, const pp_convoy *convoy, const pp_tiling *tiling, pp_arena *arena,
                   pp_fault *fault);

void pp_masks_paint(const pp_masks *masks, const pp_tiling *tiling, const int32_t *origin,
                    const int32_t *extent);
