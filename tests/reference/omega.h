/* Omega'_ab = R(k, m_a, k, m_b), from the Riemann tensor of the D-dimensional metric. */
#pragma once

#include "hyperweyl/weyl.h"
#include "reference/einstein.h"

/* The radial vector, the d-1 angular ones, and the remaining axes, at the grid position x. They
 * are orthonormal in flat space. On the x axis they are the limits as z falls to 0. */
void reference_flat_frame(hw_symmetry symmetry, const double x[3], double m[MAX_AXES][MAX_AXES]);

/* The stored components of a matrix whose indices label the vectors of that frame. */
hw_omega reference_omega_components(hw_symmetry symmetry, double matrix[MAX_AXES][MAX_AXES]);

hw_omega reference_omega(hw_symmetry symmetry, const adm_slice *adm, const double x[3]);
