/* Lets one robot arrive as early as it can while all others keep their times: it may now pass before those
 * that it used to follow. */
#pragma once

#include "search/rota.h"

/* Keeps its visits unless that helps, or spares it from backing up. */
bool pp_hasten(pp_rota *rota, int robot, bool *helped, pp_fault *fault);
