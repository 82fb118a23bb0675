/* A collision-like signal with known answers, for D = 4 and 6. It is the exact outgoing quadrupole
 * of flat space, near field included, times the blueshift of the mass. Its source falls as
 * Newtonian holes do, or comes in at a constant speed, and then rings down, with overtones. */
#pragma once

#include "waves/waves.h"

#include <complex.h>
#include <math.h>

typedef struct {
    hw_symmetry symmetry;
    double merger; /* its retarded time */
    double end;
    double lopsided; /* the pattern is times 1 + lopsided cos(phi2) */
    bool fast;
} synthetic;

static const double synthetic_mu = 2, synthetic_step = 0.35;

static inline double complex synthetic_frequency(int D) {
    return D == 4 ? 0.37 - 0.09 * I : 0.9 - 0.24 * I;
}

static inline double complex synthetic_source(int D, bool fast, double complex u) {
    const double complex omega = synthetic_frequency(D), s = creal(omega) * u;
    const double complex ringing = cexp(cimag(omega) * u) * ccos(s + 1) / (1 + cexp(-0.9 * s));
    const double complex softplus = creal(s) < -30 ? -1.2 * s : clog(1 + cexp(-1.2 * s));
    return 0.2 * ringing + (creal(s) < 25 ? 0.3 * cpow(softplus, fast ? 2 : 4.0 / (D - 1)) : 0);
}

/* The source's derivatives of orders 0 to 5, by Cauchy's formula. */
static inline void synthetic_derivatives(int D, bool fast, double u, double derivatives[6]) {
    enum { POINTS = 24 };
    const double radius = 0.8 / creal(synthetic_frequency(D));
    double complex sums[6] = {0};
    for (int j = 0; j < POINTS; j++) {
        const double complex offset = radius * cexp(2 * M_PI * I * j / POINTS);
        double complex term = synthetic_source(D, fast, u + offset) / POINTS;
        for (int k = 0; k < 6; k++) {
            sums[k] += term;
            term *= (k + 1) / offset;
        }
    }
    for (int k = 0; k < 6; k++)
        derivatives[k] = creal(sums[k]);
}

/* Omega'_ab = (L^2 G_tt - L G_1t + G_2 / 2) times the trace-free part of x_a x_b / r^2, where G is
 * the outgoing scalar monopole, L = (d/dt - d/dr) / 2 and G_j = (d/dr / r)^j G. */
static inline double synthetic_outgoing(int D, const double derivatives[6], double r) {
    static const double series[2][6] = {{1, 2, 3, 3, 1.5, 0}, {1, 4, 9.5, 15, 15, 7.5}};
    double sum = 0;
    for (int k = 0; k <= D / 2 + 2; k++)
        sum += series[D == 6][k] * derivatives[D / 2 + 2 - k] / pow(r, k);
    const double areal = r * pow(1 + synthetic_mu / (4 * pow(r, D - 3)), 2.0 / (D - 3));
    return sum / pow(areal, D / 2.0 - 1) / (1 - synthetic_mu / pow(areal, D - 3));
}

static inline double synthetic_amplitude(int D, bool fast, double t, double r) {
    double derivatives[6];
    synthetic_derivatives(D, fast, t - r, derivatives);
    return synthetic_outgoing(D, derivatives, r);
}

/* Adds amplitude (1 + lopsided cos(phi2)) times that angular pattern to one row of one sphere. */
static inline void synthetic_add(hw_waves *waves, int row, int radius, double amplitude,
                                 double lopsided) {
    const int D = waves->sphere->symmetry.dimensions;
    const hw_omega_component diagonal[] = {HW_OMEGA_22, HW_OMEGA_33, HW_OMEGA_WW};
    for (int i = 0; i < 3; i++) {
        double *omega = hw_waves_at(waves, row, radius, diagonal[i]);
        for (int p = 0; omega && p < waves->sphere->count; p++) {
            const double x = waves->sphere->direction[p][0];
            omega[p] += amplitude * (1 + lopsided * x) * (1 - x * x) * ((i == 0) - 1.0 / (D - 2));
        }
    }
}

static inline hw_waves *synthetic_waves(synthetic s, int radius_count, const double *radii) {
    hw_waves *waves = hw_waves_create(s.symmetry, 8, radius_count, radii, synthetic_mu);
    for (int row = 0; row * synthetic_step <= s.end; row++) {
        const double t = hw_series_append(&waves->omega, row * synthetic_step)[0];
        for (int r = 0; r < radius_count; r++)
            synthetic_add(
                waves, row, r,
                synthetic_amplitude(s.symmetry.dimensions, s.fast, t - s.merger, radii[r]),
                s.lopsided);
    }
    return waves;
}

/* The energy at infinity over the ADM mass, (D-2) area mu / (16 pi). Over the sphere, the mean of
 * sin^4 is D (D-2) / (D^2 - 1), and that of sin^4 cos^2 is smaller by the factor D + 3. */
static inline double synthetic_energy(synthetic s) {
    const int D = s.symmetry.dimensions;
    double integral = 0, derivatives[6];
    for (int i = 0; i * 0.5 < s.merger + 200; i++) {
        synthetic_derivatives(D, s.fast, i * 0.5 - s.merger, derivatives);
        integral += 0.5 * pow(derivatives[D / 2 + 1], 2);
    }
    const double pattern = D * (D - 3.0) / (D * D - 1) * (1 + s.lopsided * s.lopsided / (D + 3));
    return 2 * pattern * integral / ((D - 2) * synthetic_mu);
}
