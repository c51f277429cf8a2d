/* What a search from the start state is asked for. */
#pragma once

#include "collision/model.h"
#include "core/objective.h"
#include "core/solution.h"

typedef struct {
    pp_aim aim;
    double epsilon;
    bool priorities;
} pp_search_terms;
