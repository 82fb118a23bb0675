/* What the evolution equations and the constraints both derive from the variables. */
#pragma once

#include "physics/ricci.h"

/* Between the parts of the equations, a kernel fetches its next cells from memory. */
#ifndef MEANWHILE
#define MEANWHILE()
#endif

typedef struct {
    hw_number n, inverse_n; /* n = D-1 */
    connection Gamma;
    real C[RANGE];           /* g^JK Gamma^i_JK */
    real R[PAIRS], R_ww;     /* the conformal Ricci tensor */
    real DDW[PAIRS], DDW_ww; /* D_I D_J W, with the conformal derivative */
    real inverse_W;          /* bounded at a puncture */
    real A[PAIRS], A_ww;     /* A_IJ, without the trace that a Runge-Kutta stage may have left */
    real A_UL[RANGE][RANGE]; /* A^i_j */
    real A_UU[PAIRS], A_Uw;  /* A^ij, and A^w_w */
    real A_squared;          /* A^IJ A_IJ */
} geometry;

/* W falls to 0 at a puncture. This is far below its value anywhere outside a horizon. */
static const hw_number SMALLEST_W = (hw_number)1e-3;

INLINE void raise_curvature(const bssn_fields *u, hw_number N, geometry *x) {
    const metric *g = &x->Gamma.g;
    values_of(u->A, x->A);
    x->A_ww = HAS_WW ? u->A_ww.value : ZERO;
    remove_trace(g, x->inverse_n, x->A, &x->A_ww);

    FOR(i)
        FOR(j) {
            x->A_UL[i][j] = ZERO;
            FOR(m)
                x->A_UL[i][j] += g->UU[IJ(i, m)] * x->A[IJ(m, j)];
        }
    FOR_SYM(i, j) {
        x->A_UU[IJ(i, j)] = ZERO;
        FOR(m)
            x->A_UU[IJ(i, j)] += x->A_UL[i][m] * g->UU[IJ(m, j)];
    }
    x->A_Uw = g->inverse_ww * x->A_ww;
    x->A_squared = contract(x->A_UU, x->A);
    if (HAS_WW)
        x->A_squared += N * x->A_Uw * x->A_Uw;
}

INLINE void compute_geometry(const cartoon *c, const bssn_fields *u, geometry *x) {
    x->n = RANGE + c->N;
    x->inverse_n = 1 / x->n;
    x->inverse_W = 1 / at_least(whole(u->W.value), SMALLEST_W);
    compute_connection(c, u->g, &u->g_ww, &x->Gamma);
    contract_connection(&x->Gamma, x->C);
    MEANWHILE();
    conformal_ricci(c, u, &x->Gamma, x->C, x->R, &x->R_ww);
    MEANWHILE();
    hessian(c, &x->Gamma, &u->W, x->DDW, &x->DDW_ww);
    raise_curvature(u, c->N, x);
}
