/* The fields are stored as doubles or as floats. The kernels, and each file in a per_set/ folder,
 * are compiled for both, with HW_NUMBER defined as that type. All other code computes in double. */
#pragma once

#include "base/instructions.h"

#include <stddef.h>

typedef enum { HW_DOUBLE, HW_FLOAT } hw_precision;

static inline size_t hw_number_size(hw_precision precision) {
    return precision == HW_FLOAT ? sizeof(float) : sizeof(double);
}

/* The numbers in a vector of the instruction set in use. */
static inline int hw_lanes(hw_precision precision) {
    return hw_vector_bytes() / (int)hw_number_size(precision);
}

/* The type for which this file is being compiled, and whether that is float. */
#define HW_IS_FLOAT_float 1
#define HW_IS_FLOAT_double 0
#ifdef HW_NUMBER
typedef HW_NUMBER hw_number;
#define HW_FLOATS HW_JOIN(HW_IS_FLOAT, HW_NUMBER)
#else
typedef double hw_number;
#define HW_FLOATS 0
#endif

/* A function that is compiled for each precision and instruction set is declared with
 *
 *   void HW_PER_PRECISION(hw_name, (const hw_view *view, more parameters));
 *   #define hw_name(...) HW_AS_FIRST(hw_name, __VA_ARGS__)
 *
 * and is then defined and called as any other. Its first argument points to something that has a
 * `precision`, which chooses the version. */
#define HW_PER_PRECISION(name, rest) HW_PER_SET(name##_double, rest), HW_PER_SET(name##_float, rest)
#ifdef HW_NUMBER
#define HW_CHOSEN_FOR(precision, name) HW_CHOSEN(HW_JOIN(name, HW_NUMBER))
#else
#define HW_CHOSEN_FOR(precision, name)                                                             \
    ((precision) == HW_FLOAT ? HW_CHOSEN(name##_float) : HW_CHOSEN(name##_double))
#endif
#define HW_AS_FIRST(name, first, ...) HW_CHOSEN_FOR((first)->precision, name)(first, __VA_ARGS__)
