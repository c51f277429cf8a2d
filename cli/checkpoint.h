/* Where `solve` keeps its checkpoints. */
#pragma once

#include "cli/arguments.h"

/* Sets the options from the flags; by default the folder is beside the output. Free `folder` after
 * the run. */
bool choose_checkpoint(const arguments *given, pp_options *options, char **folder);
