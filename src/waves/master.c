/* With a, b along t and r, and i, j along the sphere, the perturbation is
 *     h_ab = p_ab S,    h_ai = q_a D_i S,    h_ij = R^2 (K S unit_ij + G D_i D_j S).
 * Let T be the background's Killing vector, N = grad R, D2 = D-2 and f = 1 - mu / R^(D2-1). Then
 *     T(Phi) = D2 R^(D2/2 - 1) Z / H,
 *     Z = R T(K) - p(N, T) - (df/dR) (q(T) - R^2 T(G) / 2) - R f T(G) + dq(N, T).
 * Z is the gauge invariant 2 R d_t F - F^r_t of Witek et al., arXiv:1006.3081, written for any
 * coordinates. Its second derivatives cancel, and those in time come from the curvature. */
#include "waves/master.h"

#include "waves/outgoing.h"

#include <math.h>

hw_background hw_background_at(const hw_waves *waves, int row, int radius) {
    const hw_fields *zero = hw_waves_projections(waves, row, radius);
    const double r = waves->radii[radius], mean = zero->value[HW_FIELD_METRIC_MEAN];
    hw_background b = {.R = r * sqrt(mean),
                       .lapse = zero->value[HW_FIELD_LAPSE],
                       .stretch = sqrt(zero->value[HW_FIELD_METRIC_RR])};
    b.R_n = -b.R * zero->value[HW_FIELD_CURVATURE_MEAN] / mean;
    b.R_s = b.R * (1 / r + zero->d_r[HW_FIELD_METRIC_MEAN] / (2 * mean)) / b.stretch;
    b.clock = (b.lapse - b.stretch * zero->value[HW_FIELD_SHIFT_R]) / (b.R_s + b.R_n);
    return b;
}

/* A covector's components along n and s. */
typedef struct {
    double n, s;
} covector;

/* T = R_s n - R_n s */
static double along_T(const hw_background *b, covector v) {
    return b->R_s * v.n - b->R_n * v.s;
}

/* The gradient of a part of h_ij / R^2, from d_t gamma_ij = -2 alpha K_ij + Lie_beta gamma_ij.
 * `source` is what the perturbed lapse and shift add to its time derivative. */
static covector gradient(const hw_background *b, const hw_fields *zero, const hw_fields *h,
                         hw_field metric, hw_field curvature, double source) {
    const double mean = zero->value[HW_FIELD_METRIC_MEAN], value = h->value[metric] / mean;
    return (covector){
        -2 * h->value[curvature] / mean - 2 * value * b->R_n / b->R + source / b->lapse,
        (h->d_r[metric] - value * zero->d_r[HW_FIELD_METRIC_MEAN]) / (mean * b->stretch)};
}

double hw_master_rate(const hw_waves *waves, int row, int radius, int l) {
    const hw_fields *zero = hw_waves_projections(waves, row, radius), *h = zero + l;
    const hw_background b = hw_background_at(waves, row, radius);
    const hw_outgoing wave = {
        waves->sphere->symmetry.dimensions, l, waves->mu, b.R, b.clock, false};
    const double D2 = wave.dimensions - 2, k2 = hw_outgoing_k2(&wave);
    const double r = waves->radii[radius], R = b.R, f = 1 - waves->mu / pow(R, D2 - 1);

    /* The shift's perturbation is `outwards` along s, and `turning` times D^i S. */
    const double lapse = h->value[HW_FIELD_LAPSE], turning = h->value[HW_FIELD_SHIFT_2] / r;
    const double outwards = b.stretch * h->value[HW_FIELD_SHIFT_R];
    const double p_nn = -2 * lapse / b.lapse, p_ns = outwards / b.lapse;
    const double p_ss = h->value[HW_FIELD_METRIC_RR] / (b.stretch * b.stretch);
    const double p_NT = (b.R_s * b.R_s + b.R_n * b.R_n) * p_ns - b.R_n * b.R_s * (p_nn + p_ss);
    const covector q = {R * R * turning / b.lapse, r * h->value[HW_FIELD_METRIC_R2] / b.stretch};
    const double dq_sn = 2 * R * b.R_s * turning / b.lapse +
                         2 * r * h->value[HW_FIELD_CURVATURE_R2] / b.stretch - p_ns;

    const double T_G = along_T(
        &b, gradient(&b, zero, h, HW_FIELD_METRIC_SHEAR, HW_FIELD_CURVATURE_SHEAR, 2 * turning));
    const double gauge_terms = 2 * (lapse * b.R_n + outwards * b.R_s) / R - 2 * turning * k2 / D2;
    const double T_mean = along_T(
        &b, gradient(&b, zero, h, HW_FIELD_METRIC_MEAN, HW_FIELD_CURVATURE_MEAN, gauge_terms));
    const double T_K = T_mean + k2 * T_G / D2, df_dR = (D2 - 1) * (1 - f) / R;

    const double Z =
        R * T_K - p_NT - df_dR * (along_T(&b, q) - R * R * T_G / 2) - R * f * T_G + f * dq_sn;
    return D2 * pow(R, D2 / 2 - 1) * Z / hw_outgoing_H(&wave);
}
