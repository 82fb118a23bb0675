/* The slicing conditions of physics/gauge.h. Each gives its F(alpha), with F(1) = 1. */
#pragma once

#include "physics/gauge.h"
#include "tensor/indices.h"

#include "physics/slicings/harmonic.h"
#include "physics/slicings/one_plus_log.h"

/* slicing F(alpha) */
INLINE real lapse_response(const hw_gauge *gauge, real alpha) {
    real F = ZERO;
#define CONDITION(name)                                                                            \
    if (gauge->condition == HW_SLICING_##name)                                                     \
        F = name##_slicing(alpha);
    HW_SLICINGS(CONDITION)
#undef CONDITION
    return (hw_number)gauge->slicing * F;
}
