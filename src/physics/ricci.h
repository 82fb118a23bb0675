/* The Ricci tensor of the conformal metric, in the form that makes BSSN hyperbolic:
 *
 *   R_IJ = -g^MN d_M d_N g_IJ / 2 + g_M(I d_J) G^M + C^M Gamma_(IJ)M
 *          + g^MN (2 Gamma^K_M(I Gamma_J)KN + Gamma^K_IM Gamma_KJN) */
#pragma once

#include "physics/fields.h"
#include "tensor/connection.h"

/* C^i = g^JK Gamma^i_JK */
INLINE void contract_connection(const connection *Gamma, real C[RANGE]) {
    FOR(i)
        C[i] = trace(&Gamma->g, Gamma->ULL[i], Gamma->Uww[i]);
}

/* The terms of R_ij in which every index is in range. Those that are quadratic in Gamma are
 * Q_ij + Q_ji, with Q_ij = Gamma^k_im g^mn (Gamma_jkn + Gamma_kjn / 2). */
INLINE void ricci_in_range(const bssn_fields *u, const connection *Gamma, const real C[RANGE],
                           real R[PAIRS]) {
    const metric *g = &Gamma->g;
    real Q[RANGE][RANGE] = {0};
    FOR(k)
        FOR(j) {
            real lower[RANGE], upper[RANGE];
            FOR(n)
                lower[n] = Gamma->LLL[j][IJ(k, n)] + 0.5 * Gamma->LLL[k][IJ(j, n)];
            apply(g->UU, lower, upper);
            FOR(m)
                FOR(i)
                    Q[i][j] += Gamma->ULL[k][IJ(i, m)] * upper[m];
        }

    FOR_SYM(i, j) {
        const field *g_ij = &u->g[IJ(i, j)];
        real twice = dot(C, g_ij->d) - contract(g->UU, g_ij->dd);
        real from_G = ZERO;
        FOR(m)
            from_G += g->LL[IJ(m, i)] * u->G[m].d[j] + g->LL[IJ(m, j)] * u->G[m].d[i];
        R[IJ(i, j)] = 0.5 * (twice + from_G) + (Q[i][j] + Q[j][i]);
    }
}

/* What the N further directions add to R_ij:
 *   -N g^ww d_w d_w g_ij / 2 + N (g^ww)^2 (H_i L_j + H_j L_i + H_i H_j) */
INLINE real ricci_off_grid(const cartoon *c, const bssn_fields *u, const connection *Gamma, int i,
                           int j) {
    const real *H = Gamma->H, *L = Gamma->L;
    return Gamma->g.N_inverse_ww * (Gamma->g.inverse_ww * (H[i] * (L[j] + H[j]) + H[j] * L[i]) -
                                    0.5 * dwdw_tensor(c, u->g, &u->g_ww, i, j));
}

/* R_ww = -g^mn d_m d_n g_ww / 2 - g^ww ((g_zz - g_ww) / z^2 + N H_z / z) + g_ww G^z / z + C^m H_m
 *        + g^ww (3 g^mn H_m H_n + Gamma^m_ww (2 H_m + L_m)) */
INLINE real ricci_ww(const cartoon *c, const bssn_fields *u, const connection *Gamma,
                     const real C[RANGE]) {
    const metric *g = &Gamma->g;
    real H_U[RANGE];
    apply(g->UU, Gamma->H, H_U);

    real over_g_ww = 3 * dot(H_U, Gamma->H) - dw_tensor_over_z(c, u->g, &u->g_ww, Z) -
                     c->N / 2 * dwdw_scalar(c, &u->g_ww);
    FOR(m)
        over_g_ww += Gamma->Uww[m] * (2 * Gamma->H[m] + Gamma->L[m]);

    return (hw_number)-0.5 * contract(g->UU, u->g_ww.dd) + g->ww * dw_vector(c, u->G) +
           dot(C, Gamma->H) + g->inverse_ww * over_g_ww;
}

INLINE void conformal_ricci(const cartoon *c, const bssn_fields *u, const connection *Gamma,
                            const real C[RANGE], real R[PAIRS], real *R_ww) {
    ricci_in_range(u, Gamma, C, R);
    *R_ww = ZERO;
    if (HAS_WW) {
        FOR_SYM(i, j)
            R[IJ(i, j)] += ricci_off_grid(c, u, Gamma, i, j);
        *R_ww = ricci_ww(c, u, Gamma, C);
    }
}
