/* The tensor harmonics of the (D-2)-sphere that are axisymmetric about x. With
 *     f_l = sin^2(phi2) C_(l-2)^((D+1)/2)(cos phi2),    C a Gegenbauer polynomial,
 * they are, up to a positive factor,
 *     plus  (scalar type):  Y_22 = f_l,  Y_33 = Y_ww = -f_l / (D-3),
 *     cross (vector type):  Y_2w = f_l sin(phi3), or Y_2w = f_l in d = 2; Y_23 = f_l if no w. */
#pragma once

#include "initial_data/data.h"
#include "waves/signal.h"

/* 0 in d = 1; 2 if the symmetry allows the cross polarisation; otherwise 1. */
int hw_polarisation_count(hw_symmetry symmetry);

/* The highest l whose harmonics the quadrature keeps orthogonal; 1 if there is none. */
int hw_highest_multipole(const hw_waves *waves);

/* The harmonic as a unit vector over the channels of a signal, in a new array. */
double *hw_harmonic(const hw_signal *signal, int l, hw_polarisation polarisation);

/* The signal's amplitude in that harmonic against time, as a new array. */
double *hw_multipole(const hw_signal *signal, int l, hw_polarisation polarisation);
