/* The flux of energy in Landau and Lifshitz's pseudotensor, in any D.
 *
 * The energy within a sphere is Int gamma w^i dS_i / 16 pi, where gamma is the determinant of the
 * slice's metric, Gamma_i = Gamma^j_ij, and w^i = gamma^jk Gamma^i_jk - gamma^ij Gamma_j. We take
 * its time derivative with Einstein's equations, and drop what integrates to 0 over a closed
 * surface. With P^ij = K^ij - K gamma^ij, that leaves first derivatives alone:
 *
 *   16 pi F^i / gamma = 2 P^ij (d_j alpha + alpha Gamma_j) - 2 alpha Gamma^i_jk P^jk
 *                       - w^i d_j beta^j - w^j d_j beta^i - d_k (gamma gamma^ij) d_j beta^k / gamma
 *                       - beta^i (K_jk P^jk - G + Gamma_j w^j)
 *
 *   G = gamma^jk (Gamma^m_jl Gamma^l_km - Gamma^m_jk Gamma_m) */
#pragma once

#include "waves/projections.h"

enum { HW_MOST_FLUX_DIMENSIONS = 16 };

/* F^i along the position, which is from the sphere's centre, and not on z = 0 if there are
 * directions off the grid. The shift has a component for each value of a tensor's index. */
double hw_pseudotensor_flux(hw_symmetry symmetry, const hw_adm_point *adm, const hw_sample *lapse,
                            const hw_sample *shift);

/* The same for the spherically symmetric fields with these coefficients of l = 0. */
double hw_spherical_flux(int D, double radius, const hw_fields *mean);
