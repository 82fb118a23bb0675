#include "reference/spherical_wave.h"

#include "reference/jet.h"

#include <math.h>

/* B_order(s) = J_order(s) / s^order, by its power series. */
static double bessel_series(double order, double s) {
    double term = 1 / (pow(2, order) * tgamma(order + 1)), sum = term;
    for (int i = 1; i < 30; i++) {
        term *= -s * s / (4 * i * (order + i));
        sum += term;
    }
    return sum;
}

/* B_(n/2 - 1 + m)(s). The recurrence is stable upwards only for large s. */
static void bessels(int n, double s, double B[WAVE_ORDERS]) {
    if (s < 8) {
        EACH(m, WAVE_ORDERS)
            B[m] = bessel_series(0.5 * n - 1 + m, s);
        return;
    }
    double lower = n % 2 ? sqrt(M_2_PI) * cos(s) : j0(s);
    double upper = (n % 2 ? sqrt(M_2_PI) * sin(s) : j1(s)) / s;
    double order = n % 2 ? 0.5 : 1;
    for (int m = (n % 2 ? 3 - n : 4 - n) / 2; m < WAVE_ORDERS; m++) {
        if (m >= 0)
            B[m] = upper;
        const double next = (2 * order * upper - lower) / (s * s);
        lower = upper;
        upper = next;
        order += 1;
    }
}

/* Phi = Int k^(n-1) exp(-k^2 / 2) B_(n/2 - 1)(k r) cos(k t) dk. The trapezoidal rule adds images
 * of the wave at intervals of 2 pi / dk in time, which are kept far away. */
spherical_wave spherical_wave_at(int n, double t, double r) {
    const double dk = 2 * M_PI / (r + fabs(t) + 100);
    spherical_wave wave = {0};
    for (int i = 1; i * dk < 12; i++) {
        const double k = i * dk, cosine = cos(k * t), sine = sin(k * t);
        double B[WAVE_ORDERS] = {0}, weight = dk * pow(k, n - 1) * exp(-k * k / 2);
        bessels(n, k * r, B);
        EACH(m, WAVE_ORDERS) {
            double term = weight * B[m];
            EACH(p, 4) {
                wave.value[p][m] += term * cosine;
                wave.rate[p][m] -= term * k * sine;
                term *= -k * k;
            }
            weight *= -k * k;
        }
    }
    return wave;
}
