#include "horizon/linear.h"

#include <math.h>

static void subtract(double *restrict row, const double *restrict other, double factor, int from,
                     int to) {
    for (int j = from; j < to; j++)
        row[j] -= factor * other[j];
}

void hw_linear_solve(int n, int sides, double *rows) {
    const int width = n + sides;
    for (int k = 0; k < n; k++) {
        double *top = rows + k * width, *pivot = top;
        for (int i = k + 1; i < n; i++)
            if (fabs(rows[i * width + k]) > fabs(pivot[k]))
                pivot = rows + i * width;
        const double inverse = 1 / pivot[k];
        for (int j = k; j < width; j++) {
            const double scaled = pivot[j] * inverse;
            pivot[j] = top[j];
            top[j] = scaled;
        }
        for (int i = k + 1; i < n; i++)
            subtract(rows + i * width, top, rows[i * width + k], k + 1, width);
    }
    for (int k = n - 1; k > 0; k--)
        for (int i = 0; i < k; i++)
            subtract(rows + i * width, rows + k * width, rows[i * width + k], n, width);
}
