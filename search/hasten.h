/* Lets one robot arrive as early as it can while all others keep their times: it may now pass before those
 * that it used to follow. */
#pragma once

#include "search/rota.h"

/* Drops needless backing up. Otherwise it keeps its times unless new ones help. */
bool pp_hasten(pp_rota *rota, int robot, bool *helped, pp_fault *fault);
