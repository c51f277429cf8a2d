/* For tests that use the public header alone. */
#pragma once

#include "paretoplan.h"
#include "tests/unit/harness.h"

static pp_error error;
#define MUST(call) REQUIRE((call) == PP_OK, "%s", error.message)
