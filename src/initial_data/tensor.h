/* A tensor of rank two at a point, as initial data give it. */
#pragma once

#include "physics/variables.h"

/* Its indices are the grid's axes, and then w if there is rotation. */
typedef struct {
    double ij[HW_MAX_RANGE][HW_MAX_RANGE], ww;
} hw_tensor;

static const hw_tensor HW_DELTA = {{{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}}, 1};

/* These components along three axes, and 1 beyond them. */
hw_tensor hw_tensor_from(const double block[3][3]);

/* sum + factor term. */
static inline hw_tensor hw_tensor_add(hw_tensor sum, double factor, hw_tensor term) {
    for (int i = 0; i < HW_MAX_RANGE; i++)
        for (int j = 0; j < HW_MAX_RANGE; j++)
            sum.ij[i][j] += factor * term.ij[i][j];
    sum.ww += factor * term.ww;
    return sum;
}

/* outer inner outer, as matrices. */
hw_tensor hw_tensor_sandwich(hw_tensor outer, hw_tensor inner);

/* For a symmetric, positive tensor that is 1 beyond three axes. The root is symmetric too. */
hw_tensor hw_tensor_inverse(hw_tensor C);
hw_tensor hw_tensor_root(hw_tensor C);

/* The trace of T with the inverse of any metric g, over n directions. */
double hw_tensor_trace(hw_tensor g, hw_tensor T, int n);
