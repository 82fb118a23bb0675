/* The terms that turn BSSN into CCZ4 (Alic et al., arXiv:1106.2254 and 1307.7391), in n = D-1
 * spatial dimensions. All of them vanish where the constraints hold.
 *
 * Einstein's equations gain the gradient of a vector Z, and a term that damps it at the rate kappa.
 * Its normal part Theta is a further variable. Its spatial part is hidden in the evolved
 * G^i = C^i + 2 z^i, where z^i = g^ij Z_j. BSSN's Ricci tensor, built with G, already holds the
 * derivatives of z^i in 2 D_(I Z_J). What it lacks is
 *
 *   X_IJ = z^m d_m g_IJ + 2 (Z_I d_J W + Z_J d_I W - g_IJ z^m d_m W) / W
 *
 * With H' = H + W^2 g^IJ X_IJ, these are added to BSSN's rates:
 *
 *   Theta:  alpha (H' / 2 - K Theta) - W^2 z^m d_m alpha - 2 k Theta
 *   K:      alpha (H' - 2 K Theta) - 2 n k Theta / (n-1)
 *   A_IJ:   alpha (the trace-free part of W^2 X_IJ - 2 Theta A_IJ)
 *   G^i:    2 g^im (alpha d_m Theta - Theta d_m alpha) - 2 z^m d_m beta^i
 *           + 2 z^i (2 (div - alpha K) / n - kappa)
 *   alpha:  2 slicing F(alpha) Theta
 *
 * Those papers have k = kappa. A hole needs a large kappa to keep its mass. From D = 6 on, short
 * waves grow at the levels' edges if k is as large, so we take a tenth of it. */
#pragma once

#include "physics/bssn.h"
#include "physics/constraints.h"

typedef struct {
    real U[RANGE], L[RANGE]; /* z^i and Z_i */
    real dW;                 /* z^m d_m W */
} z_vector;

INLINE z_vector z_vector_of(const bssn_fields *u, const geometry *x) {
    z_vector z;
    FOR(i)
        z.U[i] = 0.5 * (u->G[i].value - x->C[i]);
    apply(x->Gamma.g.LL, z.U, z.L);
    z.dW = dot(z.U, u->W.d);
    return z;
}

INLINE void add_to_curvature(const bssn_fields *u, const geometry *x, const z_vector *z, real Theta,
                             bssn_values *rate) {
    const real alpha = whole(u->alpha.value), W = whole(u->W.value), *dW = u->W.d;
    real X[PAIRS]; /* times W, and without the term in g_IJ, which has no trace-free part */
    FOR_SYM(i, j)
        X[IJ(i, j)] = W * dot(z->U, u->g[IJ(i, j)].d) + 2 * (z->L[i] * dW[j] + z->L[j] * dW[i]);
    real X_ww = ZERO;
    if (HAS_WW)
        X_ww = W * dot(z->U, u->g_ww.d);
    remove_trace(&x->Gamma.g, x->inverse_n, X, &X_ww);
    FOR_SYM(i, j)
        rate->A[IJ(i, j)] += alpha * (W * X[IJ(i, j)] - 2 * Theta * x->A[IJ(i, j)]);
    rate->A_ww += alpha * (W * X_ww - 2 * Theta * x->A_ww);
}

INLINE void add_to_connection(const cartoon *c, const bssn_fields *u, const geometry *x,
                              const z_vector *z, const field *Theta, hw_number kappa,
                              bssn_values *rate) {
    const real alpha = whole(u->alpha.value);
    shift_gradient s;
    compute_shift_gradient(c, u->beta, &s);
    real lower[RANGE], upper[RANGE];
    FOR(m)
        lower[m] = alpha * Theta->d[m] - Theta->value * u->alpha.d[m];
    apply(x->Gamma.g.UU, lower, upper);
    const real growth = 2 * x->inverse_n * (s.div - alpha * u->K.value) - kappa;
    FOR(i)
        rate->G[i] += 2 * (upper[i] - dot(z->U, u->beta[i].d) + growth * z->U[i]);
}

/* Adds to `rate`, which bssn_rates() gave together with `x`. `plain_H` is H. Returns d_t Theta. */
INLINE real add_ccz4_rates(const cartoon *c, const hw_gauge *gauge, hw_number kappa,
                           const bssn_fields *u, const field *Theta, const geometry *x,
                           real plain_H, bssn_values *rate) {
    const real alpha = whole(u->alpha.value), W = whole(u->W.value);
    const hw_number k = (hw_number)0.1 * kappa;
    const z_vector z = z_vector_of(u, x);
    const real H = plain_H - 2 * (x->n - 2) * W * z.dW;
    const real source = alpha * (H - 2 * u->K.value * Theta->value);

    rate->K += source - 2 * x->n / (x->n - 1) * k * Theta->value;
    rate->alpha += 2 * lapse_response(gauge, alpha) * Theta->value;
    add_to_curvature(u, x, &z, Theta->value, rate);
    add_to_connection(c, u, x, &z, Theta, kappa, rate);

    real Theta_rate = 0.5 * source - W * W * dot(z.U, u->alpha.d) - 2 * k * Theta->value;
    FOR(m)
        Theta_rate += u->beta[m].value * Theta->d[m];
    return Theta_rate;
}
