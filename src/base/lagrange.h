/* Polynomial interpolation on the nodes 0, 1, ..., count - 1. */
#pragma once

enum { HW_MAX_NODES = 8 };

/* weights[k][node] gives the k-th derivative at x, for k = 0, 1 and 2. */
void hw_lagrange_weights(int count, double x, double weights[3][HW_MAX_NODES]);
