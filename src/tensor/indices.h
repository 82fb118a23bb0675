/* The notation of the equations, for the symmetry class that is being compiled. The build defines
 *
 *   HW_CLASS    its name in tensor/classes.h
 *   HW_GRID     d, the number of grid axes
 *   HW_RANGE    the range of a tensor index: d, or d + 1 with rotation
 *   HW_HAS_WW   whether further directions exist, with T_ab = delta_ab T_ww as in (4.1)
 *   HW_VECTOR   if `real` is to hold several cells at once
 *   HW_NUMBER   the type of each of those: see base/precision.h
 *
 * A name's suffix shows its indices, Upper or Lower. Without a suffix, it is what is evolved. */
#pragma once

#include "base/precision.h"
#include "tensor/classes.h"

#ifdef HW_VECTOR
#include "base/vector.h"
typedef hw_vector real;
#define at_least hw_at_least
#else
typedef double real;
#define at_least(value, floor) ((value) < (floor) ? (floor) : (value))
#endif

enum {
    GRID = HW_GRID,
    RANGE = HW_RANGE,
    PAIRS = RANGE * (RANGE + 1) / 2,
    HAS_WW = HW_HAS_WW,
    ROTATION = RANGE > GRID,
    Z = GRID - 1
};

#define ZERO ((real){0})
#define IJ hw_pair

/* Loops are unrolled and functions inlined, so that every index is a constant to the compiler.
 * With sanitizers that would take minutes to compile. */
#ifdef HW_NO_UNROLL
#define INLINE static inline
#define UNROLLED(i, from, to) for (int i = (from); (i) < (to); (i)++)
#else
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED(i, from, to) _Pragma("GCC unroll 64") for (int i = (from); (i) < (to); (i)++)
#endif
#define FOR(i) UNROLLED(i, 0, RANGE)
#define FOR_GRID(i) UNROLLED(i, 0, GRID)
#define FOR_SYM(i, j)                                                                              \
    FOR(i)                                                                                         \
        UNROLLED(j, 0, RANGE)                                                                      \
            if ((i) <= (j))

#define HW_CLASS_NAME(name) HW_JOIN(name, HW_CLASS)

/* One component of a tensor, with its partial derivatives d[i] and dd[IJ(i, j)]. */
typedef struct {
    real value, d[RANGE], dd[PAIRS];
} field;

/* u^i v_i */
INLINE real dot(const real u[RANGE], const real v[RANGE]) {
    real sum = ZERO;
    FOR(i)
        sum += u[i] * v[i];
    return sum;
}

/* S^ij T_ij */
INLINE real contract(const real S[PAIRS], const real T[PAIRS]) {
    real diagonal = ZERO, rest = ZERO;
    FOR_SYM(i, j)
        *(i == j ? &diagonal : &rest) += S[IJ(i, j)] * T[IJ(i, j)];
    return diagonal + 2 * rest;
}

/* S^ij v_j */
INLINE void apply(const real S[PAIRS], const real v[RANGE], real result[RANGE]) {
    FOR(i) {
        result[i] = ZERO;
        FOR(j)
            result[i] += S[IJ(i, j)] * v[j];
    }
}

INLINE void values_of(const field T[PAIRS], real values[PAIRS]) {
    FOR_SYM(i, j)
        values[IJ(i, j)] = T[IJ(i, j)].value;
}
