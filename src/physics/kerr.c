/* With r the coordinate distance from the hole, theta the angle from the x axis, and u = d/dphi,
 *
 *   gamma_ij = (Sigma / r^2) (delta_ij + p u_i u_j)      p = a^2 (Sigma + 2 M R) / (Sigma r)^2
 *   K_ij     = u_i t_j + u_j t_i                         t_i = -B d_i omega / (2 Sigma r^2 alpha)
 *
 * R = r + M + (M^2 - a^2) / 4r is the Boyer-Lindquist radius. In those coordinates the shift is
 * -omega u, with omega = 2 M a R / B, and the lapse is alpha = sqrt(Delta Sigma / B). */
#include "physics/kerr.h"

#include <math.h>

typedef struct {
    double M, a;
    double x[3], r2;
    double R, root_Delta; /* sqrt(R^2 - 2 M R + a^2) = r dR/dr, negative inside the horizon */
    double sin2, d_cos2[3];
    double Sigma; /* R^2 + a^2 cos^2 theta */
} kerr_point;

static kerr_point locate(const hw_hole *hole, int grid_dimensions, const double x[3]) {
    kerr_point k = {.M = hole->mu / 2, .a = hole->spin * hole->mu / 2};
    hw_hole_on_grid(hole, grid_dimensions, k.x);
    for (int i = 0; i < grid_dimensions; i++) {
        k.x[i] = x[i] - k.x[i];
        k.r2 += k.x[i] * k.x[i];
    }
    const double r = sqrt(k.r2), mirror_r = (k.M * k.M - k.a * k.a) / (4 * r);
    const double cos2 = k.x[0] * k.x[0] / k.r2;
    k.R = r + k.M + mirror_r;
    k.root_Delta = r - mirror_r;
    k.sin2 = (k.x[1] * k.x[1] + k.x[2] * k.x[2]) / k.r2;
    k.Sigma = k.R * k.R + k.a * k.a * cos2;
    for (int i = 0; i < 3; i++)
        k.d_cos2[i] = 2 * (i == 0 ? k.sin2 : -cos2) * k.x[i] / k.r2;
    return k;
}

static double stretch(const kerr_point *k, double dp[3]) {
    const double factor = k->a * k->a / (k->Sigma * k->Sigma * k->r2);
    const double p = factor * (k->Sigma + 2 * k->M * k->R);
    for (int i = 0; i < 3; i++) {
        const double dR = k->root_Delta * k->x[i] / k->r2;
        const double dSigma = 2 * k->R * dR + k->a * k->a * k->d_cos2[i];
        dp[i] = factor * (2 * k->M * dR - (1 + 4 * k->M * k->R / k->Sigma) * dSigma) -
                2 * p * k->x[i] / k->r2;
    }
    return p;
}

/* t_i, with sqrt(Delta) cancelled so that it is regular at the horizon. */
static void twist(const kerr_point *k, double t[3]) {
    const double R = k->R, a2 = k->a * k->a;
    const double B = k->Sigma * (R * R + a2) + 2 * k->M * R * a2 * k->sin2;
    const double dB_dR = 4 * R * (R * R + a2) - 2 * (R - k->M) * a2 * k->sin2;
    const double factor = k->M * k->a / (sqrt(B * k->Sigma) * k->Sigma * k->r2);
    for (int i = 0; i < 3; i++)
        t[i] = factor * ((R * dB_dR - B) * k->x[i] / k->r2 + R * a2 * k->root_Delta * k->d_cos2[i]);
}

void hw_kerr_values(const hw_hole *hole, hw_symmetry symmetry, const hw_variables *v,
                    const double x[3], double *values) {
    const kerr_point k = locate(hole, symmetry.grid_dimensions, x);
    const double u[3] = {0, -k.x[2], k.x[1]}, rho2 = k.sin2 * k.r2;
    double dp[3], t[3];
    const double p = stretch(&k, dp);
    twist(&k, t);

    const double scale = 1 / cbrt(1 + p * rho2); /* makes det g = 1 */
    const double W2 = scale * k.r2 / k.Sigma;
    values[v->W] = sqrt(W2);
    for (int j = 0; j < 3; j++) {
        /* G^j = -d_i g^ij */
        values[v->G + j] = -scale * scale * (rho2 * dp[j] + (j > 0 ? 5 * p * k.x[j] : 0)) / 3;
        for (int i = 0; i <= j; i++) {
            values[v->g + hw_pair(i, j)] = scale * ((i == j) + p * u[i] * u[j]);
            values[v->A + hw_pair(i, j)] = W2 * (u[i] * t[j] + u[j] * t[i]);
        }
    }
}
