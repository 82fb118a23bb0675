/* Kodama & Ishibashi's master function for scalar-type perturbations (hep-th/0305147), from one
 * sphere's projections at one time. The background is Tangherlini's metric in whatever slicing and
 * radial coordinate the l = 0 part shows. */
#pragma once

#include "waves/waves.h"

/* n is the slice's unit normal, and s the unit vector outwards in the slice. */
typedef struct {
    double R, R_n, R_s;    /* the areal radius, and its derivatives along those */
    double lapse, stretch; /* the latter is sqrt(gamma_rr) */
    double clock;          /* du/dt on the sphere, for Tangherlini's retarded time u */
} hw_background;

hw_background hw_background_at(const hw_waves *waves, int row, int radius);

/* The derivative of Phi in Tangherlini's time, for the harmonic S_l with l >= 2. */
double hw_master_rate(const hw_waves *waves, int row, int radius, int l);
