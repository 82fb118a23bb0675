/* How a search of any kind of surface steps, and when it ends. Steps are relative changes of the
 * surface's radius. */
#pragma once

#include "horizon/newton.h"

#include <math.h>

enum { HW_MAX_ITERATIONS = 60 };

/* The sigmas of newton.h, in the order in which they are tried. */
static const double HW_SIGMAS[] = {0, 0.25, 1, 4, 16};

static const double HW_LARGE_RESIDUAL = 0.05;

/* The distance from a puncture or an axis, in cells, that the interpolation needs: on average, and
 * at any point. A disc that is as thin as the second has the error of a sphere as small as the
 * first. */
static const double HW_MEAN_CELLS = 3, HW_LEAST_CELLS = 2;

/* Around a hole, F goes from -1 to 1 as tanh((D-3) ln(r / r_horizon) / 2). */
static inline double hw_longest_step(int D) {
    return fmin(0.2, 1.0 / (D - 3));
}

/* The error after a Newton step is about its square. The interpolated metric's derivatives jump
 * from cell to cell, so that on a coarse grid the steps may stall above the first limit. */
static inline bool hw_has_converged(hw_newton_result step, double previous) {
    return step.size < 1e-6 || (step.size < 1e-4 && step.size > 0.9 * previous);
}

/* Carries samples a short way, with Taylor's formula. */
static inline void hw_move_samples(hw_sample *samples, int count, int d, const double move[3]) {
    for (int i = 0; i < d; i++)
        for (int v = 0; v < count; v++) {
            samples[v].value += move[i] * samples[v].d[i];
            for (int j = 0; j < d; j++)
                samples[v].d[j] += move[i] * samples[v].dd[i][j];
        }
}
