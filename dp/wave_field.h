/* Writes a settled wave out as a stored field, whose axes are the robots' positions. */
#pragma once

#include "core/field.h"
#include "dp/wave.h"

/* Free the field even if this fails. */
bool pp_wave_to_field(const pp_wave *wave, pp_control *control, pp_field *field, pp_fault *fault);
