/* Einstein's equations in all n = D-1 Cartesian dimensions of space, with no use of symmetry.
 * Only the ADM equations are written out. The BSSN rates follow from them by differentiating the
 * definitions of the BSSN variables. Axis n of a jet is time. */
#pragma once

#include "physics/gauge.h"
#include "reference/jet.h"

typedef struct {
    int n;
    jet alpha, beta[MAX_AXES];
    jet_matrix gamma, K;
} adm_slice;

typedef struct {
    int n;
    jet W, K, alpha, G[MAX_AXES], beta[MAX_AXES];
    jet_matrix g, A;
} bssn_slice;

typedef struct {
    double hamiltonian, momentum[MAX_AXES];
} slice_constraints;

void reference_adm_from_bssn(const bssn_slice *u, adm_slice *adm);

/* G is set to g^JK Gamma^I_JK. */
void reference_bssn_from_adm(const adm_slice *adm, bssn_slice *u);

/* The slice t = constant of a spacetime metric. */
void reference_adm_from_spacetime(int n, const jet_matrix *metric, adm_slice *adm);

/* Gives gamma and K the time derivatives that the vacuum ADM equations demand. */
void reference_adm_evolve(adm_slice *adm);

/* R + K^2 - K_IJ K^IJ and D^J K_IJ - D_I K. */
slice_constraints reference_adm_constraints(const adm_slice *adm);

/* The same, with G in the place of g^JK Gamma^I_JK wherever that is differentiated. */
slice_constraints reference_bssn_constraints(const bssn_slice *u);

/* Sets the value of each member of `rate` to that variable's time derivative. */
void reference_bssn_rates(const bssn_slice *u, const hw_gauge *gauge, double slow_start,
                          bssn_slice *rate);

/* Replaces BSSN's rates by those of CCZ4, and returns the rate of Theta. */
double reference_ccz4_rates(const bssn_slice *u, jet Theta, double kappa, const hw_gauge *gauge,
                            bssn_slice *rate);
