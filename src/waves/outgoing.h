/* How a scalar-type wave of one frequency and multipole changes on its way from a sphere to
 * infinity, on Tangherlini's metric. This is exact in linear theory, in the near zone too. */
#pragma once

#include "waves/causal.h"

typedef struct {
    int dimensions, l;
    double mu;
    double radius; /* areal */
    double clock;  /* Tangherlini's time per unit of the time that frequencies are given in */
    bool uniform;  /* whether the sources have always moved as they do at t = 0 */
} hw_outgoing;

/* k^2 = l (l + D - 3), the eigenvalue of the harmonic. */
double hw_outgoing_k2(const hw_outgoing *wave);

/* Kodama & Ishibashi's H = k^2 - D2 + D2 (D2 + 1) x / 2, with x = mu / radius^(D-3). Here and in
 * the rest of their formulae, D2 = D-2 is what they call n. */
double hw_outgoing_H(const hw_outgoing *wave);

/* These are hw_response functions of an hw_outgoing, which give the wave at infinity over that on
 * the sphere, at the same retarded time. The second is for Omega', apart from the factor that short
 * waves have too. NaN at or inside the horizon. */
double complex hw_outgoing_master_response(double complex frequency, const void *context);
double complex hw_outgoing_weyl_response(double complex frequency, const void *context);

/* These turn a record on the sphere into that at infinity: one of d_t Phi, the news or Omega'.
 *
 * Both start with the sources' near field. While the sources are at rest or move uniformly, its
 * multipole l is a polynomial in time of degree l. That is continued into the past, and removed.
 * Other data hold waves that are on their way in, so Omega' is continued only with its slope. */
void hw_propagate_master_rate(hw_signal *rate, const hw_outgoing *wave);
void hw_propagate_news(hw_signal *news, const hw_outgoing *wave);
void hw_propagate_omega(hw_signal *omega, const hw_outgoing *wave);
