/* A robot's best ways to its goal with nobody else about. */
#pragma once

#include "roadmap/track.h"

/* Fills track->unhindered and track->moves_left. */
bool pp_find_unhindered(pp_track *track, pp_arena *arena, pp_fault *fault);
