/* In D = 4, the modes of Psi4 and of the strain in the harmonics of spin weight -2 about z. For an
 * outgoing wave Omega'_ab = -(1/2) d_t^2 h_ab, so with m = (theta + i phi) / sqrt(2),
 *
 *     Psi4 = -2 Omega'_ab conj(m_a m_b) = d_t^2 (h_+ - i h_x).
 *
 * Neither is scaled by the radius. The Einstein Toolkit's and GRChombo's Psi4 are minus this. */
#pragma once

#include "analysis/radiation.h"

/* Each is a new array with the rows of the waves. The grid must have two or three axes, and l must
 * be among the sphere's multipoles. The strain is the integral of the news from t = 0. */
double complex *hw_psi4_mode(const hw_waves *waves, const hw_radiation *spheres, int radius, int l,
                             int m);
double complex *hw_strain_mode(const hw_waves *waves, const hw_radiation *spheres, int radius,
                               int l, int m);
