/* Seeded random input, and scenes from text. */
#pragma once

#include "collision/model.h"
#include "core/format.h"
#include "core/front.h"
#include "tests/unit/harness.h"

/* For calls that report into `fault`. */
extern pp_fault fault;
#define MUST(call) REQUIRE(call, "%s", fault.message)

void seed_random(uint64_t seed);
int random_int(int low, int high); /* both included */
double random_real(double low, double high);
pp_quat random_rotation(void);

/* The text of a scene being put together. */
void scene_begin(void);
void scene_add(const char *format, ...) PP_PRINTF(1, 2);

/* The tracks, tables and groups of that scene. End with release_model. */
pp_model build_model(void);
void release_model(pp_model *model);

/* Robots on paths of the given lengths, with mixed loss rates, all in one group. Their tables are
 * random closed ones: blobs with pockets and holes, and single blocked moves. Geometry is never
 * that unkind. */
pp_model random_convoy_model(int robots, const int *steps);

/* Does a plan on a path advance in this step? */
bool moves_in_step(const pp_factor *factor, int row, int member, int32_t step);
