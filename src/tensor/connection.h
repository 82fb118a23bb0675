/* The Christoffel symbols of a metric, and covariant derivatives. With a, b off the grid,
 *
 *   Gamma_a,bi = delta_ab H_i     H_i = d_i g_ww / 2
 *   Gamma_i,ab = delta_ab L_i     L_i = (g_iz - delta_iz g_ww) / z - H_i */
#pragma once

#include "tensor/cartoon.h"
#include "tensor/metric.h"

typedef struct {
    metric g;
    real LLL[RANGE][PAIRS]; /* Gamma_k,ij */
    real ULL[RANGE][PAIRS]; /* Gamma^k_ij */
    real H[RANGE], L[RANGE];
    real Uww[RANGE]; /* Gamma^k_ww, (4.12) */
} connection;

INLINE void compute_connection(const cartoon *c, const field g[PAIRS], const field *g_ww,
                               connection *Gamma) {
    real stored[PAIRS];
    values_of(g, stored);
    set_metric(&Gamma->g, stored, HAS_WW ? g_ww->value : ZERO, c->N);

    FOR_SYM(i, j) {
        FOR(k) {
            /* (d_i g_jk + d_j g_ik - d_k g_ij) / 2, less the terms that cancel. */
            const real di = g[IJ(j, k)].d[i], dj = g[IJ(i, k)].d[j], dk = g[IJ(i, j)].d[k];
            Gamma->LLL[k][IJ(i, j)] = 0.5 * (k == i ? dj : k == j ? di : di + dj - dk);
        }
        FOR(k) {
            Gamma->ULL[k][IJ(i, j)] = ZERO;
            FOR(m)
                Gamma->ULL[k][IJ(i, j)] += Gamma->g.UU[IJ(k, m)] * Gamma->LLL[m][IJ(i, j)];
        }
    }

    FOR(i) {
        Gamma->H[i] = HAS_WW ? 0.5 * g_ww->d[i] : ZERO;
        Gamma->L[i] = HAS_WW ? dw_tensor(c, g, g_ww, i) - Gamma->H[i] : ZERO;
    }
    apply(Gamma->g.UU, Gamma->L, Gamma->Uww);
}

/* D_I D_J f */
INLINE void hessian(const cartoon *c, const connection *Gamma, const field *f, real DDf[PAIRS],
                    real *DDf_ww) {
    FOR_SYM(i, j) {
        DDf[IJ(i, j)] = f->dd[IJ(i, j)];
        FOR(k)
            DDf[IJ(i, j)] -= Gamma->ULL[k][IJ(i, j)] * f->d[k];
    }
    *DDf_ww = HAS_WW ? dwdw_scalar(c, f) - dot(Gamma->Uww, f->d) : ZERO;
}

/* D_k T_ij, (4.19) */
INLINE real D_tensor(const connection *Gamma, const field T[PAIRS], int k, int i, int j) {
    real result = T[IJ(i, j)].d[k];
    FOR(m)
        result -= Gamma->ULL[m][IJ(k, i)] * T[IJ(m, j)].value +
                  Gamma->ULL[m][IJ(k, j)] * T[IJ(i, m)].value;
    return result;
}

/* D_k T_ww, (4.20) */
INLINE real D_tensor_ww(const connection *Gamma, const field *T_ww, int k) {
    return T_ww->d[k] - 2 * Gamma->g.inverse_ww * Gamma->H[k] * T_ww->value;
}

/* D_w T_wk, (4.21) */
INLINE real Dw_tensor(const cartoon *c, const connection *Gamma, const field T[PAIRS],
                      const field *T_ww, int k) {
    real result = dw_tensor(c, T, T_ww, k) - Gamma->g.inverse_ww * Gamma->H[k] * T_ww->value;
    FOR(m)
        result -= Gamma->Uww[m] * T[IJ(m, k)].value;
    return result;
}
