#include "dp/vectors.h"

#include "core/memory.h"

pp_vectors pp_best_vectors(void) {
    pp_vectors best = PP_VECTORS_PORTABLE;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
        best = __builtin_cpu_supports("avx512f") ? PP_VECTORS_AVX512 : PP_VECTORS_AVX2;
#endif
    const char *wanted = getenv("PARETOPLAN_VECTORS");
    if (wanted && strcmp(wanted, "portable") == 0) return PP_VECTORS_PORTABLE;
    if (wanted && strcmp(wanted, "avx2") == 0) return PP_MIN(best, PP_VECTORS_AVX2);
    return best;
}
