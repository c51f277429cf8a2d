#include "dp/sweep.h"

#include "dp/sweeper.h"

pp_tuning pp_default_tuning(void) { return (pp_tuning){.vectors = pp_best_vectors()}; }

bool pp_sweep(const pp_convoy *convoy, pp_tuning tuning, pp_control *control, pp_field *field,
              pp_arena *arena, pp_wait_front *front, pp_fault *fault) {
    pp_sweeper run = {.convoy = convoy, .control = control, .field = field, .arena = arena, .front = front};
    bool ok = pp_sweeper_open(&run, tuning, 0, 1, fault) && pp_sweeper_run(&run, fault);
    pp_sweeper_close(&run);
    return ok && (!field || pp_field_finish(field, control, fault));
}

double pp_sweep_bytes(int members, const double *positions, int threads, bool keep_field, int ranks) {
    if (members > PP_MAX_AXES) return INFINITY;
    int32_t sizes[PP_MAX_AXES];
    for (int m = 0; m < members; m++) sizes[m] = (int32_t)PP_MIN(positions[m], INT32_MAX / 2);
    pp_tiling tiling;
    pp_tiling_init(&tiling, members, sizes, 0);
    return pp_tiling_bytes(&tiling, threads, keep_field, ranks);
}
