#include "../peak.h"

#include "base/clock.h"
#include "base/vector.h"

/* Enough independent sums to fill the pipelines, and few enough to stay in registers. */
enum { SUMS = 12, STEPS = 1 << 22, TRIES = 20 };

double measure_peak(void) {
    volatile double opaque = 0.999;
    const hw_vector factor = hw_splat(opaque), term = hw_splat(1 - opaque);
    double best = 0;
    for (int attempt = 0; attempt < TRIES; attempt++) {
        hw_vector sums[SUMS];
        for (int s = 0; s < SUMS; s++)
            sums[s] = hw_lane_numbers() + opaque * s;
        const double started = hw_seconds();
        for (int step = 0; step < STEPS; step++)
#pragma GCC unroll 12
            for (int s = 0; s < SUMS; s++)
                sums[s] = sums[s] * factor + term;
        hw_vector total = {0};
        for (int s = 0; s < SUMS; s++)
            total += sums[s];
        for (int lane = 0; lane < HW_LANES; lane++)
            opaque = total[lane] / (SUMS + 1);
        const int operations = 2 * HW_LANES * SUMS; /* in a step */
        const double rate = (double)operations * STEPS / (hw_seconds() - started) / 1e9;
        best = rate > best ? rate : best;
    }
    return best;
}
