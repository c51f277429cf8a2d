/* Operations on up to 64 set ids at once, for whichever instruction set this is compiled for. They may read
 * up to PP_VECTOR_OVERRUN ids past the end. */
#pragma once

#include "collision/table.h"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

static inline uint64_t pp_first_bits(int count) { return count >= 64 ? ~0ULL : (1ULL << count) - 1; }

/* to[k] = from[k] where bit k of `keep` is set, and 0 elsewhere. May write up to the next multiple of
 * PP_ROW_ALIGNMENT. */
static inline void pp_lanes_copy(uint32_t *to, const uint32_t *from, uint64_t keep, int count) {
#if defined(__AVX512F__)
    uint64_t inside = pp_first_bits(count);
    for (int k = 0; k < count; k += 16)
        _mm512_mask_storeu_epi32(to + k, (__mmask16)(inside >> k),
                                 _mm512_maskz_loadu_epi32((__mmask16)(keep >> k), from + k));
#elif defined(__AVX2__)
    const __m256i bits = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
    for (int k = 0; k < count; k += 8) {
        __m256i kept =
            _mm256_cmpeq_epi32(_mm256_and_si256(_mm256_set1_epi32((int)(keep >> k & 255)), bits), bits);
        _mm256_storeu_si256((__m256i *)(to + k),
                            _mm256_and_si256(kept, _mm256_loadu_si256((const __m256i *)(from + k))));
    }
#else
    for (int k = 0; k < count; k++) to[k] = from[k];
    for (uint64_t dropped = ~keep & pp_first_bits(count); dropped; dropped &= dropped - 1)
        to[__builtin_ctzll(dropped)] = 0;
#endif
}

/* Bit k is set where a[k] differs from b[k]. */
static inline uint64_t pp_lanes_differ(const uint32_t *a, const uint32_t *b, int count) {
    uint64_t differ = 0;
#if defined(__AVX512F__)
    for (int k = 0; k < count; k += 16)
        differ |= (uint64_t)_mm512_cmpneq_epi32_mask(_mm512_loadu_si512(a + k), _mm512_loadu_si512(b + k))
                  << k;
#elif defined(__AVX2__)
    for (int k = 0; k < count; k += 8) {
        __m256i same = _mm256_cmpeq_epi32(_mm256_loadu_si256((const __m256i *)(a + k)),
                                          _mm256_loadu_si256((const __m256i *)(b + k)));
        differ |= (uint64_t)(~_mm256_movemask_ps(_mm256_castsi256_ps(same)) & 255) << k;
    }
#else
    for (int k = 0; k < count; k++) differ |= (uint64_t)(a[k] != b[k]) << k;
#endif
    return differ & pp_first_bits(count);
}

/* Bit k is set where ids[k] is not the empty set. */
static inline uint64_t pp_lanes_filled(const uint32_t *ids, int count) {
    static const uint32_t empty[64];
    return pp_lanes_differ(ids, empty, count);
}

/* Bit k is set where a run of equal ids begins. */
static inline uint64_t pp_lanes_run_starts(const uint32_t *ids, int count) {
    return pp_lanes_differ(ids, ids + 1, count - 1) << 1 | 1;
}

/* Takes the first run off a mask of starts. */
static inline pp_run pp_take_run(uint64_t *starts, int count) {
    int begin = __builtin_ctzll(*starts);
    *starts &= *starts - 1;
    return (pp_run){begin, *starts ? __builtin_ctzll(*starts) : count};
}

/* Copies the ids whose bit is set, and returns where they end. May write PP_VECTOR_OVERRUN ids past that. */
static inline uint32_t *pp_lanes_pick(uint32_t *to, const uint32_t *from, uint64_t picked, int count) {
#if defined(__AVX512F__)
    for (int k = 0; k < count; k += 16) {
        __mmask16 part = (__mmask16)(picked >> k);
        _mm512_storeu_si512(to, _mm512_maskz_compress_epi32(part, _mm512_loadu_si512(from + k)));
        to += __builtin_popcount(part);
    }
#else
    (void)count;
    for (; picked; picked &= picked - 1) *to++ = from[__builtin_ctzll(picked)];
#endif
    return to;
}

static inline void pp_lanes_fill(uint32_t *to, uint32_t value, int count) {
#if defined(__AVX512F__)
    uint64_t inside = pp_first_bits(count);
    for (int k = 0; k < count; k += 16)
        _mm512_mask_storeu_epi32(to + k, (__mmask16)(inside >> k), _mm512_set1_epi32((int)value));
#else
    for (int k = 0; k < count; k++) to[k] = value;
#endif
}
