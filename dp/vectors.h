/* Inner loops are compiled once for each instruction set, and one is picked at run time. */
#pragma once

typedef enum { PP_VECTORS_PORTABLE, PP_VECTORS_AVX2, PP_VECTORS_AVX512 } pp_vectors;

/* The widest that this processor has, or narrower if the variable PARETOPLAN_VECTORS says so. */
pp_vectors pp_best_vectors(void);

/* This keeps the copies' names apart. */
#ifndef PP_INSTRUCTION_SET
#define PP_INSTRUCTION_SET portable
#endif
#define PP_PASTE(name, suffix) name##_##suffix
#define PP_SUFFIXED(name, suffix) PP_PASTE(name, suffix)
#define PP_VARIANT(name) PP_SUFFIXED(name, PP_INSTRUCTION_SET)

/* For functions that are compiled twice, with `words` the constant 1 for groups that fit one word: nearly
 * all. */
#define PP_SPECIALISED static inline __attribute__((always_inline))
