/* A float keeps seven digits, and a wave far out is smaller than that beside the 1 of flat space.
 * So in single precision, what is 1 in flat space is stored as its departure from 1. In double
 * precision it is stored whole. These functions work on such stored values, in either form.
 *
 * Derivatives are the same in both. So are the Cartoon terms, since delta_IJ has none. */
#pragma once

#include "tensor/indices.h"

/* How 1 is stored. */
#define STORED_ONE ((hw_number)!HW_FLOATS)

INLINE real whole(real stored) {
    return HW_FLOATS ? stored + 1 : stored;
}

INLINE real departure(real stored) {
    return HW_FLOATS ? stored : stored - 1;
}

INLINE real stored_product(real a, real b) {
    return HW_FLOATS ? a + b + a * b : a * b;
}

INLINE real stored_power(real base, int exponent) {
    real result = ZERO + STORED_ONE;
    for (int i = 0; i < exponent; i++)
        result = stored_product(result, base);
    return result;
}

/* Of a metric whose diagonal is as stored. It is the product of the pivots of Gauss's elimination.
 */
INLINE real stored_determinant(const real g[PAIRS]) {
    real left[PAIRS], product = ZERO + STORED_ONE;
    FOR_SYM(i, j)
        left[IJ(i, j)] = g[IJ(i, j)];
    FOR(k) {
        const real inverse = 1 / whole(left[IJ(k, k)]);
        FOR_SYM(i, j)
            if (i > k)
                left[IJ(i, j)] -= left[IJ(i, k)] * left[IJ(j, k)] * inverse;
        product = stored_product(product, left[IJ(k, k)]);
    }
    return product;
}
