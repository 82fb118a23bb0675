#include "waves/integrate.h"

#include "base/memory.h"

#include <string.h>

enum { ORDER = 8 };

/* The integral from `start` to start + 1 of the polynomial that is 1 at `node` and 0 at the other
 * integers from 0 to points - 1. */
static double lagrange_integral(int points, int node, int start) {
    double coefficients[ORDER] = {1}; /* of the powers of x - start */
    for (int other = 0; other < points; other++)
        for (int k = points - 1; k >= 0 && other != node; k--)
            coefficients[k] =
                ((k > 0 ? coefficients[k - 1] : 0) + (start - other) * coefficients[k]) /
                (node - other);
    double integral = 0;
    for (int k = 0; k < points; k++)
        integral += coefficients[k] / (k + 1);
    return integral;
}

void hw_integrate(double *samples, int count, double step) {
    const int points = count < ORDER ? count : ORDER;
    double weights[ORDER][ORDER] = {{0}};
    for (int start = 0; start < points - 1; start++)
        for (int node = 0; node < points; node++)
            weights[start][node] = step * lagrange_integral(points, node, start);

    double *integral = HW_NEW(double, count);
    for (int i = 0; i < count - 1; i++) {
        int first = i + 1 - points / 2; /* centred, except near the ends */
        first = first < 0 ? 0 : first > count - points ? count - points : first;
        double increment = 0;
        for (int node = 0; node < points; node++)
            increment += weights[i - first][node] * samples[first + node];
        integral[i + 1] = integral[i] + increment;
    }
    memcpy(samples, integral, (size_t)count * sizeof *samples);
    free(integral);
}
