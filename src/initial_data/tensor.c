#include "initial_data/tensor.h"

#include <float.h>
#include <math.h>

#define FOR_PAIRS(i, j, range)                                                                     \
    for (int i = 0; (i) < (range); (i)++)                                                          \
        for (int j = 0; (j) < (range); (j)++)

hw_tensor hw_tensor_from(const double block[3][3]) {
    hw_tensor t = HW_DELTA;
    FOR_PAIRS(i, j, 3)
    t.ij[i][j] = block[i][j];
    return t;
}

static hw_tensor product(const hw_tensor *a, const hw_tensor *b) {
    hw_tensor c = {.ww = a->ww * b->ww};
    FOR_PAIRS(i, j, HW_MAX_RANGE)
    for (int k = 0; k < HW_MAX_RANGE; k++)
        c.ij[i][j] += a->ij[i][k] * b->ij[k][j];
    return c;
}

hw_tensor hw_tensor_sandwich(hw_tensor outer, hw_tensor inner) {
    const hw_tensor half = product(&inner, &outer);
    return product(&outer, &half);
}

static double cofactor(const hw_tensor *C, int i, int j) {
    const int a = (i + 1) % 3, b = (i + 2) % 3, c = (j + 1) % 3, d = (j + 2) % 3;
    return C->ij[a][c] * C->ij[b][d] - C->ij[a][d] * C->ij[b][c];
}

static double determinant(const hw_tensor *C) {
    return C->ij[0][0] * cofactor(C, 0, 0) + C->ij[0][1] * cofactor(C, 0, 1) +
           C->ij[0][2] * cofactor(C, 0, 2);
}

hw_tensor hw_tensor_inverse(hw_tensor C) {
    const double factor = 1 / determinant(&C);
    hw_tensor inverse = HW_DELTA;
    FOR_PAIRS(i, j, 3)
    inverse.ij[i][j] = factor * cofactor(&C, i, j);
    return inverse;
}

/* By Cayley and Hamilton, (I1 I2 - I3) U = I1 I3 + (I1^2 - I2) C - C^2, where I1 to I3 are the
 * invariants of the root U. */
hw_tensor hw_tensor_root(hw_tensor C) {
    const hw_tensor C2 = product(&C, &C);
    double trace = 0, minors = 0;
    for (int i = 0; i < 3; i++) {
        trace += C.ij[i][i];
        minors += cofactor(&C, i, i);
    }
    const double I3 = sqrt(determinant(&C));
    double I1 = 2 + I3, I2 = 0, before = 0; /* exact for a stretch along one line */
    while (fabs(I1 - before) > 4 * DBL_EPSILON * I1) {
        before = I1;
        I2 = sqrt(minors + 2 * I1 * I3);
        I1 = sqrt(trace + 2 * I2);
    }
    hw_tensor U = HW_DELTA;
    FOR_PAIRS(i, j, 3)
    U.ij[i][j] =
        ((i == j ? I1 * I3 : 0) + (I1 * I1 - I2) * C.ij[i][j] - C2.ij[i][j]) / (I1 * I2 - I3);
    return U;
}

/* Each step removes one direction from the others, in both tensors. */
double hw_tensor_trace(hw_tensor g, hw_tensor T, int n) {
    const int range = n < HW_MAX_RANGE ? n : HW_MAX_RANGE;
    double trace = (n - range) * T.ww / g.ww;
    for (int k = 0; k < range; k++) {
        trace += T.ij[k][k] / g.ij[k][k];
        for (int i = k + 1; i < range; i++)
            for (int j = k + 1; j < range; j++) {
                const double a = g.ij[i][k] / g.ij[k][k], b = g.ij[j][k] / g.ij[k][k];
                T.ij[i][j] += a * b * T.ij[k][k] - a * T.ij[k][j] - b * T.ij[i][k];
                g.ij[i][j] -= a * g.ij[k][j];
            }
    }
    return trace;
}
