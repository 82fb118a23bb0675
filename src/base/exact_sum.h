/* A sum of non-negative doubles without rounding, and so the same in any order. Two sums are
 * joined by adding their digits. */
#pragma once

#include <stdint.h>

/* Digits of 16 bits in 64-bit words span the doubles, and leave room for 2^47 terms. */
enum { HW_SUM_DIGITS = 137 };

typedef struct {
    int64_t digit[HW_SUM_DIGITS];
} hw_exact_sum;

/* A term that is not finite makes the sum infinite. */
void hw_exact_sum_add(hw_exact_sum *sum, double term);
void hw_exact_sum_join(hw_exact_sum *sum, const hw_exact_sum *other);
double hw_exact_sum_value(const hw_exact_sum *sum);
