/* What every Check program shares. */
#pragma once

#include <check.h>
#include <math.h>
#include <stdint.h>

/* Each test program defines this. */
void add_tests(TCase *tests);

/* Unlike fmax(), it keeps a NaN, so that a result that is missing cannot pass for a small error. */
static inline double larger(double a, double b) {
    return a > b || isnan(a) ? a : b;
}

/* A seeded uniform number in [-1, 1), the same on every platform (Knuth's MMIX generator). */
static inline double random_signed(uint64_t *seed) {
    *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
    return (double)(*seed >> 11) / (double)(1ULL << 52) - 1;
}
