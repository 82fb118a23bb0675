#include "base/lagrange.h"

void hw_lagrange_weights(int count, double x, double weights[3][HW_MAX_NODES]) {
    for (int node = 0; node < count; node++) {
        double p = 1, dp = 0, ddp = 0, denominator = 1;
        for (int other = 0; other < count; other++) {
            if (other == node)
                continue;
            ddp = ddp * (x - other) + 2 * dp;
            dp = dp * (x - other) + p;
            p *= x - other;
            denominator *= node - other;
        }
        weights[0][node] = p / denominator;
        weights[1][node] = dp / denominator;
        weights[2][node] = ddp / denominator;
    }
}
