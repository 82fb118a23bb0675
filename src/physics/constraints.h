/* The constraints, in the BSSN variables. R_IJ and D are conformal, and R_IJ is built with the
 * evolved G^i.
 *
 *   H   = W^2 R + 2 (n-1) W D^I D_I W - n (n-1) D^I W D_I W + (n-1) K^2 / n - A^IJ A_IJ
 *   M_i = D^J A_iJ - n A^j_i d_j W / W - (n-1) d_i K / n */
#pragma once

#include "physics/geometry.h"

typedef struct {
    real hamiltonian, momentum[RANGE];
} constraints;

INLINE real hamiltonian(const bssn_fields *u, const geometry *x) {
    const metric *g = &x->Gamma.g;
    const real W = whole(u->W.value), K = u->K.value;
    real dW_U[RANGE];
    apply(g->UU, u->W.d, dW_U);
    return W * W * trace(g, x->R, x->R_ww) - x->A_squared +
           (x->n - 1) * (2 * W * trace(g, x->DDW, x->DDW_ww) - x->n * dot(dW_U, u->W.d) +
                         x->inverse_n * K * K);
}

INLINE void compute_constraints(const cartoon *c, const bssn_fields *u, constraints *result) {
    geometry x;
    compute_geometry(c, u, &x);
    const metric *g = &x.Gamma.g;
    result->hamiltonian = hamiltonian(u, &x);

    FOR(i) {
        real M = -(1 - x.inverse_n) * u->K.d[i];
        FOR(j) {
            M -= x.n * x.A_UL[j][i] * u->W.d[j] * x.inverse_W;
            FOR(k)
                M += g->UU[IJ(j, k)] * D_tensor(&x.Gamma, u->A, k, i, j);
        }
        if (HAS_WW)
            M += g->N_inverse_ww * Dw_tensor(c, &x.Gamma, u->A, &u->A_ww, i);
        result->momentum[i] = M;
    }
}
