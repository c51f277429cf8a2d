/* The chosen strategy as a film. */
#pragma once

#include "viz/subject.h"

/* `canvas` only holds what the frames share. */
bool pp_write_animation(pp_canvas *canvas, const pp_subject *subject, FILE *out);
