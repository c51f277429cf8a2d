/* What the parts of the search on fixed paths share. */
#pragma once

#include "search/explorer.h"
#include "search/orders.h"

struct pp_order_search {
    const pp_model *model;
    const pp_group *group;
    pp_search_terms terms;
    pp_control *control;
    pp_order_graph graph;
    pp_quest quest;

    pp_harvest harvest;
    size_t charged; /* for it, against the memory limit */
    size_t node_limit;
    bool gave_up_ties;
    pp_rounds rounds;
    PP_LIST(pp_harvest) slots;
    pp_explorer *explorers; /* by worker, made on first use */
    pp_arena arena;
};
