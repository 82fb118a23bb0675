/* The Riemann tensor of a vacuum spacetime from the ADM variables, by Gauss and Codazzi: section
 * 4.1 of Cook & Sperhake. An index 0 is a contraction with the normal n; w and u are two different
 * directions off the grid. */
#pragma once

#include "tensor/connection.h"

typedef struct {
    field g[PAIRS], g_ww; /* the physical metric */
    field K[PAIRS], K_ww;
} adm_fields;

typedef struct {
    real ijkl[RANGE][RANGE][RANGE][RANGE], iwjw[PAIRS];
    real i0kl[RANGE][RANGE][RANGE], w0wk[RANGE];
    real i0j0[PAIRS], w0w0;
} riemann;

/* Gauss, (4.4): R_IJKL = (the spatial Riemann tensor) + K_IK K_JL - K_IL K_JK.
 * On the grid that is (4.22), with (4.8). */
INLINE real gauss_ijkl(const adm_fields *u, const connection *Gamma, int i, int j, int k, int l) {
    real R = 0.5 * (u->g[IJ(j, k)].dd[IJ(l, i)] + u->g[IJ(i, l)].dd[IJ(k, j)] -
                    u->g[IJ(j, l)].dd[IJ(k, i)] - u->g[IJ(i, k)].dd[IJ(l, j)]);
    FOR(m)
        R += Gamma->LLL[m][IJ(i, l)] * Gamma->ULL[m][IJ(j, k)] -
             Gamma->LLL[m][IJ(i, k)] * Gamma->ULL[m][IJ(j, l)];
    return R + u->K[IJ(i, k)].value * u->K[IJ(j, l)].value -
           u->K[IJ(i, l)].value * u->K[IJ(j, k)].value;
}

/* (4.24), with (4.11). */
INLINE real gauss_iwjw(const cartoon *c, const adm_fields *u, const connection *Gamma, int i,
                       int j) {
    const field z_dw_g_i = z_dw_tensor(u->g, &u->g_ww, i);
    const field z_dw_g_j = z_dw_tensor(u->g, &u->g_ww, j);
    real R = 0.5 * (d_over_z(c, &z_dw_g_j, i) + d_over_z(c, &z_dw_g_i, j) - u->g_ww.dd[IJ(i, j)] -
                    dwdw_tensor(c, u->g, &u->g_ww, i, j));
    FOR(m)
        R -= Gamma->ULL[m][IJ(i, j)] * Gamma->L[m];
    return R + Gamma->g.inverse_ww * Gamma->H[i] * Gamma->H[j] +
           u->K[IJ(i, j)].value * u->K_ww.value;
}

/* f / z^2 with f = g_zz - g_ww, the one such term that no other cancels. As f is even and
 * vanishes at z = 0, it equals (5 f'/z - f'') / 8 + O(z^4), which is spared the round-off in f. */
INLINE real anisotropy(const cartoon *c, const adm_fields *u, bool near_axis) {
    if (!near_axis)
        return dw_tensor_over_z(c, u->g, &u->g_ww, Z);
    const field f = z_dw_tensor(u->g, &u->g_ww, Z);
    return (5 * dwdw_scalar(c, &f) - f.dd[IJ(Z, Z)]) / 8;
}

/* (4.25), with (4.15). */
INLINE real gauss_wuwu(const cartoon *c, const adm_fields *u, const connection *Gamma,
                       bool near_axis) {
    return anisotropy(c, u, near_axis) - dwdw_scalar(c, &u->g_ww) - dot(Gamma->Uww, Gamma->L) +
           u->K_ww.value * u->K_ww.value;
}

/* Codazzi, (4.5): R_I0KL = D_L K_IK - D_K K_IL. R_i0kl is (4.27), and R_w0wk is (4.29). */
INLINE void codazzi(const cartoon *c, const adm_fields *u, const connection *Gamma, riemann *R) {
    FOR(i)
        FOR_SYM(k, l) {
            R->i0kl[i][k][l] = D_tensor(Gamma, u->K, l, i, k) - D_tensor(Gamma, u->K, k, i, l);
            R->i0kl[i][l][k] = -R->i0kl[i][k][l];
        }
    if (HAS_WW)
        FOR(k)
            R->w0wk[k] = D_tensor_ww(Gamma, &u->K_ww, k) - Dw_tensor(c, Gamma, u->K, &u->K_ww, k);
}

/* The Ricci tensor vanishes, so R_I0J0 = gamma^MN R_MINJ, which is (4.6):
 * (spatial Ricci tensor) + K K_IJ - K_IM K^M_J. R_i0j0 is (4.31), and R_w0w0 is (4.34). */
INLINE void contract_gauss(const cartoon *c, const adm_fields *u, const connection *Gamma,
                           bool near_axis, riemann *R) {
    const metric *g = &Gamma->g;
    FOR_SYM(i, j) {
        R->i0j0[IJ(i, j)] = HAS_WW ? g->N_inverse_ww * R->iwjw[IJ(i, j)] : ZERO;
        FOR(m)
            FOR(k)
                R->i0j0[IJ(i, j)] += g->UU[IJ(m, k)] * R->ijkl[m][i][k][j];
    }
    if (HAS_WW)
        R->w0w0 = contract(g->UU, R->iwjw) +
                  (c->N - 1) * g->inverse_ww * gauss_wuwu(c, u, Gamma, near_axis);
}

INLINE void compute_riemann(const cartoon *c, const adm_fields *u, const connection *Gamma,
                            bool near_axis, riemann *R) {
    *R = (riemann){0};
    FOR_SYM(i, j) {
        FOR_SYM(k, l) {
            if (i == j || k == l)
                continue;
            const real value = gauss_ijkl(u, Gamma, i, j, k, l);
            R->ijkl[i][j][k][l] = R->ijkl[j][i][l][k] = value;
            R->ijkl[j][i][k][l] = R->ijkl[i][j][l][k] = -value;
        }
        if (HAS_WW)
            R->iwjw[IJ(i, j)] = gauss_iwjw(c, u, Gamma, i, j);
    }
    codazzi(c, u, Gamma, R);
    contract_gauss(c, u, Gamma, near_axis, R);
}
