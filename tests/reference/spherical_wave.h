/* The solution Phi(t, r) of the wave equation in n dimensions that starts from rest as
 * exp(-r^2 / 2). It is found as a Fourier integral, since for even n it has no closed form. */
#pragma once

enum { WAVE_ORDERS = 7 };

/* value[p][m] = L^p (d / r dr)^m Phi, with L the Laplacian, and rate is its time derivative. */
typedef struct {
    double value[4][WAVE_ORDERS], rate[4][WAVE_ORDERS];
} spherical_wave;

spherical_wave spherical_wave_at(int n, double t, double r);
