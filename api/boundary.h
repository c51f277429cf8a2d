/* What every public function does at the edge of the library. */
#pragma once

#include "api/paretoplan.h"
#include "core/control.h"
#include "core/scene.h"

/* Turns the outcome of internal calls into the public one. */
pp_code pp_conclude(bool ok, const pp_fault *fault, pp_error *error);

/* Fails with an input fault if a required argument is NULL. */
#define PP_GIVEN(argument, fault) ((argument) || pp_fail((fault), PP_FAULT_INPUT, "'%s' is NULL", #argument))

/* Copies a caller's sized structure, which may be NULL or from an earlier release, into a full one. */
bool pp_accept(const void *given, void *full, size_t full_size, pp_fault *fault);

/* Checks the options once, and sets up the run's threads and limits. */
bool pp_accept_options(const pp_options *given, pp_options *options, pp_control *control, pp_fault *fault);

/* Checks the options' weights and copies them; NULL if there are none. */
bool pp_accept_weights(const pp_options *options, const pp_scene *scene, pp_arena *arena,
                       const double **weights, pp_fault *fault);
