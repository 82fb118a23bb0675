/* The processor's instruction set. A program for any x86-64 holds the kernels, and each file in a
 * per_set/ folder, once for every set, and chooses among them as it starts. Any other build has
 * only the baseline, which is whatever its compiler was told to target. */
#pragma once

#include "base/error.h"

/* Each includes those before it. The same list as in cmake/Instructions.cmake. */
typedef enum { HW_BASELINE, HW_AVX2, HW_AVX512 } hw_instruction_set;

/* The set in use. Unless another was chosen, it is the best that this processor can run. */
hw_instruction_set hw_instructions(void);

/* The layout of the fields depends on the set, so change it only before there are any. */
void hw_instructions_use(hw_instruction_set set);

/* Uses the set that the environment variable HYPERWEYL_INSTRUCTIONS names, if any. */
bool hw_instructions_from_environment(hw_error *error);

const char *hw_instructions_name(void);

/* The size of a vector of the set in use. */
int hw_vector_bytes(void);

/* A line for --version. Release it with free(). */
char *hw_instructions_describe(void);

/* A function that is compiled for each set is declared with
 *
 *   void HW_PER_SET(hw_name, (parameters));
 *   #define hw_name HW_CHOSEN(hw_name)
 *
 * and is then defined and called as any other. Where the build defines HW_SET, it means that set's
 * version. Elsewhere it means that of the set in use. */
#ifndef HW_SEVERAL_SETS
#define HW_PER_SET(name, rest) name rest
#define HW_CHOSEN(name) name
#else
#define HW_PER_SET(name, rest) name##_baseline rest, name##_avx2 rest, name##_avx512 rest
#ifdef HW_SET
#define HW_CHOSEN(name) HW_JOIN(name, HW_SET)
#else
#define HW_CHOSEN(name)                                                                            \
    (*(hw_instructions() == HW_AVX512 ? &name##_avx512                                             \
       : hw_instructions() == HW_AVX2 ? &name##_avx2                                               \
                                      : &name##_baseline))
#endif
#endif

#define HW_JOIN_TOKENS(a, b) a##_##b
#define HW_JOIN(a, b) HW_JOIN_TOKENS(a, b)
