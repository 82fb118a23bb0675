/* Polynomial interpolation on the nodes 0, 1, ..., count - 1. */
#pragma once

enum { HW_MAX_NODES = 10 };

/* Calls an inline function whose last argument is a count of nodes, with that as a constant, so
 * that its loops are unrolled. The counts are those of the orders 4, 6 and 8. */
#define HW_WITH_NODES(count, function, ...)                                                        \
    ((count) == 6   ? function(__VA_ARGS__, 6)                                                     \
     : (count) == 8 ? function(__VA_ARGS__, 8)                                                     \
                    : function(__VA_ARGS__, 10))

/* weights[k][node] gives the k-th derivative at x, for k = 0, 1 and 2. */
void hw_lagrange_weights(int count, double x, double weights[3][HW_MAX_NODES]);
