#include "base/exact_sum.h"

#include <math.h>
#include <string.h>

enum { DIGIT_BITS = 16, MANTISSA_BITS = 52, EXPONENT_OF_DIGIT_0 = -1075 };

void hw_exact_sum_add(hw_exact_sum *sum, double term) {
    uint64_t bits;
    memcpy(&bits, &term, sizeof bits);
    const int exponent = (int)(bits >> MANTISSA_BITS) & 0x7ff;
    const uint64_t fraction = bits & ((1ULL << MANTISSA_BITS) - 1);
    uint64_t mantissa = exponent ? fraction | 1ULL << MANTISSA_BITS : fraction << 1;

    int64_t *digit = &sum->digit[exponent / DIGIT_BITS];
    const int shift = exponent % DIGIT_BITS;
    *digit++ += (int64_t)(mantissa << shift & 0xffff);
    for (mantissa >>= DIGIT_BITS - shift; mantissa; mantissa >>= DIGIT_BITS)
        *digit++ += (int64_t)(mantissa & 0xffff);
}

void hw_exact_sum_join(hw_exact_sum *sum, const hw_exact_sum *other) {
    for (int i = 0; i < HW_SUM_DIGITS; i++)
        sum->digit[i] += other->digit[i];
}

double hw_exact_sum_value(const hw_exact_sum *sum) {
    double value = 0;
    for (int i = 0; i < HW_SUM_DIGITS; i++)
        value += ldexp((double)sum->digit[i], EXPONENT_OF_DIGIT_0 + DIGIT_BITS * i);
    return value;
}
