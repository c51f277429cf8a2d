/* One scene solved on shortest paths, on a roadmap and in free space, for the same weights. */
#pragma once

#include "paretoplan.h"

enum { SPECTRUM_POINTS = 3 };

typedef struct {
    pp_result *result; /* NULL if the method cannot take the scene */
    pp_error refusal;
    double *losses; /* NULL without a plan */
} spectrum_point;

/* From the most constrained to the freest. Starts zeroed. */
typedef struct {
    spectrum_point points[SPECTRUM_POINTS];
    const pp_scene *scene; /* NULL until it is solved */
} spectrum;

/* Fails only for bad options, or if memory runs out. */
pp_code solve_spectrum(const pp_scene *scene, pp_options options, spectrum *all, pp_error *error);
void free_spectrum(spectrum *all);

/* Did a limit, or the user, cut one of the runs short? */
bool spectrum_was_stopped(const spectrum *all);

/* These print nothing for a spectrum that was not solved. */
void print_spectrum_json(const spectrum *all);
bool print_spectrum_table(const spectrum *all);
