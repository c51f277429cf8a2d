/* The caller's collision callback, as the library's own stages ask it. */
#pragma once

#include "api/paretoplan.h"
#include "collision/model.h"

typedef struct {
    const pp_options *options;
    const pp_model *model;
} pp_callback;

/* Empty if the options have none. It lives as long as `callback`. */
pp_move_test pp_callback_test(pp_callback *callback);
