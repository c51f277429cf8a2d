/* The progress bar, and Ctrl-C. */
#pragma once

#include "paretoplan.h"

/* Sets the options' callback. The first Ctrl-C then stops the run in good order, and a second ends the
 * program. */
void watch_progress(pp_options *options);

/* The same without a bar: gives the callback. */
pp_progress *watch_signals(void);

/* Wipes the bar, if there was one. */
void end_progress(void);
