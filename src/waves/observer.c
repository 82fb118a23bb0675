/* For short waves Omega' = (k.grad u)^2 Psi''(u) / R^(D/2 - 1), with k.grad u = 1 / (R_s + R_n).
 * The energy formula integrates that in t, not u, and takes the sphere's radius to be r, not R. */
#include "waves/observer.h"

#include "base/memory.h"

#include <math.h>

bool hw_observer_is_measured(const hw_waves *waves) {
    return waves->projections.rows > 0;
}

static hw_background isotropic(const hw_waves *waves, double r) {
    const int D = waves->sphere->symmetry.dimensions;
    const double m = waves->mu / (4 * pow(r, D - 3));
    const double stretch = pow(1 + m, 2.0 / (D - 3)), lapse = (1 - m) / (1 + m);
    return (hw_background){
        .R = r * stretch, .R_s = lapse, .lapse = lapse, .stretch = stretch, .clock = 1};
}

hw_background hw_observer_background(const hw_waves *waves, int row, int radius) {
    return hw_observer_is_measured(waves) ? hw_background_at(waves, row, radius)
                                          : isotropic(waves, waves->radii[radius]);
}

static const double silence = 1e-200; /* keeps the means defined */

double hw_observer_clock(const hw_waves *waves, int radius, const double *waveform, double start) {
    double total = 0, clock = 0;
    for (int row = 0; row < waves->omega.rows; row++) {
        const double amplitude = row * hw_waves_step(waves) >= start ? waveform[row] : 0;
        const double weight = amplitude * amplitude + silence;
        total += weight;
        clock += weight * hw_observer_background(waves, row, radius).clock;
    }
    return clock / total;
}

hw_observer hw_observer_of(const hw_waves *waves, int radius, int l, const hw_signal *news) {
    const int D = waves->sphere->symmetry.dimensions;
    const double r = waves->radii[radius];
    double *power = hw_signal_power(news), total = 0, R = 0, clock = 0, at_infinity = 0;
    for (int row = 0; row < news->rows; row++) {
        const hw_background b = hw_observer_background(waves, row, radius);
        const double weight = power[row] + silence;
        total += weight;
        R += weight * b.R;
        clock += weight * b.clock;
        at_infinity += weight * pow(b.R / r, D - 2) * pow(b.R_s + b.R_n, 4) * pow(b.clock, 3);
    }
    free(power);
    return (hw_observer){{D, l, waves->mu, R / total, clock / total, false}, total / at_infinity};
}
