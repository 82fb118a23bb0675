/* The BSSN equations in n = D-1 spatial dimensions, with the gauge of physics/gauge.h.
 * Each formula gives (d_t - beta^m d_m) of a variable; div = d_M beta^M; D is conformal.
 * The paper does not print them, but refers to section 3.2 of arXiv:1603.00362. */
#pragma once

#include "physics/geometry.h"
#include "physics/slicing.h"

typedef struct {
    real div, d_div[RANGE];
    real dw; /* d_w beta^w */
} shift_gradient;

INLINE void compute_shift_gradient(const cartoon *c, const field beta[RANGE], shift_gradient *s) {
    s->dw = HAS_WW ? dw_vector(c, beta) : ZERO;
    s->div = c->N * s->dw;
    FOR(m) {
        s->div += beta[m].d[m];
        s->d_div[m] = HAS_WW ? c->N * d_over_z(c, &beta[Z], m) : ZERO;
        FOR(k)
            s->d_div[m] += beta[k].dd[IJ(m, k)];
    }
}

/* The Lie derivative of g or A along the shift, without the advection:
 *   Lie T_IJ = 2 T_M(I d_J) beta^M - (2/n) T_IJ div */
INLINE void lie_derivative(const bssn_fields *u, const geometry *x, const shift_gradient *s,
                           const real T[PAIRS], real T_ww, real rate[PAIRS], real *rate_ww) {
    const real weight_term = 2 * x->inverse_n * s->div;
    FOR_SYM(i, j) {
        rate[IJ(i, j)] = -weight_term * T[IJ(i, j)];
        FOR(m)
            rate[IJ(i, j)] += T[IJ(m, i)] * u->beta[m].d[j] + T[IJ(m, j)] * u->beta[m].d[i];
    }
    *rate_ww = T_ww * (2 * s->dw - weight_term);
}

/* W:     W (alpha K - div) / n
 * g_IJ:  Lie g_IJ - 2 alpha A_IJ */
INLINE void metric_rates(const bssn_fields *u, const geometry *x, const shift_gradient *s,
                         bssn_values *rate) {
    const real alpha = whole(u->alpha.value);
    rate->W = x->inverse_n * whole(u->W.value) * (alpha * u->K.value - s->div);

    lie_derivative(u, x, s, x->Gamma.g.LL, x->Gamma.g.ww, rate->g, &rate->g_ww);
    FOR_SYM(i, j)
        rate->g[IJ(i, j)] -= 2 * alpha * x->A[IJ(i, j)];
    rate->g_ww -= 2 * alpha * x->A_ww;
}

/* K:     -W^2 D^I D_I alpha + (n-2) W D^I W D_I alpha + alpha (A^IJ A_IJ + K^2 / n)
 * A_IJ:  Lie A_IJ + alpha (K A_IJ - 2 A_IM A^M_J) + the trace-free part of
 *        S_IJ = W^2 (alpha R_IJ - D_I D_J alpha) + (n-2) alpha W D_I D_J W - 2 W D_(I W D_J) alpha
 */
INLINE void curvature_rates(const cartoon *c, const bssn_fields *u, const geometry *x,
                            const shift_gradient *s, bssn_values *rate) {
    const metric *g = &x->Gamma.g;
    const real alpha = whole(u->alpha.value), W = whole(u->W.value), K = u->K.value;
    const real *dalpha = u->alpha.d, *dW = u->W.d;
    real DDalpha[PAIRS], DDalpha_ww, dW_U[RANGE];
    hessian(c, &x->Gamma, &u->alpha, DDalpha, &DDalpha_ww);
    apply(g->UU, dW, dW_U);

    rate->K = W * ((x->n - 2) * dot(dW_U, dalpha) - W * trace(g, DDalpha, DDalpha_ww)) +
              alpha * (x->A_squared + x->inverse_n * K * K);

    real S[PAIRS];
    FOR_SYM(i, j) {
        const int ij = IJ(i, j);
        S[ij] = W * (alpha * x->R[ij] - DDalpha[ij]) + (x->n - 2) * alpha * x->DDW[ij] -
                dW[i] * dalpha[j] - dW[j] * dalpha[i];
    }
    real S_ww = W * (alpha * x->R_ww - DDalpha_ww) + (x->n - 2) * alpha * x->DDW_ww;
    remove_trace(g, x->inverse_n, S, &S_ww); /* S still lacks one factor W */

    lie_derivative(u, x, s, x->A, x->A_ww, rate->A, &rate->A_ww);
    FOR_SYM(i, j) {
        real AA = ZERO;
        FOR(m)
            AA += x->A[IJ(i, m)] * x->A_UL[m][j];
        rate->A[IJ(i, j)] += W * S[IJ(i, j)] + alpha * (K * x->A[IJ(i, j)] - 2 * AA);
    }
    rate->A_ww += W * S_ww + alpha * x->A_ww * (K - 2 * x->A_Uw);
}

/* G^i:  (2/n) C^i div - C^m d_m beta^i + g^JK d_J d_K beta^i + 2 alpha Gamma^i_JK A^JK
 *       + g^im ((n-2) d_m div - 2 (n-1) alpha d_m K) / n - 2 A^im (n alpha d_m W / W + d_m alpha)
 */
INLINE void connection_rates(const cartoon *c, const bssn_fields *u, const geometry *x,
                             const shift_gradient *s, bssn_values *rate) {
    const metric *g = &x->Gamma.g;
    const real alpha = whole(u->alpha.value);
    real with_g[RANGE], with_A[RANGE];
    FOR(m) {
        with_g[m] =
            (1 - 2 * x->inverse_n) * s->d_div[m] - (2 - 2 * x->inverse_n) * alpha * u->K.d[m];
        with_A[m] = x->n * alpha * x->inverse_W * u->W.d[m] + u->alpha.d[m];
    }
    real from_g[RANGE], from_A[RANGE];
    apply(g->UU, with_g, from_g);
    apply(x->A_UU, with_A, from_A);

    FOR(i) {
        real Gamma_A = contract(x->Gamma.ULL[i], x->A_UU);
        if (HAS_WW)
            Gamma_A += g->N_inverse_ww * x->A_Uw * x->Gamma.Uww[i];
        rate->G[i] = 2 * x->inverse_n * s->div * x->C[i] - dot(x->C, u->beta[i].d) +
                     trace(g, u->beta[i].dd, dwdw_vector(c, u->beta, i)) + from_g[i] +
                     2 * (alpha * Gamma_A - from_A[i]);
    }
}

/* (5.1) and (5.2), as physics/gauge.h extends them. */
INLINE void gauge_rates(const hw_gauge *gauge, hw_number slow_start, const bssn_fields *u,
                        const geometry *x, bssn_values *rate) {
    const real alpha = whole(u->alpha.value), W = whole(u->W.value);
    rate->alpha = -lapse_response(gauge, alpha) * u->K.value;
    if (slow_start > 0)
        rate->alpha -=
            slow_start * W * (u->alpha.value - stored_power(u->W.value, gauge->slow_start_power));
    if (slow_start > 0 && gauge->shock_avoidance > 0)
        rate->alpha -= slow_start * (hw_number)(gauge->shock_avoidance / gauge->slow_start) *
                       (1 - alpha) * (1 - alpha) * u->K.value;

    real limiter = ZERO + 1;
    if (gauge->shift_limiter) {
        real flat_trace = HAS_WW ? x->Gamma.g.N_inverse_ww : ZERO;
        FOR(i)
            flat_trace += x->Gamma.g.UU[IJ(i, i)];
        limiter = x->n / flat_trace;
    }
    FOR(i)
        rate->beta[i] = limiter * ((hw_number)gauge->shift_driver * u->G[i].value -
                                   (hw_number)gauge->shift_damping * u->beta[i].value);
}

/* d_t of every variable, and the geometry that went into it. `slow_start` is hw_slow_start_rate()
 * at this time. */
INLINE void bssn_rates(const cartoon *c, const hw_gauge *gauge, hw_number slow_start,
                       const bssn_fields *u, geometry *x, bssn_values *rate) {
    shift_gradient s;
    compute_geometry(c, u, x);
    compute_shift_gradient(c, u->beta, &s);

    MEANWHILE();
    curvature_rates(c, u, x, &s, rate);
    MEANWHILE();
    connection_rates(c, u, x, &s, rate);
    MEANWHILE();
    metric_rates(u, x, &s, rate);
    gauge_rates(gauge, slow_start, u, x, rate);

    UNROLLED(v, 0, VARIABLES)
        FOR(m)
            rate->all[v] += u->beta[m].value * u->all[v].d[m];
}

/* Restores det g = 1 and g^IJ A_IJ = 0 after a step. */
INLINE void restore_algebraic_constraints(hw_number N, bssn_values *u) {
    const hw_number inverse_n = 1 / (RANGE + N);
    metric g;
    set_metric(&g, u->g, HAS_WW ? u->g_ww : ZERO, N);
    remove_trace(&g, inverse_n, u->A, &u->A_ww);

    /* det^(-1/n), as the Pade approximant about 1 that is good to the cube of one step's drift,
     * and stays positive however large the drift at a puncture. */
    real det = HW_FLOATS ? stored_determinant(u->g) : g.determinant;
    if (HAS_WW)
        det = stored_product(det, stored_power(u->g_ww, (int)N));
    const real drift = departure(det);
    const real factor = STORED_ONE - 2 * inverse_n * drift / (whole(det) + 1 + inverse_n * drift);
    FOR_SYM(i, j) {
        real *g_ij = &u->g[IJ(i, j)];
        *g_ij = i == j ? stored_product(*g_ij, factor) : *g_ij * whole(factor);
    }
    u->g_ww = stored_product(u->g_ww, factor);
}
