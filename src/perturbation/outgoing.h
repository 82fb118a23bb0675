/* How a scalar-type wave of one frequency and multipole changes on its way from a sphere to
 * infinity, on Tangherlini's metric. This is exact in linear theory, in the near zone too. */
#pragma once

typedef struct {
    int dimensions, l;
    double mu;
    double radius; /* areal */
    double clock;  /* Tangherlini's time per unit of the time that frequencies are given in */
} hw_outgoing;

/* k^2 = l (l + D - 3), the eigenvalue of the harmonic. */
double hw_outgoing_k2(const hw_outgoing *wave);

/* Kodama & Ishibashi's H = k^2 - D2 + D2 (D2 + 1) x / 2, with x = mu / radius^(D-3). Here and in
 * the rest of their formulae, D2 = D-2 is what they call n. */
double hw_outgoing_H(const hw_outgoing *wave);

/* These are hw_gain functions of an hw_outgoing, which give the amplitude at infinity over that on
 * the sphere. They fall to 0 with the frequency, fast enough to remove a static field. The second
 * is for Omega', apart from the factor that short waves have too. NaN at or inside the horizon. */
double hw_outgoing_master_gain(double frequency, const void *context);
double hw_outgoing_weyl_gain(double frequency, const void *context);
