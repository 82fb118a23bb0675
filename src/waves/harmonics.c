#include "waves/harmonics.h"

#include "base/memory.h"

#include <math.h>

static bool has_no_w(hw_symmetry symmetry) {
    return symmetry.grid_dimensions == symmetry.dimensions - 1;
}

int hw_polarisation_count(hw_symmetry symmetry) {
    if (symmetry.grid_dimensions == 1)
        return 0;
    return symmetry.rotation || has_no_w(symmetry) ? 2 : 1;
}

/* f_l has degree l in cos(phi2), and the rule is exact up to degree 2 points - 1. */
int hw_highest_multipole(const hw_waves *waves) {
    return waves->sphere->symmetry.grid_dimensions == 1 ? 1 : waves->points - 1;
}

static hw_omega harmonic_at(const hw_sphere *sphere, int p, int l, hw_polarisation polarisation) {
    const int D = sphere->symmetry.dimensions;
    const double x = sphere->direction[p][0];
    const double f = (1 - x) * (1 + x) * hw_gegenbauer(l - 2, (D + 1) / 2.0, x);
    hw_omega Y = {{0}};
    if (polarisation == HW_PLUS) {
        Y.component[HW_OMEGA_22] = f;
        Y.component[HW_OMEGA_33] = Y.component[HW_OMEGA_WW] = -f / (D - 3);
    } else if (has_no_w(sphere->symmetry)) {
        Y.component[HW_OMEGA_23] = f;
    } else {
        Y.component[HW_OMEGA_2W] =
            sphere->symmetry.grid_dimensions == 3 ? f * sin(sphere->angles[p][1]) : f;
    }
    return Y;
}

double *hw_harmonic(const hw_signal *signal, int l, hw_polarisation polarisation) {
    const hw_sphere *sphere = signal->sphere;
    double *vector = HW_NEW(double, signal->channels), norm_squared = 0;
    for (int p = 0; p < sphere->count; p++) {
        const hw_omega Y = harmonic_at(sphere, p, l, polarisation);
        for (int c = 0; c < HW_OMEGA_COMPONENTS; c++) {
            const int multiplicity = hw_omega_multiplicity(sphere->symmetry, c);
            if (multiplicity == 0)
                continue;
            const double entry = sqrt(multiplicity * sphere->weight[p]) * Y.component[c];
            vector[hw_channel_index(sphere, c, p)] = entry;
            norm_squared += entry * entry;
        }
    }
    for (int c = 0; c < signal->channels; c++)
        vector[c] /= sqrt(norm_squared);
    return vector;
}

double *hw_multipole(const hw_signal *signal, int l, hw_polarisation polarisation) {
    double *harmonic = hw_harmonic(signal, l, polarisation);
    double *amplitude = HW_NEW(double, signal->rows);
    for (int c = 0; c < signal->channels; c++) {
        const double *channel = hw_signal_channel(signal, c);
        for (int row = 0; row < signal->rows; row++)
            amplitude[row] += harmonic[c] * channel[row];
    }
    free(harmonic);
    return amplitude;
}
