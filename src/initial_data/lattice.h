/* With a period, each hole is one of an endless row. Their fields fall only as a power of the
 * distance, so the sum over the row is found with a rule of quadrature. */
#pragma once

enum { HW_MOST_COPIES = 48 };

typedef struct {
    int count;
    double offset[HW_MOST_COPIES], weight[HW_MOST_COPIES];
} hw_copies;

/* Sum weight f(offset) is then the sum of f(x + n period) over all n, to about seven digits. f is
 * the field at y and z from the row, and must fall as 1/x^2 or faster. With a period of
 * 0 there is just x itself. */
void hw_copies_along(double period, double x, double y, double z, hw_copies *copies);
