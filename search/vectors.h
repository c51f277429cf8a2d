/* Eight 32-bit lanes, in the compiler's own vector type. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { PP_VECTOR_LANES = 8 };

typedef int32_t pp_lanes
    __attribute__((vector_size(PP_VECTOR_LANES * sizeof(int32_t)), aligned(sizeof(int32_t)), may_alias));

/* Arrays are padded to this length. */
static inline int pp_padded_length(int length) {
    return (length + PP_VECTOR_LANES - 1) / PP_VECTOR_LANES * PP_VECTOR_LANES;
}

/* A function that is compiled for AVX2 as well, and picked at run time; and the helpers that go into it. */
#if defined(__x86_64__)
#define PP_FOR_EACH_PROCESSOR __attribute__((target_clones("avx2", "default")))
#else
#define PP_FOR_EACH_PROCESSOR
#endif
#define PP_VECTORISED static inline __attribute__((always_inline))

PP_VECTORISED bool pp_any_negative(const pp_lanes *values) {
    uint64_t parts[sizeof *values / sizeof(uint64_t)];
    memcpy(parts, values, sizeof *values);
    return ((parts[0] | parts[1] | parts[2] | parts[3]) & 0x8000000080000000ULL) != 0;
}
