/* libFuzzer's targets: one for each reader. scripts/fuzz runs them. */
#pragma once

#include "core/scene.h"

/* Into the working folder, which is a scratch one. */
void fuzz_write_file(const char *name, const void *bytes, size_t size);

/* The input picks a released result file and edits its contents, since HDF5's checksums would catch changed
 * bytes before our reader saw them. */
void fuzz_result(const char *bytes, size_t size);
